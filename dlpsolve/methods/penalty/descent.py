"""Minimises F for a fixed q: the paper's section 4, then Newton steps with an exact line search."""

import math
from collections.abc import Iterator

import numpy as np

from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.program import largest
from dlpsolve.model.arrays import Vector

LEAST_WEIGHT = 1e-12  # any less, and the factorisation would lose all its digits
DAMPING_RANGE = (1e-20, 1e-2)
MOST_ROOM = 1e3
LONG_STEP, SHORT_STEP = 0.5, 0.1
LONGEST_STEP = 100.0
PATIENCE = 20  # steps that do not halve the gradient, with no damping left to take away


def sweep(penalty: Penalty, hessian: Hessian) -> None:
    """One step of process (17). I + A'A bounds F's curvature everywhere, so the full step never increases F."""
    hessian.use(np.ones(len(penalty.values)))
    penalty.advance(hessian.solve(penalty.gradient()))


def newton_steps(penalty: Penalty, hessian: Hessian, damping: float, tolerance: float) -> Iterator[Vector]:
    """Steps until `dual_error` is within the tolerance or progress ends, and yields each direction Gd.

    Far from the minimiser C is very singular, and a plain Newton step would meet one new bound at a time. So a
    variable inside its bounds gets a weight too: the larger the nearer the bound, and the shorter the last steps.
    """
    least, idle = math.inf, 0
    for _ in range(1000 + len(penalty.values)):
        gradient = penalty.gradient()
        error = dual_error(penalty, gradient)
        least, idle = (error, 0) if error < least / 2 else (least, idle + (damping < LEAST_WEIGHT))
        if not error > tolerance or idle > PATIENCE:
            return
        hessian.use(damping / (damping + np.minimum(penalty.room(), MOST_ROOM)) + LEAST_WEIGHT)
        direction = hessian.solve(gradient)
        length = step_length(penalty, direction)
        penalty.advance(length * direction)
        yield direction
        factor = 1 / 4 if length > LONG_STEP else 3 if length < SHORT_STEP else 1
        damping = min(max(damping * factor, DAMPING_RANGE[0]), DAMPING_RANGE[1])


def dual_error(penalty: Penalty, gradient: Vector) -> float:
    """The residual that the multipliers leave in the dual equations, beyond what rounding explains."""
    return largest(gradient / (penalty.q * (1 + np.abs(penalty.program.cost)) + 1e-4 * largest(penalty.excess())))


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
