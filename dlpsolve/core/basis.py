"""A simplex basis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# A row's state describes its activity. A nonbasic variable with no finite bound is AT_ZERO.
BASIC, AT_LOWER, AT_UPPER, AT_ZERO = 0, 1, 2, 3


@dataclass(frozen=True, eq=False)
class States:
    """A basis by position, as methods and presolve pass it."""

    columns: NDArray[np.int8]
    rows: NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Basis:
    """A basis by name, which can start the solve of a changed model."""

    _states: States
    _column_names: Sequence[str]
    _row_names: Sequence[str]
