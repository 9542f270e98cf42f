"""`linprog`: the arguments and the result of `scipy.optimize.linprog`."""

import sys
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from dlpsolve.driver.solve import solve
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.runtime.options import Options

CODES = {Status.OPTIMAL: 0, Status.TIME_LIMIT: 1, Status.ITERATION_LIMIT: 1, Status.INFEASIBLE: 2, Status.UNBOUNDED: 3}
DIFFICULTIES = 4
SCIPY_METHODS = {
    "highs": "auto",
    "highs-ds": "dynamic-simplex",
    "highs-ipm": "interior",
    "interior-point": "interior",
    "revised simplex": "dynamic-simplex",
    "simplex": "dynamic-simplex",
}
# scipy's callers count on a vertex, as in an assignment problem with ties. Only its old interior method gives none.
AT_A_VERTEX = {"auto", *SCIPY_METHODS} - {"interior-point"}
SCIPY_OPTIONS = {"maxiter": "iteration_limit"}
SCIPY_TOLERANCES = ("tol", "primal_feasibility_tolerance", "dual_feasibility_tolerance", "ipm_optimality_tolerance")


class LinprogResult(dict[str, Any]):
    """A dictionary whose keys are also attributes, like scipy's OptimizeResult."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> LinprogResult:
    """Minimise `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the bounds, as scipy's linprog does.

    `method` and `options` take scipy's names and those of `dlpsolve.solve`. `x0` is not used, and integer variables
    are refused. Bad input raises InputError, which is a ValueError.
    """
    if callback is not None:
        raise NotImplementedError("linprog takes no callback")
    if integrality is not None and np.any(integrality):
        raise InputError("dlpsolve solves continuous models only; leave out integrality to solve the relaxation")
    cost = _vector("c", c)
    if not len(cost):
        raise InputError("c must not be empty")
    (above, limits), (equal, targets) = _rows("ub", A_ub, b_ub, len(cost)), _rows("eq", A_eq, b_eq, len(cost))
    row_lower, row_upper = np.r_[np.full(len(limits), -np.inf), targets], np.r_[limits, targets]
    model = Model(cost, sp.vstack([above, equal], "csc"), row_lower, row_upper, *_bounds(bounds, len(cost)))
    name = method.lower()
    defaults: dict[str, Any] = {"method": SCIPY_METHODS.get(name, name), "vertex": name in AT_A_VERTEX}
    result = solve(model, **defaults | _keywords(options or {}))
    return LinprogResult(**_ending(result), **_point(model, result, len(limits)))


def _numbers(name: str, value: Any) -> Vector:
    try:
        return np.array(value, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers") from None


def _vector(name: str, value: ArrayLike) -> Vector:
    vector = np.atleast_1d(_numbers(name, value).squeeze())
    if vector.ndim != 1 or np.isnan(vector).any():
        raise InputError(f"{name} must be a one-dimensional array of numbers, without NaN or None")
    return vector


def _rows(kind: str, matrix: Any, sides: ArrayLike | None, columns: int) -> tuple[Sparse, Vector]:
    vector = np.zeros(0) if sides is None else _vector(f"b_{kind}", sides)
    if not sp.issparse(matrix):
        matrix = np.zeros((0, columns)) if matrix is None else _numbers(f"A_{kind}", matrix)
    if matrix.shape != (len(vector), columns):
        raise InputError(
            f"A_{kind} must have a row for each entry of b_{kind} and a column for each entry of c: "
            f"{(len(vector), columns)}, not {matrix.shape}"
        )
    return sp.csc_array(matrix), vector


def _bounds(bounds: Any, columns: int) -> tuple[Vector, Vector]:
    if hasattr(bounds, "lb"):  # scipy's Bounds
        return bounds.lb, bounds.ub
    pairs = _numbers("bounds", [] if bounds is None else bounds)
    if not pairs.size:
        pairs = np.array([0, np.inf])
    if pairs.shape not in ((columns, 2), (2,), (1, 2), (2, 1)):
        raise InputError(f"bounds must be one (lower, upper) pair or {columns} of them")
    lower, upper = pairs.reshape(-1, 2).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)


def _keywords(options: Mapping[str, Any]) -> dict[str, Any]:
    given = {SCIPY_OPTIONS.get(key, key): value for key, value in options.items() if value is not None}
    if tolerances := [given.pop(key) for key in SCIPY_TOLERANCES if key in given]:
        given.setdefault("tolerance", min(tolerances))
    keywords = {key: value for key, value in given.items() if key in (*Options.__dataclass_fields__, "progress")}
    if given.get("disp"):
        keywords.setdefault("progress", sys.stdout)
    if ignored := sorted(given.keys() - keywords.keys() - {"disp"}):
        warnings.warn(f"linprog ignores the options {', '.join(ignored)}", stacklevel=3)
    return keywords


def _ending(result: Result) -> dict[str, Any]:
    return {
        "status": CODES.get(result.status, DIFFICULTIES),
        "success": result.status == Status.OPTIMAL,
        "message": ": ".join(filter(None, [result.status.capitalize(), result.message])),
        "nit": result.iterations,
        "crossover_nit": 0,
        "mip_node_count": 0,
        "mip_dual_bound": 0.0,
        "mip_gap": 0.0,
    }


def _point(model: Model, result: Result, inequalities: int) -> dict[str, Any]:
    x = slack = con = None
    sides: dict[str, tuple[Vector | None, Vector | None]] = dict.fromkeys(
        ("ineqlin", "eqlin", "lower", "upper"), (None, None)
    )
    if result.objective is not None:
        x, y, prices = (np.array(vector) for vector in (result.values, result.duals, result.reduced_costs))
        slack, con = np.split(model.row_upper - np.asarray(result.activities), [inequalities])
        sides = {
            "ineqlin": (slack, y[:inequalities]),
            "eqlin": (con, y[inequalities:]),
            "lower": (x - model.lower, np.where(np.isfinite(model.lower), np.maximum(prices, 0), 0)),
            "upper": (model.upper - x, np.where(np.isfinite(model.upper), np.minimum(prices, 0), 0)),
        }
    groups = {key: LinprogResult(residual=room, marginals=price) for key, (room, price) in sides.items()}
    return {"x": x, "fun": result.objective, "slack": slack, "con": con, **groups}
