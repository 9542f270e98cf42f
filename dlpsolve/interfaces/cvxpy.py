"""`problem.solve(solver=DLPSOLVE())`, for the CVXPY problems that reduce to an LP or a QP."""

import sys
from typing import Any

import cvxpy.settings as keys
import numpy as np
import scipy.sparse as sp
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from dlpsolve import __version__
from dlpsolve.interfaces.common import has_point, integer_refusal, solve_for_tool
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status

__all__ = ["DLPSOLVE"]

_ENDINGS = {
    Status.OPTIMAL: keys.OPTIMAL,
    Status.INFEASIBLE: keys.INFEASIBLE,
    Status.UNBOUNDED: keys.UNBOUNDED,
    Status.TIME_LIMIT: keys.USER_LIMIT,
    Status.ITERATION_LIMIT: keys.USER_LIMIT,
    Status.INTERRUPTED: keys.USER_LIMIT,
}


class DLPSOLVE(QpSolver):
    """The keywords of `dlpsolve.solve`, and `relax`, go here or to `problem.solve`, which keeps `method` for itself.

    After a solve, `problem.solver_stats.extra_stats` is its `dlpsolve.Result`.
    """

    MIP_CAPABLE = True  # so that an integer model gets here, to be relaxed or refused with advice
    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self.options = options

    # CVXPY keeps its compiled problem and the warm start only while the solver is equal to the last one.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, DLPSOLVE) and self.options == other.options

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "DLPSOLVE"

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return f"@misc{{dlpsolve, title = {{dlpsolve {__version__}}}}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        data[keys.OFFSET] = inverse_data[keys.OFFSET]
        return data, inverse_data

    def solve_via_data(
        self, data: dict[str, Any], warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Result:
        options, cache = {**self.options, **solver_opts}, {} if solver_cache is None else solver_cache
        options.pop("use_quad_obj", None)  # CVXPY's own
        if warm_start:
            options.setdefault("start", cache.get(self.name()))
        try:
            model = _model(data, options.pop("relax", False))
            result = solve_for_tool(model, options, [sys.stdout] if verbose else [])
        except InputError as error:
            raise SolverError(str(error)) from None
        if result.status not in _ENDINGS:
            raise SolverError(f"dlpsolve failed: {result.message}")
        if has_point(result):
            cache[self.name()] = result
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Solution:
        status = _ENDINGS[solution.status]
        statistics = {
            keys.SOLVE_TIME: solution.seconds["solve"],
            keys.NUM_ITERS: solution.iterations,
            keys.EXTRA_STATS: solution,
        }
        if status not in keys.SOLUTION_PRESENT:
            return failure_solution(status, statistics)
        objective, x, y = _point(solution)
        # CVXPY's multiplier is that of f(x) + y'(Ax - b), the negative of the objective's rate of change with b.
        constraints = [*inverse_data[self.EQ_CONSTR], *inverse_data[self.NEQ_CONSTR]]
        duals = get_dual_values(0.0 - y, extract_dual_value, constraints)
        return Solution(status, objective, {inverse_data[self.VAR_ID]: x}, duals, statistics)


def _model(data: dict[str, Any], relax: bool) -> Model:
    """Minimise x'Px/2 + q'x with Ax = b and Fx <= g."""
    size, booleans, integers = data["n_var"], data[keys.BOOL_IDX], data[keys.INT_IDX]
    if (booleans or integers) and not relax:
        example = f"entry {min([*booleans, *integers])} of CVXPY's stacked variable"
        raise InputError(integer_refusal(len({*booleans, *integers}), example, "relax=True"))
    lower, upper = (
        np.full(size, default) if data[key] is None else np.array(data[key], float)
        for key, default in ((keys.LOWER_BOUNDS, -np.inf), (keys.UPPER_BOUNDS, np.inf))
    )
    lower[booleans], upper[booleans] = np.maximum(lower[booleans], 0), np.minimum(upper[booleans], 1)
    b, g, hessian = data[keys.B], data[keys.G], data[keys.P]
    return Model(
        data[keys.Q],
        sp.vstack([data[keys.A], data[keys.F]], "csc"),
        np.concatenate([b, np.full(len(g), -np.inf)]),
        np.concatenate([b, g]),
        lower,
        upper,
        Q=(hessian + hessian.T) / 2,
        offset=float(data[keys.OFFSET]),
    )


def _point(result: Result) -> tuple[float, np.ndarray, np.ndarray]:
    """CVXPY wants numbers with `user_limit`, so a run that was stopped before it had a point gives NaN."""
    if result.objective is not None:
        return result.objective, np.array(result.values), np.array(result.duals)
    assert result._source is not None
    rows, columns = result._source.shape
    return np.nan, np.full(columns, np.nan), np.full(rows, np.nan)
