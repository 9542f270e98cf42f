"""Keeps the cheapest of the elimination orders that are tried on one matrix, and says whether another is worth it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.elimination_tree import Order
from dlpsolve.linalg.ldl.fronts import Plan, plan_of
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.linalg.ldl.schedule import predicted_time
from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import side_by_side
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.team import ALONE

RIVAL = 2  # a plan within this factor of another might overtake it
EXPECTED_ITERATIONS = 35  # about the interior method's median on real models
USUAL_ENTRIES = 2e10  # of L. Counting as far as this takes a minute, so no order is followed further without cause


class Candidate(NamedTuple):
    pattern: Pattern
    ordering: Callable[[Pattern], Order | Indices | None]  # None if it has no order to offer


@dataclass(eq=False)
class Contest:
    limits: Limits
    threads: int = 1
    shared: Indices = field(default_factory=lambda: ALONE.shared)  # unknowns that must form the root, in this order
    lanes: int = 0
    most_entries: float = USUAL_ENTRIES
    best: Plan | None = None
    best_time: float = math.inf  # predicted nanoseconds of an iteration

    @property
    def entries(self) -> float:
        return self.most_entries if self.best is None else self.best.entries

    def consider(self, *candidates: Candidate) -> None:
        """Several candidates, which must share their pattern, are worked out side by side."""
        self.limits.check()
        if len(candidates) > 1:
            candidates[0].pattern.graph  # noqa: B018 - made once, before the threads want it
        plans = side_by_side([partial(self._plan, candidate) for candidate in candidates], self.threads)
        self.limits.check()
        for plan in plans:
            if plan is not None and (time := predicted_time(plan, self.threads)) < self.best_time:
                self.best, self.best_time = plan, time

    def consider_order(self, pattern: Pattern, order: Order | Indices | None) -> None:
        self.consider(Candidate(pattern, lambda _: order))

    def saving(self, gain: float) -> float:
        """The nanoseconds that all iterations would save, if each were quicker by this share."""
        return gain * EXPECTED_ITERATIONS * self.best_time

    def _plan(self, candidate: Candidate) -> Plan | None:
        pattern = candidate.pattern
        order = candidate.ordering(pattern) if pattern.nodes else np.zeros(0, np.int32)
        if order is None:
            return None
        order = order if isinstance(order, Order) else Order(order)
        if len(self.shared):
            order = Order(self._shared_last(pattern, order.nodes))
        most_entries = min(RIVAL * self.entries, self.most_entries)
        return plan_of(pattern, order, most_entries, len(self.shared), self.threads, self.lanes)

    def _shared_last(self, pattern: Pattern, order: Indices) -> Indices:
        rows, columns = pattern.shape
        is_column = self.shared < columns
        last = np.where(is_column, rows + np.searchsorted(pattern.kept, self.shared), self.shared - columns)
        return np.concatenate([order[~np.isin(order, last)], last], dtype=np.int32)
