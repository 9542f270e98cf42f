"""Runs the sweeps, and turns how they end into an outcome."""

from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.core.model import Model
from dlpsolve.core.monitor import Monitor
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.core.trace import Step
from dlpsolve.core.value_functions import ValueFunctions, values_at_knots
from dlpsolve.methods.bellman._sweeps import Ending, Sweeps
from dlpsolve.methods.bellman.chain import Chain
from dlpsolve.methods.bellman.links import NO_LINK

TRACE_LINES = 10
EARLY_BLOCKS = 3  # tenths of the budget that the first tenth of the blocks may take, and so on


@dataclass(frozen=True, eq=False)
class Recursion:
    model: Model
    chain: Chain
    budget: int
    monitor: Monitor

    def solve(self, keep_functions: bool) -> Outcome:
        sweeps = self._sweeps(self.chain)
        ending = self._traced_forward(sweeps)
        if ending in (Ending.INFEASIBLE, Ending.UNBOUNDED):
            return replace(self._without_optimum(), iterations=sweeps.done)
        if ending != Ending.DONE or (ending := sweeps.backward(ending)) != Ending.DONE:
            return self._given_up(sweeps, ending)
        x, y = np.take(sweeps.x, self.chain.column_places), np.take(sweeps.y, self.chain.row_places)
        functions = self._value_functions(sweeps) if keep_functions else None
        return Outcome(Status.OPTIMAL, x, y, iterations=sweeps.done, value_functions=functions)

    def _sweeps(self, chain: Chain) -> Sweeps:
        return Sweeps(chain, self.monitor.limits.reached)

    def _traced_forward(self, sweeps: Sweeps) -> Ending:
        blocks, limit = self.chain.blocks, self.monitor.iteration_limit
        for line in range(1, TRACE_LINES + 1):
            end = min(blocks * line // TRACE_LINES, blocks if limit is None else limit)
            if end > sweeps.done:
                budget = min(self.budget, self.budget * (line + EARLY_BLOCKS - 1) // TRACE_LINES)
                if (ending := sweeps.forward(end, budget)) != Ending.DONE:
                    return ending
                self.monitor.emit(self._step(sweeps))
        return Ending.DONE if sweeps.done == blocks else Ending.STOPPED

    def _step(self, sweeps: Sweeps) -> Step:
        """The objective is the best that the blocks so far can do, whatever they pass on."""
        block = sweeps.done - 1
        knots, slopes = sweeps.pieces(block, block + 1).T
        values = values_at_knots(knots, slopes[:-1], sweeps.anchors[block], sweeps.levels[block])
        fields = {
            "breakpoints": int(np.isfinite(np.unique(knots)).sum()),
            "stored": int(sweeps.starts[sweeps.done]),
            "objective": float(values.min()) + self.model.offset,
        }
        return Step("bellman", sweeps.done, fields)

    def _without_optimum(self) -> Outcome:
        """Without costs the sweep cannot stop at a ray, so it settles whether there is a feasible point."""
        sweeps = self._sweeps(self.chain.without_costs())
        ending = sweeps.forward(self.chain.blocks, self.budget)
        if ending not in (Ending.DONE, Ending.INFEASIBLE):
            return self._given_up(sweeps, ending)
        if (trouble := sweeps.backward(ending)) != Ending.DONE:
            return self._given_up(sweeps, trouble)
        if ending == Ending.DONE:
            return self._unbounded(sweeps)
        ray = np.take(sweeps.y, self.chain.row_places)
        return Outcome(Status.INFEASIBLE, ray=ray, message=self._dead_end(sweeps.done, ray))

    def _unbounded(self, feasible: Sweeps) -> Outcome:
        sweeps = self._sweeps(self.chain.recession_cone())
        ending = sweeps.forward(self.chain.blocks, self.budget)
        if ending != Ending.UNBOUNDED:
            return self._given_up(sweeps, ending)
        if (ending := sweeps.backward(ending)) != Ending.DONE:
            return self._given_up(sweeps, ending)
        x, ray = (np.take(found.x, self.chain.column_places) for found in (feasible, sweeps))
        return Outcome(Status.UNBOUNDED, x, ray=ray, message=f"the objective is without limit from block {sweeps.done} on")

    def _dead_end(self, block: int, ray: np.ndarray) -> str:
        """The proof's last row lies in the block, or is the link into it."""
        involved = np.flatnonzero(ray)
        last = self.model.row_names[int(involved[self.chain.row_places[involved].argmax()])]
        return f"block {block} (with row {last}) is the first that has no feasible value to pass on"

    def _given_up(self, sweeps: Sweeps, ending: Ending) -> Outcome:
        if ending == Ending.STOPPED:
            return Outcome(self.monitor.limits.reached() or Status.ITERATION_LIMIT, iterations=sweeps.done)
        if ending == Ending.OVER_BUDGET:
            stored = sweeps.starts[sweeps.done]
            message = f"the value functions grow past their budget: {stored:,} breakpoints by block {sweeps.done}"
        else:
            message = "rounding errors keep a block from being solved"
        return Outcome(Status.FAILED, iterations=sweeps.done, message=message)

    def _value_functions(self, sweeps: Sweeps) -> ValueFunctions:
        links = self.chain.links
        knots, slopes = sweeps.pieces(0, sweeps.done).T
        return ValueFunctions(
            starts=np.asarray(sweeps.starts),
            knots=knots,
            slopes=slopes,
            anchors=np.asarray(sweeps.anchors),
            levels=np.asarray(sweeps.levels) + self.model.offset,
            link_rows=links.rows,
            link_columns=links.columns,
        )
