"""A basis by name, laid over a model that may have gained or lost names."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.basis import AT_LOWER, BASIC, Basis, States, named_states, without_blanks
from dlpsolve.model.model import Model

UNKNOWN = -1  # the state of a name that the basis does not hold


def matched(basis: Basis, model: Model) -> States | None:
    """A new column is nonbasic and a new row has slack. The count of basic variables is left for `solve` to repair.

    None if the basis holds names and the model has none of them.
    """
    states, column_names, row_names = named_states(basis)
    columns = _by_name(states.columns, column_names, model.column_names)
    rows = _by_name(states.rows, row_names, model.row_names)
    if len(column_names) + len(row_names) and (columns == UNKNOWN).all() and (rows == UNKNOWN).all():
        return None
    return States(np.where(columns == UNKNOWN, AT_LOWER, columns), np.where(rows == UNKNOWN, BASIC, rows))


def _by_name(states: NDArray[np.int8], old: Sequence[str], new: Sequence[str]) -> NDArray[np.int8]:
    if old is new:
        return states
    known = dict(zip(old, states.tolist(), strict=True))
    return np.array(
        [known[name] if name in known else known.get(without_blanks(name), UNKNOWN) for name in new], np.int8
    )
