"""Entries such as 0.1 + 0.2 - 0.3, where zero was meant.

The check's sums vanish only to rounding, so it overlooks such an entry beside an ordinary one. That is fair to the
model as meant. But with a weight of 1e16 an answer can also use one, and may then be true neither of the model as meant
nor of the model as written. So an answer must hold without those entries, or else in exact arithmetic.
"""

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.sums import cost_unit, sums_of
from dlpsolve.model.model import Model, changed
from dlpsolve.model.sparse import canonical

# What a difference of numbers in the hundreds leaves. Where an entry's row and column are both written in small
# numbers, it is this share of their largest.
ROUND_OFF = 1e-13


def without_round_off(model: Model) -> Model | None:
    """None if no entry is round-off."""
    matrix, sizes = model.A, np.abs(model.A.data)
    if sizes.min(initial=np.inf) >= ROUND_OFF:
        return None
    rows, columns = sums_of(matrix)
    largest = np.maximum(rows.norm[matrix.indices], columns.norm.repeat(np.diff(matrix.indptr)))
    if (is_kept := sizes >= ROUND_OFF * np.minimum(largest, 1)).all():
        return None
    meant = sp.csc_array((matrix.data * is_kept, matrix.indices, matrix.indptr), shape=matrix.shape)
    return changed(model, A=canonical(meant))


def as_meant(model: Model) -> Model | None:
    """Without the costs that are round-off either. None if nothing is."""
    meant, is_dust = without_round_off(model), np.abs(model.c) < ROUND_OFF * cost_unit(model)
    return changed(meant or model, c=np.where(is_dust, 0, model.c)) if model.c[is_dust].any() else meant
