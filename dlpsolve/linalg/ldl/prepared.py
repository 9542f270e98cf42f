"""A matrix made ready for factorisations. Nothing in it changes, so a later solve of the same matrix can use it."""

import zlib
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.schedule import predicted_time
from dlpsolve.linalg.ldl.symbolic import Analysis, analyse
from dlpsolve.model.arrays import Sparse

SOLVE_COST = 3.0  # nanoseconds for an entry of L or A, which a solve streams from memory twice


@dataclass(frozen=True, eq=False)
class Prepared:
    """Costs and times are predicted nanoseconds."""

    analysis: Analysis
    shape: tuple[int, int]
    flops: float
    entries: float  # of L
    cost: float  # of a factorisation and its solves
    time: float  # the same with the threads' help
    solve_cost: float
    key: Hashable = None  # what it was made from

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A pickled result does without it, since it is large and laid out for one processor."""
        return type(None), ()


def prepare(plan: Plan, threads: int, key: Hashable = None) -> Prepared:
    time, solve_cost = predicted_time(plan, threads), SOLVE_COST * (plan.entries + len(plan.pattern.member))
    return Prepared(
        analyse(plan, threads), plan.pattern.shape, plan.flops, plan.entries, plan.cost, time, solve_cost, key
    )


def fingerprint(matrix: Sparse | None) -> Hashable:
    """Two matrices that shared one by chance would cost a failed run, and no wrong answer: the check sees neither."""
    if matrix is None:
        return None
    parts = matrix.indptr, matrix.indices, matrix.data
    return matrix.shape, matrix.nnz, *(zlib.crc32(np.ascontiguousarray(part).data) for part in parts)
