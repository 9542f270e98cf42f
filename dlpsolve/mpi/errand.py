"""The search for structure, as rank 0 hands it to another rank."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Sparse
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model, changed
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.detect import find_structure
from dlpsolve.structure.structure import Structure


class Errand(NamedTuple):
    """The search reads only patterns, so the matrices travel without their values."""

    matrix: Sparse
    hessian: Sparse | None
    seconds: float
    hurried: bool

    @classmethod
    def about(cls, model: Model, limits: Limits, hurried: bool) -> "Errand":
        return cls(_pattern(model.A), None if model.Q is None else _pattern(model.Q), limits.remaining(), hurried)

    def structure(self, limits: Limits) -> Structure | None:
        """None if this rank ran out of time or memory."""
        with suppress(Stopped, MemoryError):
            model = changed(Model(np.zeros(0)), A=self.matrix, Q=self.hessian)
            return find_structure(model, limits.within(self.seconds), self.hurried)
        return None


def _pattern(matrix: Sparse) -> Sparse:
    return sp.csc_array((np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), shape=matrix.shape)
