"""A table as plain data. `Page.table` prints one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Column:
    """Strings are set left. A numpy array is set right, and its NaNs are blank cells."""

    heading: str
    cells: Sequence[str] | np.ndarray

    @property
    def numeric(self) -> bool:
        return isinstance(self.cells, np.ndarray)


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length. The first few label the rows, and are repeated where a terminal is too narrow for all."""

    title: str
    columns: Sequence[Column]
    note: str | None = None  # printed below
    labels: int = 1
    option: str = "-o FILE"  # that gets what a terminal leaves out
    foremost: Callable[[], Sequence[Column]] | None = None  # the columns in the order in which to keep them

    def __len__(self) -> int:
        return len(self.columns[0].cells)
