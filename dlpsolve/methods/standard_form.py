"""A model with each variable measured from one of its bounds.

    minimise c'x + x'Qx/2 + offset  with  Ax - s = b

The variables v = (x, s) are each nonnegative, free or fixed at zero. Any other bound is a side:
`side_sign * v[side_variable] <= side_bound`.
"""

from dataclasses import dataclass, replace
from operator import imul

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Mask, Sparse, Vector
from dlpsolve.model.model import Model, gradient, objective_value
from dlpsolve.parallel import computed, copied, counted, group, inverse, joined, largest, over, owners, placed, take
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

        def within(step: Vector, anchor: Vector, lower: Vector, upper: Vector) -> None:
            np.clip(anchor + step, lower, upper, out=step)

        over(within, values := self.direction(x), self.anchor, self.model.lower, self.model.upper)
        return values, self.multipliers(y)

    def coordinates(self, x: Vector, y: Vector) -> tuple[Vector, Vector]:
        """The inverse of `point`."""
        own = take(computed(np.multiply, joined([x - self.anchor, y]), self.sign), self.numbering)
        return own[: len(x)], own[len(x) :]

    def direction(self, x: Vector) -> Vector:
        over(imul, values := placed(x, self.numbering[: len(x)]), self.sign[: len(x)])
        return values

    def multipliers(self, y: Vector) -> Vector:
        over(imul, values := placed(y, self._row_numbering(self.numbering)), self.sign[len(self.c) :])
        return values

    def renumbered(self, numbering: Indices) -> "StandardForm":
        """With the columns, and the rows, in another order."""
        columns, side_variable = numbering[: len(self.c)], take(inverse(numbering), self.side_variable)
        sides = group(side_variable, len(numbering))[1]
        return replace(
            self,
            Q=None if self.Q is None else self.Q[:, columns][columns],
            b=take(self.b, self._row_numbering(numbering)),
            c=take(self.c, columns),
            kind=take(self.kind, numbering),
            side_variable=take(side_variable, sides),
            side_sign=take(self.side_sign, sides),
            side_bound=take(self.side_bound, sides),
            numbering=numbering,
        )

    def _row_numbering(self, numbering: Indices) -> Indices:
        return computed(lambda own: own - len(self.c), numbering[len(self.c) :])


def standard_form(model: Model, team: Team = ALONE) -> tuple[StandardForm, Sparse]:
    """The form and its matrix A, which only the linear system needs."""
    columns, size = model.shape[1], sum(model.shape)
    lower, upper = joined([model.lower, model.row_lower]), joined([model.upper, model.row_upper])
    anchor, sign, kind = np.empty(size), np.empty(size, np.int8), np.empty(size, np.int8)
    is_side = np.empty((size, 2), bool)
    over(_measure_from_bounds, lower, upper, anchor, sign, kind, is_side)

    sides = np.flatnonzero(is_side)  # which may outgrow 32 bits
    variable, side_sign, side_bound = np.empty(len(sides), np.int32), np.empty(len(sides)), np.empty(len(sides))

    def describe(sides: np.ndarray, variable: Indices, side_sign: Vector, side_bound: Vector) -> None:
        variable[:], outward = sides >> 1, 2.0 * (sides & 1) - 1
        side_sign[:] = outward * take(sign, variable)
        bound = np.where(outward > 0, take(upper, variable), take(lower, variable))
        side_bound[:] = outward * (bound - take(anchor, variable))

    over(describe, sides, variable, side_sign, side_bound)
    column_sign, row_sign, origin = sign[:columns], sign[columns:], copied(anchor[:columns])
    form = StandardForm(
        model=model,
        Q=None if model.Q is None else _flipped(model.Q, column_sign, column_sign),
        b=computed(lambda sign, s, ax: sign * (s - ax), row_sign, anchor[columns:], _activity(model, origin, team)),
        c=computed(np.multiply, column_sign, gradient(model, origin)),
        offset=_objective(model, origin, team),
        kind=kind,
        side_variable=variable,
        side_sign=side_sign,
        side_bound=side_bound,
        anchor=origin,
        sign=sign,
        numbering=counted(0, size),
    )
    return form, _flipped(model.A, row_sign, column_sign)


def _measure_from_bounds(
    lower: Vector, upper: Vector, anchor: Vector, sign: np.ndarray, kind: np.ndarray, is_side: Mask
) -> None:
    """Fills in the last four. `is_side` is for the lower bound and for the upper."""
    fixed = lower == upper
    from_upper = ~fixed & (upper <= FAR) & (np.abs(upper) < np.abs(lower))
    from_lower = ~fixed & ~from_upper & (lower >= -FAR)
    from_upper |= ~fixed & ~from_lower & (upper <= FAR)
    anchor[:] = np.where(from_upper, upper, np.where(from_lower | fixed, lower, 0))
    sign[:], kind[:] = 1 - 2 * from_upper.view(np.int8), FREE
    kind[from_lower | from_upper], kind[fixed] = NONNEGATIVE, FIXED
    is_side[:, 0], is_side[:, 1] = (lower > -np.inf) & ~from_lower & ~fixed, (upper < np.inf) & ~from_upper & ~fixed


def _activity(model: Model, x: Vector, team: Team) -> Vector:
    activity = model.A @ x if largest(x) else np.zeros(model.shape[0])
    if team.root is None:
        return activity
    values = np.append(x, activity)
    team.root.total(shared := values[team.shared])
    values[team.shared] = shared
    return values[len(x) :]


def _objective(model: Model, x: Vector, team: Team) -> float:
    own = copied(x)
    own[team.replicas[team.replicas < len(x)]] = 0
    return team.combine([objective_value(model, own) - model.offset])[0][0] + model.offset


def _flipped(matrix: Sparse, row_sign: np.ndarray, column_sign: np.ndarray) -> Sparse:
    if row_sign.min(initial=1) > 0 and column_sign.min(initial=1) > 0:
        return matrix
    signs = take(row_sign, matrix.indices)
    if column_sign.min(initial=1) < 0:
        over(imul, signs, take(column_sign, owners(matrix.indptr)))
    return sp.csc_array((computed(np.multiply, matrix.data, signs), matrix.indices, matrix.indptr), shape=matrix.shape)
