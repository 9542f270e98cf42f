"""The tree of listed scenarios: each shares its parent's nodes up to the stage in which it branches off."""

import numpy as np

from dlpsolve.formats.smps.core_file import Core, Target
from dlpsolve.formats.smps.stoch_file import ROOT, Scenario
from dlpsolve.formats.smps.tree import Draw, Level, Tree, root
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Vector


def node_counts(core: Core, scenarios: list[Scenario]) -> list[int]:
    paths = _paths(core, scenarios)
    return [len(np.unique(nodes)) for nodes in paths[1:].T]


def whole(core: Core, scenarios: list[Scenario]) -> Tree:
    return _tree(core, scenarios, _probabilities(scenarios), np.ones(len(scenarios)))


def sampled(core: Core, scenarios: list[Scenario], size: int, generator: np.random.Generator) -> Tree:
    """The scenarios that come up in `size` draws, weighted by how often."""
    weights = _probabilities(scenarios)
    times = generator.multinomial(size, weights / weights.sum())
    return _tree(core, scenarios, times / size, times)


def _probabilities(scenarios: list[Scenario]) -> Vector:
    return np.array([scenario.outcome.probability for scenario in scenarios])


def _numbers(scenarios: list[Scenario]) -> dict[str, int]:
    """The core is scenario 0."""
    return {name: number for number, name in enumerate([ROOT, *(scenario.name for scenario in scenarios)])}


def _paths(core: Core, scenarios: list[Scenario]) -> Indices:
    """For the core and each scenario, its node in each stage. A stage numbers its nodes as they appear."""
    numbers = _numbers(scenarios)
    paths, counts = np.zeros((len(numbers), core.stages), np.int32), np.ones(core.stages, np.int32)
    for number, scenario in enumerate(scenarios, 1):
        branch = max(scenario.stage, 1)
        paths[number, :branch], paths[number, branch:] = paths[numbers[scenario.parent], :branch], counts[branch:]
        counts[branch:] += 1
    return paths


def _tree(core: Core, scenarios: list[Scenario], probabilities: Vector, wanted: np.ndarray) -> Tree:
    paths, names = _paths(core, scenarios), list(_numbers(scenarios))
    levels, kept = [root()], [np.ones(1, bool)]
    for stage in range(1, core.stages):
        founders = np.unique(paths[:, stage], return_index=True)[1]
        reached = np.bincount(paths[1:, stage], probabilities, len(founders)).astype(np.float64)
        levels.append(Level(paths[founders, stage - 1], reached, [names[founder] for founder in founders]))
        kept.append(np.bincount(paths[1:, stage], wanted, len(founders)) > 0)
    return Tree(levels, _draws(core, scenarios, paths)).pruned(kept)


def _draws(core: Core, scenarios: list[Scenario], paths: Indices) -> list[Draw]:
    """A table for each stage with a row for each node, which starts as a copy of the parent scenario's."""
    columns: list[dict[Target, int]] = [{} for _ in range(core.stages)]
    for scenario in scenarios:
        for target in scenario.outcome.changes:
            columns[target.stage].setdefault(target, len(columns[target.stage]))
    counts, numbers = paths.max(axis=0) + 1, _numbers(scenarios)
    tables = [np.tile([core.value(t) for t in targets], (n, 1)) for targets, n in zip(columns, counts, strict=True)]
    for number, scenario in enumerate(scenarios, 1):
        own, inherited = paths[number].tolist(), paths[numbers[scenario.parent]].tolist()
        for table, node, source in zip(tables, own, inherited, strict=True):
            table[node] = table[source]
        branch = scenario.stage if number == 1 else max(scenario.stage, 1)  # the first scenario may set the root
        for target, value in scenario.outcome.changes.items():
            table, at = tables[target.stage], (own[target.stage], columns[target.stage][target])
            if target.stage < branch and table[at] != value:
                cause = f"the scenario {quoted(scenario.name)} changes {core.describe(target)}"
                raise scenario.outcome.line.error(f"{cause}, in a period that it shares with its parent")
            table[at] = value
    return [Draw(s, np.arange(len(table), dtype=np.int32), list(columns[s]), table) for s, table in enumerate(tables)]
