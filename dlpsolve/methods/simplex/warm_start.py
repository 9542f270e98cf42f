"""A basis by name, laid over a model that may have gained or lost names."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.basis import AT_LOWER, BASIC, Basis, States, named_states, without_blanks
from dlpsolve.model.model import Model


def matched(basis: Basis, model: Model) -> States:
    """A new column is nonbasic and a new row has slack. The count of basic variables is left for `solve` to repair."""
    states, column_names, row_names = named_states(basis)
    return States(
        _by_name(states.columns, column_names, model.column_names, AT_LOWER),
        _by_name(states.rows, row_names, model.row_names, BASIC),
    )


def _by_name(states: NDArray[np.int8], old: Sequence[str], new: Sequence[str], default: int) -> NDArray[np.int8]:
    if old is new:
        return states
    known = dict(zip(old, states.tolist(), strict=True))
    return np.array(
        [known[name] if name in known else known.get(without_blanks(name), default) for name in new], np.int8
    )
