"""GLPK refuses an LP file without a row, so a model that has none is written with the row 0 >= 0."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.model import Model, changed
from dlpsolve.model.sparse import canonical

_NAME = "_no_rows"


def with_filler_row(model: Model) -> Model:
    return _with_empty_rows(model, [_NAME]) if model.shape[1] and not model.shape[0] else model


def without_filler_row(model: Model) -> Model:
    is_filler = model.shape[0] == 1 and model.row_names[0] == _NAME and not model.A.nnz
    return _with_empty_rows(model, []) if is_filler and model.row_lower[0] <= 0 <= model.row_upper[0] else model


def _with_empty_rows(model: Model, names: list[str]) -> Model:
    matrix = canonical(sp.csc_array((len(names), model.shape[1])))
    return changed(
        model, A=matrix, row_lower=np.zeros(len(names)), row_upper=np.full(len(names), np.inf), row_names=names
    )
