"""The count of steps, the trace and the limits."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.program import Program
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model, objective_value
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.trace import Step
from dlpsolve.structure.structure import Structure


@dataclass
class Progress:
    """A step is a sweep, a Newton step or a corner. Reporting one raises Stopped if a limit is reached."""

    model: Model
    structure: Structure
    monitor: Monitor
    steps: int = 0
    latest: Penalty | None = None

    def poll(self) -> None:
        if status := self.monitor.stop(self.steps):
            raise Stopped(status)

    def step(self, penalty: Penalty, factor: str, variable: str, block: int | str = "-") -> None:
        self.poll()
        self.steps, self.latest = self.steps + 1, penalty
        place: dict[str, float | int | str] = {"q": penalty.q, "variable": variable, "block": block, "factor": factor}
        self._emit(penalty.program, penalty.values, place)

    def corner(self, penalty: Penalty, factor: str, variable: int) -> None:
        row = variable - self.model.shape[1]
        if row < 0:
            name, block = self.model.column_names[variable], self.structure.column_blocks[variable]
        else:
            name, block = self.model.row_names[row], self.structure.row_blocks[row]
        self.step(penalty, factor, name, int(block) if block >= 0 else "border")

    def end(self, program: Program, x: Vector) -> None:
        self._emit(
            program, np.append(x, self.model.A @ x), {"q": 0.0, "variable": "(end)", "block": "-", "factor": "-"}
        )

    def unfinished(self, status: Status) -> Outcome:
        """The latest point, brought within the columns' bounds."""
        if self.latest is None:
            return Outcome(status)
        x = np.clip(self.latest.x, self.model.lower, self.model.upper)
        return Outcome(status, x, self.latest.multipliers()[len(x) :])

    def _emit(self, program: Program, values: Vector, place: dict[str, float | int | str]) -> None:
        objective = objective_value(self.model, values[: program.columns])
        fields = place | {"objective": objective, "infeasibility": program.infeasibility(values)}
        self.monitor.emit(Step("penalty", self.steps, fields))
