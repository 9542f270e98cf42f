"""An elimination plan: an order, grouped into a tree of fronts."""

from dataclasses import dataclass
from functools import cached_property

from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Vector


@dataclass(frozen=True, eq=False)
class Plan:
    """An order of a pattern's nodes, grouped into a tree of fronts; children come before parents."""

    pattern: Pattern
    order: Indices
    front_of: Indices  # by place in `order`
    parents: Indices
    pivots: Indices
    updates: Indices
    costs: Vector

    @cached_property
    def cost(self) -> float:
        """Predicted nanoseconds of one factorisation and its solves."""
        return float(self.costs.sum() + 0.3 * self.pattern.degree_bounds.sum())

    @cached_property
    def entries(self) -> float:
        return float(self.pivots @ ((self.pivots - 1) / 2 + self.updates))

    @cached_property
    def flops(self) -> float:
        pivots, updates = self.pivots.astype(float), self.updates.astype(float)
        return float(pivots @ (pivots**2 / 3 + pivots * updates + updates**2) + self.pattern.degree_bounds.sum())
