"""Sequences of names that make a string only when one is asked for."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import overload

from dlpsolve.model.arrays import Indices

SHOWN = 10  # names in a repr


class LazyNames(Sequence[str]):
    """A million names as Python strings cost more memory than their matrix."""

    @abstractmethod
    def name(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        chosen = range(len(self))[index]
        return [self.name(k) for k in chosen] if isinstance(chosen, range) else self.name(chosen)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"[{', '.join([*map(repr, self[:SHOWN]), *['...'] * (len(self) > SHOWN)])}]"


class Numbered(LazyNames):
    """x0, x1, ... for a model that was given no names."""

    def __init__(self, prefix: str, count: int) -> None:
        self._prefix, self._count = prefix, count

    def __len__(self) -> int:
        return self._count

    def name(self, index: int) -> str:
        return f"{self._prefix}{index}"


class Selected(LazyNames):
    """The names at some positions of another sequence."""

    def __init__(self, names: Sequence[str], positions: Indices) -> None:
        self._names, self._positions = names, positions

    def __len__(self) -> int:
        return len(self._positions)

    def name(self, index: int) -> str:
        return self._names[int(self._positions[index])]
