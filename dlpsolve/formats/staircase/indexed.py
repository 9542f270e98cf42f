"""Arrays whose axes are known by the name of a set, so that they match by name and broadcast."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

PERIOD = "[period]"  # the axis of time, under a name that no set can have
SCENARIO = "scenario"


@dataclass(frozen=True, eq=False, slots=True)
class Indexed:
    """A value does not have the axes along which it is the same."""

    axes: tuple[str, ...]
    array: NDArray[Any]

    @classmethod
    def of(cls, value: "float | Indexed") -> "Indexed":
        return value if isinstance(value, Indexed) else cls((), np.array(value))

    @classmethod
    def numbering(cls, sizes: Mapping[str, int]) -> "Indexed":
        """0, 1, 2, ... over the combinations of some sets, with the last set running fastest."""
        shape = tuple(sizes.values())
        return cls(tuple(sizes), np.arange(np.prod(shape, dtype=int), dtype=np.int32).reshape(shape))

    @property
    def sizes(self) -> dict[str, int]:
        return dict(zip(self.axes, self.array.shape, strict=True))

    def along(self, axes: Sequence[str]) -> NDArray[Any]:
        """The array with these axes, which include its own. The others have length 1."""
        sizes = self.sizes
        ordered = self.array.transpose([self.axes.index(axis) for axis in axes if axis in sizes])
        return ordered.reshape([sizes.get(axis, 1) for axis in axes])

    def spread(self, sizes: Mapping[str, int]) -> "Indexed":
        """Repeated along those of these axes that it lacks, which takes no memory."""
        sizes = {**sizes, **self.sizes}
        return Indexed(tuple(sizes), np.broadcast_to(self.along(tuple(sizes)), tuple(sizes.values())))

    def by_period(self, sizes: Mapping[str, int], periods: NDArray[np.int32] | None = None) -> NDArray[Any]:
        """A column for each combination of the sets, and a row for each period, or one row for all."""
        array = self.along((PERIOD, *sizes))
        if periods is not None and PERIOD in self.axes:
            array = array[periods]
        return np.broadcast_to(array, (len(array), *sizes.values())).reshape(
            len(array), np.prod([*sizes.values()], dtype=int)
        )

    def at(self, axis: str, position: int) -> "Indexed":
        if axis not in self.axes:
            return self
        return Indexed(self._without(axis), self.array[(slice(None),) * self.axes.index(axis) + (position, ...)])

    def summed(self, axis: str) -> "Indexed":
        return Indexed(self._without(axis), np.asarray(self.array.sum(self.axes.index(axis))))

    def renamed(self, old: str, new: str) -> "Indexed":
        return Indexed(tuple(new if axis == old else axis for axis in self.axes), self.array)

    def __neg__(self) -> "Indexed":
        return Indexed(self.axes, np.asarray(0.0 - self.array))  # never -0.0

    def _without(self, axis: str) -> tuple[str, ...]:
        return tuple(other for other in self.axes if other != axis)


def joint_sizes(*values: "float | Indexed") -> dict[str, int]:
    return {axis: size for value in values if isinstance(value, Indexed) for axis, size in value.sizes.items()}


def combined(operation: Any, *values: Indexed) -> Indexed:
    """An elementwise function of numpy, applied with the axes matched by name."""
    axes = tuple(joint_sizes(*values))
    return Indexed(axes, np.asarray(operation(*(value.along(axes) for value in values))))


def stacked(axis: str, values: Sequence[float | Indexed]) -> Indexed:
    """One value for each position of a new axis."""
    if not (sizes := joint_sizes(*values)):
        return Indexed((axis,), np.array([each.array if isinstance(each, Indexed) else each for each in values], float))
    return Indexed((axis, *sizes), np.stack([Indexed.of(value).spread(sizes).array for value in values]))
