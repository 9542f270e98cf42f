"""A scenario tree in arrays. The nodes of each stage are numbered from 0."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.formats.smps.core_file import Target
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.model.names import Selected


@dataclass(frozen=True, eq=False)
class Level:
    """The nodes of one stage."""

    parents: Indices
    probabilities: Vector  # of reaching the node
    labels: Sequence[str]

    def __len__(self) -> int:
        return len(self.parents)


@dataclass(frozen=True, eq=False)
class Draw:
    """Node k of `stage`, and all below it, give the targets the values in row `outcomes[k]` of the table."""

    stage: int
    outcomes: Indices
    targets: list[Target]
    table: Vector


@dataclass(frozen=True, eq=False)
class Tree:
    levels: list[Level]
    draws: list[Draw]

    def ancestors(self, stage: int) -> list[Indices]:
        """For each stage up to this one, the node there on the path to each of this stage's nodes."""
        paths = [np.arange(len(self.levels[stage]), dtype=np.int32)]
        for level in self.levels[stage:0:-1]:
            paths.append(level.parents[paths[-1]])
        return paths[::-1]

    def values(self, stage: int) -> dict[Target, Vector]:
        """Each random number of a stage, at each of its nodes."""
        ancestors = self.ancestors(stage)
        values: dict[Target, Vector] = {}
        for draw in self.draws:
            if here := [k for k, target in enumerate(draw.targets) if target.stage == stage]:
                chosen = draw.table[:, here].T[:, draw.outcomes[ancestors[draw.stage]]]
                values.update(zip((draw.targets[k] for k in here), chosen, strict=True))
        return values

    def pruned(self, kept: list[Mask]) -> "Tree":
        """Only these nodes of each stage, which must include their parents."""
        levels, renumbered = [], np.zeros(1, np.int32)
        for level, mask in zip(self.levels, kept, strict=True):
            labels = Selected(level.labels, np.flatnonzero(mask).astype(np.int32))
            levels.append(Level(renumbered[level.parents[mask]], level.probabilities[mask], labels))
            renumbered = np.cumsum(mask, dtype=np.int32) - 1
        return Tree(levels, [replace(draw, outcomes=draw.outcomes[kept[draw.stage]]) for draw in self.draws])


def root() -> Level:
    return Level(np.zeros(1, np.int32), np.ones(1), [""])
