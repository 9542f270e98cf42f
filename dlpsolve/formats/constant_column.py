"""The objective's constant as the cost of a column that is fixed at 1.

Solvers disagree on a constant: in LP some drop or refuse it, and in MPS they differ on its sign. All read the column.
"""

import re

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.model import Model, changed
from dlpsolve.model.sparse import canonical

_NAME = "_objective_constant"


def with_constant_column(model: Model) -> Model:
    if not model.offset:
        return model
    names, name = list(model.column_names), _NAME
    while name in names:
        name = "_" + name
    return changed(
        model,
        c=np.append(model.c, model.offset),
        A=canonical(sp.hstack([model.A, sp.csc_array((model.shape[0], 1))])),
        lower=np.append(model.lower, 1.0),
        upper=np.append(model.upper, 1.0),
        Q=None if model.Q is None else canonical(sp.block_diag([model.Q, sp.csc_array((1, 1))])),
        offset=0.0,
        column_names=[*names, name],
    )


def without_constant_column(model: Model) -> Model:
    """The inverse of `with_constant_column`. A model whose last column is not just such a one is left alone."""
    last = model.shape[1] - 1
    if last < 0 or not re.fullmatch(f"_*{_NAME}", model.column_names[last]):
        return model
    is_empty = all(matrix is None or matrix.indptr[last] == matrix.nnz for matrix in (model.A, model.Q))
    if not (is_empty and model.lower[last] == model.upper[last] == 1):
        return model
    return changed(
        model,
        c=model.c[:last],
        A=canonical(model.A[:, :last]),
        lower=model.lower[:last],
        upper=model.upper[:last],
        Q=None if model.Q is None else canonical(model.Q[:last, :last]),
        offset=model.offset + float(model.c[last]),
        column_names=list(model.column_names)[:last],
    )
