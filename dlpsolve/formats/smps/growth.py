"""From what the stoch file says to a tree, whole or sampled, if its model is small enough to build."""

import math

import numpy as np

from dlpsolve.formats.notes import Notes, some
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.size import excess, spelled
from dlpsolve.formats.smps import blocks, scenarios
from dlpsolve.formats.smps.core_file import Core
from dlpsolve.formats.smps.stoch_file import Outcome, Randomness
from dlpsolve.formats.smps.tree import Tree

MAX_SCENARIOS = 10_000_000


def grow(core: Core, randomness: Randomness, options: ReadOptions, notes: Notes) -> Tree:
    if listed := randomness.scenarios:
        groups, nodes = {"SCENARIOS": [s.outcome for s in listed]}, scenarios.node_counts(core, listed)
    else:
        groups = {block.name: block.outcomes for block in randomness.blocks}
        nodes = blocks.node_counts(core, randomness.blocks)
    _check_size(core, nodes, options, notes)
    _check_probabilities(groups, notes)
    if options.sample is None:
        return scenarios.whole(core, listed) if listed else blocks.whole(core, randomness.blocks)
    sample = f"a sample of {options.sample:,} from {spelled(nodes[-1])} scenarios"
    notes.warn(f"this is {sample}, drawn with seed {options.seed}, so the objective is an estimate")
    generator = np.random.default_rng(options.seed)
    if listed:
        return scenarios.sampled(core, listed, options.sample, generator)
    return blocks.sampled(core, randomness.blocks, options.sample, generator)


def _check_size(core: Core, nodes: list[int], options: ReadOptions, notes: Notes) -> None:
    if options.sample is None:
        subject, remedy = "the model has", "--sample N --seed S solves a sample of N of them"
    else:
        subject, remedy = "the sample has", "take a smaller --sample"
        nodes = [*(min(count, options.sample) for count in nodes[:-1]), options.sample]
    count = f"{subject} {spelled(nodes[-1])} scenarios"
    if nodes[-1] > MAX_SCENARIOS:
        raise notes.error(f"{count}, and the limit is {MAX_SCENARIOS:,}; {remedy}")
    entries = sum(count * size for count, size in zip(nodes, core.entries_by_stage(), strict=True))
    if reason := excess(entries):
        raise notes.error(f"{count} with {reason}; {remedy}")


def _check_probabilities(groups: dict[str, list[Outcome]], notes: Notes) -> None:
    totals = {name: math.fsum(outcome.probability for outcome in outcomes) for name, outcomes in groups.items()}
    for name, total in totals.items():
        if total == 0:
            raise groups[name][0].line.error("this probability and all its alternatives are 0")
    if off := [name for name, total in totals.items() if abs(total - 1) > 1e-9]:
        text = f"the probabilities of {some(off)} do not sum to 1 ({totals[off[0]]:.10g}); they are used as written"
        notes.warn(text, groups[off[0]][0].line.number)
