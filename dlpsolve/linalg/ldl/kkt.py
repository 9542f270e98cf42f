"""The quasi-definite system of the interior, Dikin and penalty methods.

    K = [ -(Q + diag(d_x))      A'     ]
        [        A           diag(d_y) ]

A vector holds the columns' entries, then the rows'. Pivot repair and refinement are here, above the kernels.
"""

from collections.abc import Callable, Hashable
from functools import partial

import numpy as np

from dlpsolve.linalg.ldl.kernel import _motifs
from dlpsolve.linalg.ldl.kernel._ldl import Factor
from dlpsolve.linalg.ldl.plan import make_plan, turns_of
from dlpsolve.linalg.ldl.prepared import Prepared, prepare
from dlpsolve.linalg.ldl.storage import Storage, room_for
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.fingerprint import fingerprint
from dlpsolve.parallel import dot
from dlpsolve.runtime.hints import Hints
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.team import ALONE, Team
from dlpsolve.structure.structure import Structure

# As shares of the terms that were summed into a diagonal entry:
SHIFT = 4e-16  # is added to every one, so that rounding seldom turns a pivot's sign
PIVOT_FLOOR = 1e-16  # a pivot below this is noise,
PIVOT_REPAIR = 1e-6  # and is replaced by this


class System:
    """Analyses once; then `factor(diagonal)` and `solve(vector)` any number of times."""

    def __init__(
        self, prepared: Prepared, hessian: Sparse | None, options: Options, limits: Limits, team: Team = ALONE
    ) -> None:
        self.rows, self.columns = prepared.shape
        self.limits, self.team, self.threads = limits, team, options.thread_count
        self.cost, self.flops, self.entries = prepared.cost, prepared.flops, prepared.entries
        self.time, self.solve_cost, self.analysis = prepared.time, prepared.solve_cost, prepared.analysis
        self.curvature: Vector | None = None if hessian is None else hessian.diagonal()
        if self.curvature is not None and self.analysis.numbering is not None:
            self.curvature = self.curvature[self.analysis.numbering[: self.columns]]
        pivots = self.analysis.unknown[: self.analysis.pivot_start[-1]]
        self.kept = np.sort(pivots[pivots < self.columns])  # the columns that are not eliminated first
        self.solves = 0
        self.storage = Storage(self.analysis, options, limits)
        self.kernel = Factor(self.analysis, self.threads, self.storage, team.root)

    @classmethod
    def of(
        cls,
        matrix: Sparse,
        hessian: Sparse | None,
        structure: Structure,
        options: Options,
        limits: Limits,
        team: Team = ALONE,
        renumber: bool = False,
        spend: Callable[[float], None] = lambda work: None,
        hints: Hints | None = None,
    ) -> "System":
        """With `renumber`, the caller's vectors follow `analysis.numbering`, which lets like stages run in batches."""
        # Batches keep their factor in memory.
        lanes = _motifs.lanes() if renumber and options.memory_limit is None else 0
        with team.together():
            threads, turns, room = options.thread_count, hints.turns if hints else None, partial(room_for, options)
            key = (threads, lanes, _key(matrix), _key(hessian)) if hints and team is ALONE else None
            if key and turns and turns.prepared and turns.prepared.key == key:
                return cls(turns.prepared, hessian, options, limits)
            plan = make_plan(matrix, hessian, structure, limits, threads, team.shared, lanes, spend, turns, room)
            prepared = prepare(plan, threads, key)
            if hints is not None:
                hints.turns = turns_of(plan)._replace(prepared=prepared if key else None)
            del plan  # before the factor is allocated
            return cls(prepared, hessian, options, limits, team)

    def factor(self, diagonal: Vector, shift: float = SHIFT, vector: Vector | None = None) -> int:
        """Factors K for `diagonal` = (d_x, d_y), which is positive. Returns the number of repaired pivots.

        A `vector` is replaced as by `solve`, which saves one pass over L.
        Raises Stopped when a limit is reached meanwhile.
        """
        if self.curvature is not None:
            diagonal = diagonal.copy()
            diagonal[: self.columns] += np.maximum(self.curvature, 0)
        repaired = self.kernel.factor(diagonal, shift, PIVOT_FLOOR, PIVOT_REPAIR, self.limits, vector)
        self.solves += vector is not None
        self._check_storage()
        self.limits.check()
        return repaired

    def solve(self, vector: Vector) -> None:
        """Replaces a right-hand side by the solution, as accurate as the shift and the repairs allow."""
        self.solves += 1
        self.kernel.solve(vector)
        self._check_storage()

    def multiply(self, vector: Vector, product: Vector) -> None:
        """Sets `product` to (A'y - Qx, Ax) for `vector` = (x, y)."""
        self.kernel.multiply(vector, product)
        if self.curvature is not None:
            product[: self.columns] -= self.curvature * vector[: self.columns]

    def dot(self, left: Vector, right: Vector) -> float:
        """In a team the shared entries count once for each member, which is an inner product all the same."""
        return self.team.combine([dot(left, right)])[0][0]

    def _check_storage(self) -> None:
        if self.kernel.error_number:
            raise self.storage.failure(self.kernel.error_number)


def _key(matrix: Sparse | None) -> Hashable:
    return None if matrix is None else (matrix.shape, fingerprint(matrix.indptr, matrix.indices, matrix.data))
