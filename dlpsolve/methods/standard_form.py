"""A model with each variable measured from one of its bounds.

    minimise c'x + x'Qx/2 + offset  with  Ax - s = b

The variables v = (x, s) are each nonnegative, free or fixed at zero. Any other bound is a side:
`side_sign * v[side_variable] <= side_bound`.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Sparse, Vector, inverse, placed
from dlpsolve.model.model import Model, gradient, objective_value
from dlpsolve.runtime.team import ALONE, Team

NONNEGATIVE, FREE, FIXED = 0, 1, 2
# Measuring from a bound this far out would cost a value near zero its digits, so such a bound stays a side.
FAR = 1e4


@dataclass(frozen=True, eq=False)
class StandardForm:
    """`anchor` and `sign` are in the model's order, and the rest in that of `numbering`."""

    model: Model
    Q: Sparse | None
    b: Vector
    c: Vector
    offset: float
    kind: NDArray[np.int8]  # by variable
    side_variable: Indices  # ascending
    side_sign: Vector
    side_bound: Vector
    anchor: Vector  # the model's columns are anchor + sign * x
    sign: NDArray[np.int8]  # by variable
    numbering: Indices  # the model's variable for each of these

    def point(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """The model's columns, within their bounds, and its duals."""
        values = self.anchor + self.direction(x)
        return np.clip(values, self.model.lower, self.model.upper, out=values), self.multipliers(y)

    def coordinates(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """The inverse of `point`."""
        own: Vector = (np.append(x - self.anchor, y) * self.sign)[self.numbering]
        return own[: len(x)], own[len(x) :]

    def direction(self, x: Vector) -> Vector:
        return self.sign[: len(x)] * placed(x, self.numbering[: len(x)])

    def multipliers(self, y: Vector) -> Vector:
        columns = len(self.c)
        return self.sign[columns:] * placed(y, self.numbering[columns:] - columns)

    def renumbered(self, numbering: Indices) -> "StandardForm":
        """With the columns, and the rows, in another order."""
        columns, rows = numbering[: len(self.c)], numbering[len(self.c) :] - len(self.c)
        side_variable = inverse(numbering)[self.side_variable]
        sides = np.argsort(side_variable, kind="stable")
        return replace(
            self,
            Q=None if self.Q is None else self.Q[:, columns][columns],
            b=self.b.take(rows),
            c=self.c.take(columns),
            kind=self.kind.take(numbering),
            side_variable=side_variable[sides],
            side_sign=self.side_sign[sides],
            side_bound=self.side_bound[sides],
            numbering=numbering,
        )


def standard_form(model: Model, team: Team = ALONE) -> tuple[StandardForm, Sparse]:
    """The form and its matrix A, which only the linear system needs."""
    columns = model.shape[1]
    lower, upper = np.concatenate([model.lower, model.row_lower]), np.concatenate([model.upper, model.row_upper])
    fixed = lower == upper
    from_upper = ~fixed & (upper <= FAR) & (np.abs(upper) < np.abs(lower))
    from_lower = ~fixed & ~from_upper & (lower >= -FAR)
    from_upper |= ~fixed & ~from_lower & (upper <= FAR)
    anchor = np.where(from_upper, upper, np.where(from_lower | fixed, lower, 0))
    sign, kind = 1 - 2 * from_upper.view(np.int8), np.full(len(lower), FREE, np.int8)
    kind[from_lower | from_upper], kind[fixed] = NONNEGATIVE, FIXED

    sides = np.flatnonzero(
        np.stack([(lower > -np.inf) & ~from_lower & ~fixed, (upper < np.inf) & ~from_upper & ~fixed], 1)
    )
    variable, outward = (sides // 2).astype(np.int32), 2.0 * (sides % 2) - 1
    bound = outward * (np.where(outward > 0, upper[variable], lower[variable]) - anchor[variable])

    column_sign, row_sign, origin = sign[:columns], sign[columns:], anchor[:columns].copy()
    form = StandardForm(
        model=model,
        Q=None if model.Q is None else _flipped(model.Q, column_sign, column_sign),
        b=row_sign * (anchor[columns:] - _activity(model, origin, team)),
        c=column_sign * gradient(model, origin),
        offset=_objective(model, origin, team),
        kind=kind,
        side_variable=variable,
        side_sign=outward * sign[variable],
        side_bound=bound,
        anchor=origin,
        sign=sign,
        numbering=np.arange(len(kind), dtype=np.int32),
    )
    return form, _flipped(model.A, row_sign, column_sign)


def _activity(model: Model, x: Vector, team: Team) -> Vector:
    activity = model.A @ x if x.any() else np.zeros(model.shape[0])
    if team.root is None:
        return activity
    values = np.append(x, activity)
    team.root.total(shared := values[team.shared])
    values[team.shared] = shared
    return values[len(x) :]


def _objective(model: Model, x: Vector, team: Team) -> float:
    counted = x.copy()
    counted[team.replicas[team.replicas < len(x)]] = 0
    return team.combine([objective_value(model, counted) - model.offset])[0][0] + model.offset


def _flipped(matrix: Sparse, row_sign: np.ndarray, column_sign: np.ndarray) -> Sparse:
    if row_sign.min(initial=1) > 0 and column_sign.min(initial=1) > 0:
        return matrix
    signs = row_sign.take(matrix.indices)
    if column_sign.min(initial=1) < 0:
        signs *= np.repeat(column_sign, np.diff(matrix.indptr))
    return sp.csc_array((matrix.data * signs, matrix.indices, matrix.indptr), shape=matrix.shape)
