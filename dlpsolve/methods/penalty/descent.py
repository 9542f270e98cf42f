"""Minimises F for a fixed q: the paper's section 4, then Newton steps with an exact line search."""

import math
from collections.abc import Iterator

import numpy as np

from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.parameters import (
    EXCESS_SHARE,
    GRADIENT_PROGRESS,
    LEAST_DAMPING,
    LEAST_WEIGHT,
    LESS_DAMPING,
    LONG_STEP,
    LONGEST_STEP,
    MORE_DAMPING,
    MOST_DAMPING,
    MOST_ROOM,
    PATIENCE,
    REMOTE,
    SHORT_STEP,
    SPARE_NEWTON_STEPS,
)
from dlpsolve.model.arrays import Vector
from dlpsolve.parallel import largest


def sweep(penalty: Penalty, hessian: Hessian) -> None:
    """Process (17): (I + A'A) x_(k+1) = sigma(x_k) x_k + A'b - Q0 p, where sigma keeps what is within its bounds.

    That is a gradient step in the metric I + A'A, which bounds F's curvature everywhere, so it never increases F.
    """
    hessian.use(np.ones(len(penalty.values)))
    penalty.advance(hessian.solve(penalty.gradient()))


def newton_steps(penalty: Penalty, hessian: Hessian, damping: float, tolerance: float) -> Iterator[Vector]:
    """Steps until `dual_error` is within the tolerance or progress ends, and yields each direction Gd.

    Far from the minimiser C is very singular, and a plain Newton step would meet one new bound at a time. So a
    variable inside its bounds gets a weight too: the larger the nearer the bound, and the shorter the last steps.
    """
    least, idle = math.inf, 0
    for _ in range(SPARE_NEWTON_STEPS + len(penalty.values)):
        gradient = penalty.gradient()
        error = dual_error(penalty, gradient)
        least, idle = (error, 0) if error < GRADIENT_PROGRESS * least else (least, idle + (damping < LEAST_WEIGHT))
        if not error > tolerance or idle > PATIENCE:
            return
        hessian.use(damping / (damping + np.minimum(penalty.room(), MOST_ROOM)) + LEAST_WEIGHT)
        direction = hessian.solve(gradient)
        length = step_length(penalty, direction)
        if length == LONGEST_STEP:
            length = _remote_minimum(penalty, direction) or length
        penalty.advance(length * direction)
        yield direction
        factor = LESS_DAMPING if length > LONG_STEP else MORE_DAMPING if length < SHORT_STEP else 1
        damping = min(max(damping * factor, LEAST_DAMPING), MOST_DAMPING)


def _remote_minimum(penalty: Penalty, direction: Vector) -> float | None:
    """A bound of 1e13 that stands for infinity would take thousands of the longest steps."""
    length = step_length(penalty, REMOTE * direction)
    return REMOTE * length if length < LONGEST_STEP else None


def dual_error(penalty: Penalty, gradient: Vector) -> float:
    """The residual that the multipliers leave in the dual equations, beyond what rounding explains."""
    scale = penalty.q * (1 + np.abs(penalty.program.cost)) + EXCESS_SHARE * largest(penalty.excess())
    return largest(gradient / scale)


def step_length(penalty: Penalty, direction: Vector) -> float:
    """Where F is least along Gd, up to LONGEST_STEP. Its slope there is piecewise linear and rising."""
    cost = penalty.program.cost
    slope = penalty.q * (cost @ direction[: len(cost)]) + penalty.excess() @ direction
    if not slope < 0:
        return 0.0
    # A variable adds curvature before it enters its bounds and after it leaves them.
    at_lower, at_upper, squares = -penalty.over_lower / direction, -penalty.over_upper / direction, direction**2
    enters, leaves = np.minimum(at_lower, at_upper), np.maximum(at_lower, at_upper)
    curvature = squares @ ((enters > 0) | (leaves <= 0))
    times = np.concatenate([enters, leaves])
    events = np.flatnonzero((times > 0) & (times < LONGEST_STEP))
    events = events[np.argsort(times[events], kind="stable")]
    times = np.concatenate([[0], times[events], [LONGEST_STEP]])
    curvatures = np.cumsum(np.append(curvature, np.concatenate([-squares, squares])[events]))
    slopes = np.cumsum(np.append(slope, np.maximum(curvatures, 0) * np.diff(times)))
    piece = int(slopes.searchsorted(0)) - 1
    return LONGEST_STEP if piece == len(curvatures) else float(times[piece] - slopes[piece] / curvatures[piece])
