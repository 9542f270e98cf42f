"""The count of steps, the trace and the limits."""

from dataclasses import dataclass

from dlpsolve.core.arrays import Vector
from dlpsolve.core.errors import Stopped
from dlpsolve.core.model import Model, objective_value
from dlpsolve.core.monitor import Monitor
from dlpsolve.core.trace import Step
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.structure.structure import Structure


@dataclass
class Progress:
    """A step is a sweep, a Newton step or a corner. Each raises Stopped if a limit is reached."""

    model: Model
    structure: Structure
    monitor: Monitor
    steps: int = 0

    def poll(self) -> None:
        if status := self.monitor.stop(self.steps):
            raise Stopped(status)

    def step(self, penalty: Penalty, variable: str, block: int | str = "-") -> None:
        self.steps += 1
        self._emit(penalty.q, variable, block, penalty.x, penalty.infeasibility())
        self.poll()

    def corner(self, penalty: Penalty, variable: int) -> None:
        row = variable - self.model.shape[1]
        if row < 0:
            name, block = self.model.column_names[variable], self.structure.column_blocks[variable]
        else:
            name, block = self.model.row_names[row], self.structure.row_blocks[row]
        self.step(penalty, name, int(block) if block >= 0 else "border")

    def end(self, x: Vector) -> None:
        self._emit(0.0, "(end)", "-", x, 0.0)

    def _emit(self, q: float, variable: str, block: int | str, x: Vector, infeasibility: float) -> None:
        fields: dict[str, float | int | str] = {"q": q, "variable": variable, "block": block}
        fields |= {"objective": objective_value(self.model, x), "infeasibility": infeasibility}
        self.monitor.emit(Step("penalty", self.steps, fields))
