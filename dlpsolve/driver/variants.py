"""The model within a box, and the model seen from another origin.

With x = x0 + d the model in d has bounds l - x0, row bounds b - A x0 and costs c + Q x0. These are computed in twice
the precision, so the large numbers cancel once and exactly, and the same methods see in d what they could not in x.
This is one round of iterative refinement for LPs.
"""

import numpy as np

from dlpsolve.check.sums import accurate_objective, sums_of, twofold_product
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.outcome import Outcome

FAR = 2.0**9  # units; a smaller value loses no digits that matter, and stays where it is
BOX = 1e3  # times the furthest that a bound forces from the origin; a point as many boxes out may have drifted


def box_radius(model: Model) -> float:
    forced = np.append(np.clip(0, model.lower, model.upper), np.clip(0, model.row_lower, model.row_upper))
    return BOX * (1 + float(np.abs(forced).max(initial=0)))


def has_drifted(model: Model, outcome: Outcome) -> bool:
    return outcome.x is not None and bool(np.abs(outcome.x).max(initial=0) > BOX * box_radius(model))


def centre_near(model: Model, x: Vector | None, otherwise: Vector) -> Vector:
    if x is None or not np.isfinite(x).all():
        return otherwise
    unit = np.ldexp(1.0, -np.frexp(sums_of(model.A)[1].norm)[1])  # in whole ones, so that no bound becomes dust
    return np.where(np.abs(x) < FAR * unit, 0, np.round(x / unit) * unit)


def translated(model: Model, centre: Vector) -> Model:
    high, low = twofold_product(model.A, centre)
    cost = model.c
    if model.Q is not None:
        slope, rest = twofold_product(model.Q, centre)
        cost = (cost + slope) + rest
    return changed(
        model,
        c=cost,
        offset=accurate_objective(model, centre),
        row_lower=(model.row_lower - high) - low,
        row_upper=(model.row_upper - high) - low,
        lower=model.lower - centre,
        upper=model.upper - centre,
    )
