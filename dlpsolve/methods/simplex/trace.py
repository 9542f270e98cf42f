"""The trace of pivots: each of the first few, and then fewer and fewer."""

import sys

from dlpsolve.methods.simplex.kernel._pivots import Tableau
from dlpsolve.methods.simplex.variables import Variables
from dlpsolve.model.model import Model
from dlpsolve.runtime.trace import Listener, Step, ignore
from dlpsolve.structure.structure import Structure

SHOWN_IN_FULL = 30  # pivots: all of an example that is worked by hand, and about a screen
GROWTH = 1.25  # of the pivot count from one later line to the next


class PivotTrace:
    def __init__(self, model: Model, structure: Structure, emit: Listener) -> None:
        self._model, self._structure, self._emit = model, structure, emit
        self._shown, self._due = 0, sys.maxsize // 2 if emit is ignore else 1

    def pivots_to_next_line(self, pivots: int) -> int:
        return max(1, self._due - pivots)

    def show(self, tableau: Tableau, variables: Variables, last: bool, has_objective: bool) -> None:
        pivots = tableau.pivots
        if self._emit is ignore or pivots == self._shown or (pivots < self._due and not last):
            return
        self._shown, self._due = pivots, pivots + 1 if pivots < SHOWN_IN_FULL else int(pivots * GROWTH)
        objective = float(variables.true_cost @ variables.value) / variables.magnification + self._model.offset
        fields: dict[str, float | int | str] = {
            "entering": self._label(tableau.entering),
            "leaving": self._label(tableau.leaving),
            "bases": tableau.touched,
            "objective": objective if has_objective else "phase 1",
        }
        self._emit(Step("dynamic-simplex", pivots, fields))

    def _label(self, variable: int) -> str:
        """A column's or a row's name, and its stage."""
        row = variable - self._model.shape[1]
        if row < 0:
            name, stage = self._model.column_names[variable], self._structure.column_blocks[variable]
        else:
            name, stage = self._model.row_names[row], self._structure.row_blocks[row]
        return f"{name}@{'border' if stage < 0 else stage}"
