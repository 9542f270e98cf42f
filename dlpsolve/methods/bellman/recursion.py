"""Bellman's recursion. Block k has its own columns x_k, receives the number z_(k-1) and passes on z_k:

    f_k(z) = min { c_k'x_k + f_(k-1)(z_(k-1)) :  block k's rows and bounds hold, and z_k = z },      f_(-1) = 0

Each f_k is convex and piecewise linear, and is kept exactly, as knots and slopes (kernel/_functions.pxi).

    forwards    a parametric simplex method on block k traces f_k as z moves          kernel/_simplex.pxi
    backwards   block k is solved at the z_k that the later blocks chose, with z_k priced at their multiplier,
                a subgradient of f_k; that gives x_k, its duals, z_(k-1) and its multiplier      kernel/_sweeps.pxi

This file runs the two sweeps, and turns how they end into an outcome.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dlpsolve.methods.bellman.chain import Chain
from dlpsolve.methods.bellman.kernel._kernels import Ending, Sweeps
from dlpsolve.methods.bellman.parameters import HEAD_START, TRACE_LINES
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.model.value_functions import ValueFunctions
from dlpsolve.parallel import (
    side_by_side,
    take,
)
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.trace import Step

NO_OPTIMUM = (Ending.INFEASIBLE, Ending.UNBOUNDED)
NO_POINT = "there is no point to report, since bellman has one only when both its sweeps are done"


@dataclass(frozen=True, eq=False)
class Recursion:
    model: Model
    chain: Chain
    budget: int
    monitor: Monitor
    threads: int = 1

    def solve(self, keep_functions: bool) -> Outcome:
        sweeps, (x, y) = self.sweeps(), self.chain.blank_point()
        ending = self._traced_forward(sweeps)
        if ending in NO_OPTIMUM:
            return self.without_optimum()
        if ending != Ending.DONE or (ending := sweeps.backward(ending, x, y)) != Ending.DONE:
            return self.given_up(ending, sweeps)
        return replace(self.optimum(x, y), value_functions=self._value_functions(sweeps) if keep_functions else None)

    def sweeps(self, chain: Chain | None = None, *, mirrored: bool = False) -> Sweeps:
        return Sweeps(chain or self.chain, self.monitor.limits.reached, mirrored)

    def stretches(self) -> Iterator[tuple[int, int]]:
        """For each line of the trace, the blocks done and the breakpoints allowed by then. A limit ends them early."""
        done, limit = 0, self.monitor.iteration_limit
        for line in range(1, TRACE_LINES + 1):
            end = self.chain.blocks * line // TRACE_LINES
            end = end if limit is None else min(end, limit)
            if self.monitor.limits.reached():
                return
            if end > done:
                yield (done := end), self.budget * min(line + HEAD_START, TRACE_LINES) // TRACE_LINES

    def trace(self, *fronts: Sweeps) -> None:
        """The objective is the best that the blocks so far can do, whatever they pass on."""
        latest = [last_function(sweeps) for sweeps in fronts]
        blocks, stored = _progress(fronts)
        fields = {
            "breakpoints": max(int(np.isfinite(rows[:, 0]).sum()) for rows in latest),
            "stored": stored,
            "objective": float(sum(rows[:, 1].min() for rows in latest)) + self.model.offset,
        }
        self.monitor.emit(Step("bellman", blocks, fields))

    def optimum(self, x: Vector, y: Vector) -> Outcome:
        chain = self.chain
        gathers = [partial(take, x, chain.column_places), partial(take, y, chain.row_places)]
        x, y = side_by_side(gathers, self.threads)
        return Outcome(Status.OPTIMAL, x, y, iterations=chain.blocks)

    def given_up(self, ending: Ending, *fronts: Sweeps) -> Outcome:
        blocks, stored = _progress(fronts)
        if ending == Ending.STOPPED:
            status = self.monitor.limits.reached() or Status.ITERATION_LIMIT
            message = f"stopped after {blocks:,} of {self.chain.blocks:,} blocks; {NO_POINT}"
            return Outcome(status, iterations=blocks, message=message)
        message = "rounding errors keep a block from being solved"
        if ending == Ending.OVER_BUDGET:
            message = f"the value functions grow past their budget, with {stored:,} breakpoints in {blocks:,} blocks"
        return Outcome(Status.FAILED, iterations=blocks, message=message)

    def without_optimum(self) -> Outcome:
        """Without costs the sweep cannot stop at a ray, so it settles whether there is a feasible point."""
        sweeps, (x, y) = self.sweeps(self.chain.without_costs()), self.chain.blank_point()
        ending = sweeps.forward(self.chain.blocks, self.budget)
        if ending not in (Ending.DONE, Ending.INFEASIBLE):
            return self.given_up(ending, sweeps)
        if (trouble := sweeps.backward(ending, x, y)) != Ending.DONE:
            return self.given_up(trouble, sweeps)
        return self._unbounded(x) if ending == Ending.DONE else self._infeasible(sweeps.done, y)

    def _traced_forward(self, sweeps: Sweeps) -> Ending:
        for end, budget in self.stretches():
            if (ending := sweeps.forward(end, budget)) != Ending.DONE:
                return ending
            self.trace(sweeps)
        return Ending.DONE if sweeps.done == self.chain.blocks else Ending.STOPPED

    def _infeasible(self, block: int, proof: Vector) -> Outcome:
        ray, places = proof.take(self.chain.row_places), self.chain.row_places
        last_row = self.model.row_names[int(np.where(ray != 0, places, -1).argmax())]
        number = self.chain.links.numbers[block]
        message = f"block {number} (row {last_row}) is the first that has no feasible value to pass on"
        return Outcome(Status.INFEASIBLE, ray=ray, iterations=block, message=message)

    def _unbounded(self, point: Vector) -> Outcome:
        sweeps, (ray, y) = self.sweeps(self.chain.recession_cone()), self.chain.blank_point()
        ending = sweeps.forward(self.chain.blocks, self.budget)
        if ending != Ending.UNBOUNDED or (ending := sweeps.backward(ending, ray, y)) != Ending.DONE:
            return self.given_up(ending, sweeps)
        places = self.chain.column_places
        message = f"the objective has no limit from block {self.chain.links.numbers[sweeps.done]} on"
        return Outcome(Status.UNBOUNDED, point[places], ray=ray[places], iterations=sweeps.done, message=message)

    def _value_functions(self, sweeps: Sweeps) -> ValueFunctions:
        starts, rows = sweeps.functions(0, sweeps.done)
        knots, values, slopes = rows.T
        links = self.chain.links
        values += self.model.offset
        return ValueFunctions(starts, knots, values, slopes, links.numbers, links.rows, links.columns)


def last_function(sweeps: Sweeps) -> Vector:
    """Rows of knot, value and slope."""
    return sweeps.functions(sweeps.done - 1, sweeps.done)[1]


def _progress(fronts: tuple[Sweeps, ...]) -> tuple[int, int]:
    """The blocks done and the breakpoints stored."""
    return sum(sweeps.done for sweeps in fronts), sum(sweeps.stored for sweeps in fronts)
