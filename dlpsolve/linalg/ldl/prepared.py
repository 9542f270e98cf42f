"""A matrix made ready for factorisations. Nothing in it changes, so a later solve of the same matrix can use it."""

from collections.abc import Hashable
from dataclasses import dataclass

from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.schedule import predicted_time
from dlpsolve.linalg.ldl.symbolic import Analysis, analyse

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
