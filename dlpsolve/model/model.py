"""The linear or quadratic program."""

import copy
from collections.abc import Sequence, Sized
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.names import LazyNames, Numbered
from dlpsolve.model.origin import Origin
from dlpsolve.model.sparse import canonical, checked_matrix
from dlpsolve.parallel import dot, over

INFINITE = 1e20
SENSES = ("minimize", "maximize")


class Model:
    """Minimise or maximise `c'x + x'Qx/2 + offset` with `row_lower <= Ax <= row_upper` and `lower <= x <= upper`.

    `A` and `Q` are sparse or dense matrices; `Q` is symmetric, with both triangles. A scalar bound applies to every
    row or column, and a magnitude of 1e20 or more is infinite.
    """

    def __init__(
        self,
        c: ArrayLike,
        A: Any = None,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        *,
        Q: Any = None,
        offset: float = 0.0,
        sense: str = "minimize",
        name: str = "",
        row_names: Sequence[str] | None = None,
        column_names: Sequence[str] | None = None,
    ) -> None:
        self.A: Sparse = checked_matrix("A", sp.csc_array((0, np.size(c))) if A is None else A)
        rows, columns = self.A.shape
        self.c = _vector("c", c, columns)
        self.row_lower, self.row_upper = _bound("row_lower", row_lower, rows), _bound("row_upper", row_upper, rows)
        self.lower, self.upper = _bound("lower", lower, columns), _bound("upper", upper, columns)
        self.Q: Sparse | None = None if Q is None else _hessian(Q, columns)
        self.offset, self.sense, self.name = _number("offset", offset), sense, name
        self.row_names = _names("row_names", row_names, "r", rows)
        self.column_names = _names("column_names", column_names, "x", columns)
        self._origin, self._constructed_shape = Origin(), (rows, columns)
        if not (np.isfinite(self.c).all() and np.isfinite(self.offset)):
            raise InputError("the objective's costs and offset must be finite")
        if not (isinstance(sense, str) and sense in SENSES):
            raise InputError(f"sense must be minimize or maximize, not {sense!r}")

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.A.shape

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.sense}, {self.shape[0]} rows, {self.shape[1]} columns>"


def as_constructed(model: Model) -> Model:
    """A copy that has been through the constructor, since the user may have edited any field."""
    matrix = sp.csc_array((0, np.size(model.c))) if model.A is None else model.A
    matrix = matrix if isinstance(matrix, sp.csc_array) else checked_matrix("A", matrix)
    # Default names follow the shape.
    row_names, column_names = (
        None if isinstance(names, Numbered) and len(names) != size else names
        for names, size in zip((model.row_names, model.column_names), matrix.shape, strict=True)
    )
    bounds = model.row_lower, model.row_upper, model.lower, model.upper
    rest: dict[str, Any] = {"Q": model.Q, "offset": model.offset, "sense": model.sense, "name": model.name}
    twin = Model(model.c, matrix, *bounds, **rest, row_names=row_names, column_names=column_names)
    source = origin(model)
    # What a file declared about rows and columns is void once their number has changed.
    is_whole = twin.shape == model._constructed_shape
    return with_origin(twin, source if is_whole else replace(source, partition=None, timeline=None))


def changed(model: Model, **fields: Any) -> Model:
    """A copy that shares every field but the given ones, which must already be in canonical form."""
    twin = copy.copy(model)
    vars(twin).update(fields)
    return twin


def origin(model: Model) -> Origin:
    return model._origin


def with_origin(model: Model, source: Origin) -> Model:
    return changed(model, _origin=source)


def sense_sign(model: Model) -> float:
    return -1.0 if model.sense == "maximize" else 1.0


def as_minimization(model: Model) -> Model:
    return model if model.sense == "minimize" else negated(model)


def negated(model: Model) -> Model:
    """The same problem in the other sense."""
    sense = "minimize" if model.sense == "maximize" else "maximize"
    return changed(model, sense=sense, c=-model.c, offset=-model.offset, Q=None if model.Q is None else -model.Q)


def gradient(model: Model, x: Vector) -> Vector:
    return model.c if model.Q is None else model.c + model.Q @ x


def objective_value(model: Model, x: Vector) -> float:
    mean_slope = model.c if model.Q is None else (model.c + gradient(model, x)) / 2
    return dot(mean_slope, x) + model.offset


def _hessian(value: Any, columns: int) -> Sparse | None:
    matrix = checked_matrix("Q", value)
    if matrix.shape != (columns, columns):
        raise InputError(f"Q must be {columns} by {columns}, not {matrix.shape[0]} by {matrix.shape[1]}")
    if not matrix.nnz:
        return None
    asymmetry = abs(matrix - matrix.T).max()
    if asymmetry > 1e-12 * abs(matrix).max():
        raise InputError("Q must be symmetric, with both triangles given")
    return canonical((matrix + matrix.T) / 2) if asymmetry else matrix


def _number(field: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"{field} must be a number, not {value!r}") from None


def _vector(field: str, value: ArrayLike, size: int, infinite: float = np.inf) -> Vector:
    """A copy, in which what is as large as `infinite` is infinite."""
    try:
        given, vector = np.broadcast_to(np.asarray(value, np.float64), (size,)), np.empty(size)
    except (TypeError, ValueError):
        raise InputError(f"{field} must be one number or {size} numbers") from None

    def copy_numbers(source: Vector, target: Vector) -> bool:
        target[:] = source
        np.copysign(np.inf, target, out=target, where=(np.abs(target) >= infinite) & np.isfinite(target))
        return not np.isnan(target).any()

    if not all(over(copy_numbers, given, vector)):
        raise InputError(f"{field}[{np.isnan(vector).argmax()}] is not a number")
    return vector


def _bound(field: str, value: ArrayLike, size: int) -> Vector:
    return _vector(field, value, size, INFINITE)


def _names(field: str, names: Sequence[str] | None, prefix: str, size: int) -> Sequence[str]:
    if names is None:
        return Numbered(prefix, size)
    if not isinstance(names, Sized):
        raise InputError(f"{field} must be a list of names, not {names!r}")
    if len(names) != size:
        raise InputError(f"{field} must have {size} names, not {len(names)}")
    if isinstance(names, LazyNames):
        return names
    names = list(map(str, names))
    if len(set(names)) != size:
        raise InputError(f"{field} has a name twice")
    return names
