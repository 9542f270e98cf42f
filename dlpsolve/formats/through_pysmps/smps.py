"""An SMPS model through pysmps, which gets only INDEP DISCRETE right."""

from typing import Any

from dlpsolve.formats.notes import Notes
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.smps import read_smps
from dlpsolve.formats.smps.core_file import Core
from dlpsolve.formats.smps.files import find_files
from dlpsolve.formats.smps.stoch_file import Block, read_stoch
from dlpsolve.formats.text import TextSource
from dlpsolve.formats.through_pysmps.loading import HeldText, call, refusal
from dlpsolve.formats.through_pysmps.mps import checked_core
from dlpsolve.model.model import Model
from dlpsolve.runtime.limits import Limits


def read_smps_through_pysmps(path: str, options: ReadOptions, limits: Limits) -> Model:
    """pysmps builds no scenario tree. Once it has loaded the same numbers as we do, the tree is built as usual."""
    core_text, time_text, stoch_text = (HeldText(TextSource(file, limits)) for file in find_files(path))
    _refuse_sections(stoch_text)
    core = Core(checked_core(core_text, options)[0], time_text.source)
    blocks = read_stoch(Notes(stoch_text.source), core).blocks
    loaded = call("load_smps", {".cor": core_text, ".tim": time_text, ".sto": stoch_text})
    periods = [period for _, period, _ in (*loaded["constraints"], *loaded["variables"])]
    if periods != [core.periods.names[stage] for stage in (*core.periods.of_rows, *core.periods.of_columns)]:
        raise refusal(time_text.source, "pysmps misreads the periods of this file")
    theirs = {place: variable["distrib"] for place, variable in loaded["independent_variables"].items()}
    if theirs != dict(map(_distribution, blocks)):
        raise refusal(stoch_text.source, "pysmps misreads the distributions of this file")
    return read_smps(path, options, limits)


def _refuse_sections(text: HeldText) -> None:
    for number, line in enumerate(text.lines, 1):
        if line.upper().startswith(("BLOCKS", "SCENARIOS")):
            raise refusal(text.source, f"pysmps misreads the section {line.split()[0].upper()}", number)


def _distribution(block: Block) -> tuple[tuple[int, int], list[Any]]:
    """In the form of pysmps: (row, column), and the pairs of a value and its probability."""
    target = next(iter(block.outcomes[0].changes))
    return (target.row, target.column), [(outcome.changes[target], outcome.probability) for outcome in block.outcomes]
