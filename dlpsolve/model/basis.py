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

    def __repr__(self) -> str:
        return f"<Basis: {np.count_nonzero(self._states.columns == BASIC)} basic columns>"


def named_states(basis: Basis) -> tuple[States, Sequence[str], Sequence[str]]:
    """The states, with the names of their columns and rows."""
    return basis._states, basis._column_names, basis._row_names


def without_blanks(name: str) -> str:
    """The name as a basis file in the free layout has it."""
    return "_".join(name.split()) or "_"
