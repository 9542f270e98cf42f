"""Minimises F for a fixed q: the paper's section 4, then Newton steps with an exact line search."""

import math
from collections.abc import Iterator

import numpy as np

from dlpsolve.core.arrays import Vector
from dlpsolve.methods.penalty.function import Hessian, Penalty

import os
def P(n,d): return float(os.environ.get(n,d))
LEAST_DAMPING = P("LD",1e-12)
MOST_DAMPING = 1e-2
STATIONARY = P("ST",1e-10)  # the gradient, as a share of its terms
LONGEST_STEP = P("LS",100.0)
PATIENCE = 30  # steps that bring nothing, with the least damping


def sweep(penalty: Penalty, hessian: Hessian) -> None:
    """One step of process (17). I + A'A bounds F's curvature everywhere, so that the full step never increases F."""
    hessian.use(np.ones(len(penalty.values), bool), 0.0)
    penalty.advance(hessian.solve(penalty.gradient()))


def newton_steps(penalty: Penalty, hessian: Hessian, damping: float) -> Iterator[Vector]:
    """Steps to the minimiser, and yields each direction Gd.

    Far from it C is very singular, and an undamped step would meet one new bound at a time. So the damping falls
    while steps are long and rises while they are short.
    """
    least, idle, violated = math.inf, 0, penalty.violated()
    while idle < PATIENCE:
        gradient = penalty.gradient()
        error = _relative_size(penalty, gradient)
        if not error > STATIONARY:
            return
        hessian.use(violated, damping)
        direction = hessian.solve(gradient)
        length = step_length(penalty, direction, float(gradient @ direction[: len(gradient)]))
        penalty.advance(length * direction)
        yield direction
        before, violated = violated, penalty.violated()
        if error < least / 2:
            least, idle = error, 0
        elif damping == LEAST_DAMPING and (error < 1e3 * STATIONARY or (before == violated).all()):
            idle += 1
        if length > P("UP",0.5):
            damping = max(damping / P("DF",10), LEAST_DAMPING)
        elif length < P("DN",0.01):
            damping = min(damping * P("UF",3), MOST_DAMPING)


def _relative_size(penalty: Penalty, gradient: Vector) -> float:
    scale = penalty.q * (1 + np.abs(penalty.program.cost)) + 1e-4 * np.abs(penalty.excess()).max(initial=0)
    return float((np.abs(gradient) / scale).max(initial=0))


def step_length(penalty: Penalty, direction: Vector, slope: float) -> float:
    """Where F is least along a direction, up to LONGEST_STEP. Its slope there is piecewise linear and rising."""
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
