"""The names of the deterministic equivalent: the core's in the first stage, and `name@node` after it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

import numpy as np

from dlpsolve.formats.smps.tree import Tree
from dlpsolve.model.names import LazyNames


class NodeNames(LazyNames):
    def __init__(self, core_names: Sequence[str], by_stage: list[np.ndarray], tree: Tree) -> None:
        names = list(core_names)
        self._stems = [[names[position] for position in positions] for positions in by_stage]
        self._labels = [level.labels for level in tree.levels]
        sizes = (len(stems) * len(labels) for stems, labels in zip(self._stems, self._labels, strict=True))
        self._starts = [0, *accumulate(sizes)]
        self._mark, text = "@", " ".join(names)
        while self._mark in text:  # so that a name of the core cannot be mistaken for another's copy
            self._mark += "#"

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[str]:
        stages = zip(self._stems[1:], self._labels[1:], strict=True)
        copies = (f"{stem}{self._mark}{label}" for stems, labels in stages for label in labels for stem in stems)
        return chain(self._stems[0], copies)

    def name(self, index: int) -> str:
        stage = bisect_right(self._starts, index) - 1
        node, position = divmod(index - self._starts[stage], len(self._stems[stage]))
        stem = self._stems[stage][position]
        return f"{stem}{self._mark}{self._labels[stage][node]}" if stage else stem
