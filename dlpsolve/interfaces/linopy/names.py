"""Names such as `Generator-p[12, gas]`, which explain an infeasible model and match a warm start to a changed one."""

from bisect import bisect_right
from functools import cached_property
from typing import Any

import numpy as np

from dlpsolve.model.names import LazyNames


class _Array:
    """One named array of variables or constraints. Its labels count up from `start`, in row-major order."""

    def __init__(self, name: str, array: Any) -> None:
        self.start, self._name = array.range[0], name
        indexes, sizes = array.indexes, array.sizes
        self._indexes = [indexes.get(dimension, range(sizes[dimension])) for dimension in array.coord_dims]

    @cached_property
    def _axes(self) -> list[list[str]]:
        return [list(map(str, index)) for index in reversed(self._indexes)]

    def name(self, label: int) -> str:
        rest, parts = label - self.start, []
        for axis in self._axes:
            rest, place = divmod(rest, len(axis))
            parts.append(axis[place])
        return f"{self._name}[{', '.join(reversed(parts))}]" if parts else self._name


class LabelNames(LazyNames):
    """The names of some labels of `model.variables` or `model.constraints`, as they are now."""

    def __init__(self, container: Any, labels: np.ndarray) -> None:
        arrays = [_Array(name, array) for name, array in container.items() if array.range[1] > array.range[0]]
        self._arrays, self._labels = sorted(arrays, key=lambda array: array.start), labels
        self._starts = [array.start for array in self._arrays]

    def __len__(self) -> int:
        return len(self._labels)

    def name(self, index: int) -> str:
        label = int(self._labels[index])
        return self._arrays[bisect_right(self._starts, label) - 1].name(label)
