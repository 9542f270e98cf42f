"""Whether a quadratic objective is convex, by factoring it."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.pattern import tied_columns
from dlpsolve.model.arrays import Sparse
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general

# Files hold as few as six digits, so each entry of Q may be off by this share of itself.
ROUNDING = 1e-5


def concave_column(hessian: Sparse, limits: Limits) -> int | None:
    """A column at which the Hessian is found not to be positive semidefinite, rounding aside."""
    diagonal, tied = hessian.diagonal(), tied_columns(hessian, hessian.shape[0])
    wrong = (diagonal < 0) | (tied & (diagonal == 0))
    if wrong.any():
        return int(wrong.argmax())
    columns = np.flatnonzero(tied)
    unit = sp.diags_array(1 / np.sqrt(diagonal[columns]))
    scaled = sp.csc_array(unit @ hessian[:, columns][columns] @ unit)
    row_sums = abs(scaled).sum(axis=0)
    if (row_sums <= 2).all():
        return None
    no_rows = sp.csc_array((0, len(columns)))
    system = System.of(no_rows, scaled, general(0, len(columns)), Options(threads=1), limits)
    # An infinite repair marks the pivots that failed.
    repaired = system.kernel.factor(1 + ROUNDING * row_sums, 0.0, 0.0, np.inf, limits)
    limits.check()
    return int(columns[system.analysis.unknown[np.isinf(system.kernel.pivots).argmax()]]) if repaired else None
