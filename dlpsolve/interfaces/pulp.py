"""`problem.solve(DLPSOLVE())`, for PuLP 3 and 4."""

import sys
from contextlib import ExitStack
from operator import attrgetter
from typing import Any

import numpy as np
import pulp

from dlpsolve.interfaces.common import has_point, integer_refusal, is_feasible, solve_for_tool
from dlpsolve.interfaces.rows import Rows, column_bounds
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status

__all__ = ["DLPSOLVE"]

_IS_VERSION_4 = hasattr(pulp, "LpSolveStatus")
# The members of PuLP 4's LpSolveStatus. PuLP 3 has the first three, and Not Solved for the rest.
_ENDINGS = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "TimeLimit",
    Status.ITERATION_LIMIT: "IterationLimit",
    Status.INTERRUPTED: "Interrupted",
    Status.FAILED: "NumericalError",
}
_ABOUT_INTEGER_SEARCH = ("gapRel", "gapAbs", "maxNodes")
# PuLP 4 makes a new object at each mention of a variable.
_identity = attrgetter("id") if _IS_VERSION_4 else id


class DLPSOLVE(pulp.LpSolver):
    """Other keywords are those of `dlpsolve.solve`. After a solve, `result` is its `dlpsolve.Result`.

    `mip=False` solves the relaxation of an integer model, and `warmStart=True` starts from this object's last result.
    """

    name = "DLPSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        logPath: str | None = None,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.optionsDict.update(options, warmStart=warmStart, **({"logPath": logPath} if logPath else {}))
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> "DLPSOLVE":
        return DLPSOLVE(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **overrides: Any) -> Any:
        began = pulp.apis.core.clocks() if _IS_VERSION_4 else None
        options = {"time_limit": self.timeLimit, **self.optionsDict, **overrides}
        for key in _ABOUT_INTEGER_SEARCH:
            options.pop(key, None)
        if options.pop("warmStart"):
            options.setdefault("start", self.result)
        columns = lp.exported_variables() if _IS_VERSION_4 else lp.variables()
        rows = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        try:
            _refuse_discrete(lp, columns, options.pop("relax", False) or not self.mip)
            result = self.result = self._logged(_model(lp, columns, rows), options)
        except InputError as error:
            raise pulp.PulpSolverError(str(error)) from None
        _assign(result, columns, rows)
        ending, feasible = _ENDINGS[result.status], is_feasible(result, options)
        if _IS_VERSION_4:
            bound = result.objective if result.status == Status.OPTIMAL else None
            return self.buildStats(lp, pulp.LpSolveStatus[ending], feasible, start=began, best_bound=bound)
        status = getattr(pulp, f"LpStatus{ending}", pulp.LpStatusNotSolved)
        is_only_feasible = feasible and result.status != Status.OPTIMAL
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_only_feasible else None)
        return status

    def _logged(self, model: Model, options: dict[str, Any]) -> Result:
        with ExitStack() as files:
            logs = [sys.stdout] if self.msg else []
            if path := options.pop("logPath", None):
                logs.append(files.enter_context(open(path, "w", encoding="utf-8")))
            return solve_for_tool(model, options, logs)


def _refuse_discrete(lp: Any, columns: list[Any], relax: bool) -> None:
    if lp.has_sos() if _IS_VERSION_4 else lp.sos1 or lp.sos2:
        raise InputError("dlpsolve solves continuous models, and this one has SOS constraints")
    integers = [column for column in columns if column.cat != pulp.LpContinuous]
    if integers and not relax:
        raise InputError(integer_refusal(len(integers), integers[0].name, "DLPSOLVE(mip=False)"))


def _model(lp: Any, columns: list[Any], constraints: list[Any]) -> Model:
    position = {_identity(column): j for j, column in enumerate(columns)}
    costs, rows = np.zeros(len(columns)), Rows()
    for column, cost in lp.objective.items():
        costs[position[_identity(column)]] += cost
    for row in constraints:
        terms, side = row.items(), -row.constant
        lower, upper = (None if row.sense == absent else side for absent in (pulp.LpConstraintLE, pulp.LpConstraintGE))
        rows.add([position[_identity(column)] for column, _ in terms], [value for _, value in terms], lower, upper)
    return Model(
        costs,
        rows.matrix(len(columns)),
        rows.lower,
        rows.upper,
        *column_bounds((column.lowBound, column.upBound) for column in columns),
        offset=lp.objective.constant,
        sense="maximize" if lp.sense == pulp.LpMaximize else "minimize",
        name=lp.name,
        row_names=_if_distinct([row.name or f"_C{i}" for i, row in enumerate(constraints, 1)]),
        column_names=_if_distinct([column.name for column in columns]),
    )


def _if_distinct(names: list[str]) -> list[str] | None:
    return names if len(set(names)) == len(names) else None


def _assign(result: Result, columns: list[Any], rows: list[Any]) -> None:
    """Without a point, the values of an earlier solve are cleared. The slack is the right side minus the left."""
    if not has_point(result):
        for column in columns:
            column.varValue = column.dj = None
        for row in rows:
            row.pi = row.slack = None
        return
    x, z, activities, y = (
        np.asarray(vector).tolist() for vector in (result.values, result.reduced_costs, result.activities, result.duals)
    )
    for column, value, reduced_cost in zip(columns, x, z, strict=True):
        column.varValue, column.dj = value, reduced_cost
    for row, activity, dual in zip(rows, activities, y, strict=True):
        row.slack, row.pi = 0.0 - row.constant - activity, dual
