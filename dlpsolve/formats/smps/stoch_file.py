"""The stoch file: independent blocks of random numbers, or scenarios that branch from each other."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from dlpsolve.formats.notes import Notes
from dlpsolve.formats.smps.core_file import BOUND_FIELDS, Core, Field, Target
from dlpsolve.formats.smps.lines import Line, read_lines
from dlpsolve.formats.text import quoted

SECTIONS = ("STOCH", "NAME", "INDEP", "BLOCKS", "SCENARIOS")
UNSUPPORTED_SECTIONS = ("CHANCE", "ICC", "NODES", "SIMPLE", "ROBUST", "PLINQUAD", "DISTRIB")
MODES = ("REPLACE", "ADD", "MULTIPLY")
ROOT = "ROOT"

_MUST_BE_FINITE = (Field.MATRIX, Field.COST, Field.CONSTANT)


@dataclass(eq=False)
class Outcome:
    line: Line
    probability: float
    changes: dict[Target, float] = field(default_factory=dict)


@dataclass(eq=False)
class Block:
    """Numbers that vary together, and independently of all others. A line of INDEP is a block of one."""

    name: str
    stage: int  # in which its outcome becomes known
    outcomes: list[Outcome] = field(default_factory=list)


@dataclass(eq=False)
class Scenario:
    name: str
    parent: str
    stage: int  # the first in which it differs from its parent
    outcome: Outcome


@dataclass(eq=False)
class Randomness:
    """One of the two is empty. A parent comes before its scenarios."""

    blocks: list[Block]
    scenarios: list[Scenario]


def read_stoch(notes: Notes, core: Core) -> Randomness:
    reader = _Reader(core)
    for line in read_lines(notes.source, (*SECTIONS, *UNSUPPORTED_SECTIONS), core.names.spaced):
        reader.take(line)
    return Randomness(list(reader.blocks.values()), list(reader.scenarios.values()))


class _Reader:
    def __init__(self, core: Core) -> None:
        self.blocks: dict[Hashable, Block] = {}
        self.scenarios: dict[str, Scenario] = {}
        self._core, self._section, self._mode = core, "", "REPLACE"
        self._outcome: Outcome | None = None
        self._targets: dict[tuple[str, str], list[Target]] = {}

    def take(self, line: Line) -> None:
        opener = line.words[0].upper()
        if line.section:
            self._open(line.section, line)
        elif self._section == "INDEP":
            self._independent(line)
        elif self._section == "BLOCKS" and opener == "BL" and not self._is_entry(line):
            self._block_outcome(line)
        elif self._section == "SCENARIOS" and opener == "SC" and not self._is_entry(line):
            self._scenario(line)
        elif self._outcome:
            self._entry(self._outcome, line)
        else:
            openers = {"BLOCKS": "a line that begins with BL", "SCENARIOS": "a line that begins with SC"}
            raise line.unexpected(openers.get(self._section, "INDEP, BLOCKS or SCENARIOS"))

    def _open(self, section: str, line: Line) -> None:
        self._section, self._outcome, self._mode = section, None, "REPLACE"
        if section in UNSUPPORTED_SECTIONS:
            raise line.error(f"the section {section} is not supported; INDEP, BLOCKS and SCENARIOS are")
        if section in ("STOCH", "NAME"):
            return
        if self.blocks if section == "SCENARIOS" else self.scenarios:
            raise line.error("SCENARIOS cannot be combined with INDEP or BLOCKS")
        for word in map(str.upper, line.words[1:]):
            if word in MODES:
                self._mode = word
            elif word != "DISCRETE":
                raise line.error(f"the distribution {quoted(word)} is not supported; only DISCRETE is")

    def _is_entry(self, line: Line) -> bool:
        """A column may be called BL or SC."""
        words, names = line.words, self._core.names
        if words[0] not in names.columns or len(words) not in (3, 5):
            return False
        return all(row in names.rows or row in names.n_rows for row in words[1::2])

    def _is_bound(self, line: Line, lengths: tuple[int, ...]) -> bool:
        words = line.words
        return words[0].upper() in BOUND_FIELDS and len(words) in lengths and words[2] in self._core.names.columns

    def _independent(self, line: Line) -> None:
        words = line.words
        if self._is_bound(line, (5, 6)):
            targets, at = self._core.bound_targets(words[0].upper(), words[2], line), 3
        elif len(words) in (4, 5):
            targets, at = self._targets_of(words[0], words[1], line), 2
        else:
            raise line.unexpected("a column or RHS, a row, a value, a period (optional) and a probability")
        if targets:
            stage = self._core.stage_named(words[-2], line) if len(words) == at + 3 else targets[0].stage
            outcome = self._add_outcome(tuple(targets), " ".join(words[:at]), stage, line)
            self._change(outcome, targets, line, at)

    def _block_outcome(self, line: Line) -> None:
        if len(line.words) != 4:
            raise line.unexpected("BL, the name of the block, a period and a probability")
        _, name, period, _ = line.words
        self._outcome = self._add_outcome(name, name, self._core.stage_named(period, line), line)

    def _add_outcome(self, key: Hashable, name: str, stage: int, line: Line) -> Outcome:
        block = self.blocks.setdefault(key, Block(name, stage))
        if block.stage != stage:
            raise line.error(f"{quoted(name)} has another period in line {block.outcomes[0].line.number}")
        block.outcomes.append(Outcome(line, _probability(line, -1)))
        return block.outcomes[-1]

    def _scenario(self, line: Line) -> None:
        if len(line.words) != 5:
            raise line.unexpected("SC, the name of the scenario, its parent, a probability and a period")
        _, name, parent, _, period = line.words
        if name in self.scenarios or name == ROOT:
            raise line.error(f"the scenario name {quoted(name)} is already in use")
        if parent not in self.scenarios:
            if parent.strip("'").upper() != ROOT:
                raise line.error(f"the parent {quoted(parent)} is neither ROOT nor an earlier scenario")
            parent = ROOT
        self._outcome = Outcome(line, _probability(line, 3))
        self.scenarios[name] = Scenario(name, parent, self._core.stage_named(period, line), self._outcome)

    def _entry(self, outcome: Outcome, line: Line) -> None:
        words = line.words
        if len(words) in (3, 5):
            for at in range(2, len(words), 2):
                self._change(outcome, self._targets_of(words[0], words[at - 1], line), line, at)
        elif len(words) == 4 and words[0].upper() in BOUND_FIELDS:
            self._change(outcome, self._core.bound_targets(words[0].upper(), words[2], line), line, 3)
        else:
            raise line.unexpected(
                "a column or RHS with one or two pairs of a row and a value, or an UP, LO or FX bound"
            )

    def _targets_of(self, name: str, row: str, line: Line) -> list[Target]:
        if (name, row) not in self._targets:
            self._targets[name, row] = self._core.targets(name, row, line)
        return self._targets[name, row]

    def _change(self, outcome: Outcome, targets: list[Target], line: Line, at: int) -> None:
        given = value = line.value(at)
        for target in targets:
            if self._mode != "REPLACE":
                value = self._core.value(target) + given if self._mode == "ADD" else self._core.value(target) * given
            if math.isnan(value) or (math.isinf(value) and target.field in _MUST_BE_FINITE):
                raise line.error(f"{quoted(line.words[at])} does not give a finite number here")
            if outcome.changes.setdefault(target, value) != value:
                raise line.error(f"this number has already been given another value since line {outcome.line.number}")


def _probability(line: Line, position: int) -> float:
    if not 0 <= (probability := line.value(position)) <= 1:
        raise line.error(f"expected a probability between 0 and 1, not {quoted(line.words[position])}")
    return probability
