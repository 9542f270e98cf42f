"""Names as a file had them: one block of bytes, not a million strings."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from dlpsolve.formats.scanning._tables import NameTable
from dlpsolve.model.names import LazyNames

_BATCH = 1 << 14


class PackedNames(LazyNames):
    """Takes over the names of a table, which is left empty."""

    def __init__(self, table: NameTable) -> None:
        self._text, self._starts = table.release()

    def __len__(self) -> int:
        return len(self._starts) - 1

    def name(self, index: int) -> str:
        return self._joined(index, index + 1)

    def __iter__(self) -> Iterator[str]:
        firsts = range(0, len(self), _BATCH)
        return chain.from_iterable(self._joined(k, min(k + _BATCH, len(self))).split("\n") for k in firsts)

    def look_alikes(self) -> list[str]:
        """The names that several stand for, with an accent as part of its letter in one and apart in another."""
        if self._text.isascii() or unicodedata.is_normalized("NFC", self._text.decode()):
            return []
        counts = Counter(unicodedata.normalize("NFC", name) for name in self)
        return [name for name, count in counts.items() if count > 1]

    def _joined(self, first: int, stop: int) -> str:
        return self._text[self._starts[first] : self._starts[stop] - 1].decode()
