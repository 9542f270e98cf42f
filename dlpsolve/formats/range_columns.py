"""A row whose two bounds a format cannot hold becomes `row - column = 0`, with the bounds on the new column.

Every solver reads that, and the row keeps its name and its dual.
"""

from itertools import count, takewhile

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Mask
from dlpsolve.model.model import Model

_PREFIX = "_range_of_row_"


def with_range_columns(model: Model, chosen: Mask) -> Model:
    rows = np.flatnonzero(chosen)
    if not len(rows):
        return model
    names, prefix = list(model.column_names), _PREFIX
    while any(name.startswith(prefix) for name in names):
        prefix = "_" + prefix
    added = sp.csc_array((-np.ones(len(rows)), rows, np.arange(len(rows) + 1)), shape=(len(chosen), len(rows)))
    return Model(
        np.append(model.c, np.zeros(len(rows))),
        sp.hstack([model.A, added], format="csc"),
        np.where(chosen, 0, model.row_lower),
        np.where(chosen, 0, model.row_upper),
        np.append(model.lower, model.row_lower[rows]),
        np.append(model.upper, model.row_upper[rows]),
        Q=None if model.Q is None else sp.block_diag([model.Q, sp.csc_array((len(rows), len(rows)))]),
        offset=model.offset,
        sense=model.sense,
        name=model.name,
        row_names=model.row_names,
        column_names=names + [f"{prefix}{row}" for row in rows],
    )


def without_range_columns(model: Model) -> Model:
    """The inverse of `with_range_columns`. A model whose last columns are not just such ones is left alone."""
    names, total = model.column_names, model.shape[1]
    added = sum(1 for _ in takewhile(lambda k: k <= total and names[-k].startswith(_PREFIX), count(1)))
    kept = total - added
    if not (added and _are_range_columns(model, kept)):
        return model
    rows = model.A[:, kept:].indices
    row_lower, row_upper = model.row_lower.copy(), model.row_upper.copy()
    row_lower[rows], row_upper[rows] = model.lower[kept:], model.upper[kept:]
    return Model(
        model.c[:kept],
        model.A[:, :kept],
        row_lower,
        row_upper,
        model.lower[:kept],
        model.upper[:kept],
        Q=None if model.Q is None else model.Q[:kept, :kept],
        offset=model.offset,
        sense=model.sense,
        name=model.name,
        row_names=model.row_names,
        column_names=list(names)[:kept],
    )


def _are_range_columns(model: Model, first: int) -> bool:
    block = model.A[:, first:]
    rows = block.indices
    single = (np.diff(block.indptr) == 1).all() and (block.data == -1).all() and (np.diff(rows) > 0).all()
    costless = not model.c[first:].any() and (model.Q is None or not model.Q[:, first:].nnz)
    return bool(single and costless and not model.row_lower[rows].any() and not model.row_upper[rows].any())
