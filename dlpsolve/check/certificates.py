"""The checks of a proof of infeasibility or unboundedness."""

from collections.abc import Callable

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, sense_sign

LEAST_MARGIN = 1e-13  # of the proof's value, relative to its terms
CANCELLATION = 1e-9  # a sum that must vanish may keep this share of its terms, and less when the margin is thin
DUST_LEVELS = (0.0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4)


def crossed_bounds(model: Model) -> str | None:
    """Names a row or column whose own two bounds contradict each other, which needs no multipliers."""
    for kind, names, lower, upper in (
        ("column", model.column_names, model.lower, model.upper),
        ("row", model.row_names, model.row_lower, model.row_upper),
    ):
        crossed = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
        if crossed.any():
            k = int(crossed.argmax())
            return f"{kind} {names[k]} has lower bound {lower[k]:.15g} and upper bound {upper[k]:.15g}"
    return None


def proves_infeasible(model: Model, y: Vector) -> bool:
    """Farkas: the row bounds force y'Ax above the most that the column bounds allow."""
    if crossed_bounds(model):
        return True
    if not np.isfinite(y).all():
        return False
    row_bound = np.where(y > 0, model.row_lower, np.where(y < 0, model.row_upper, 0))
    if np.isinf(row_bound).any():
        return False
    z, terms = -(model.A.T @ y), abs(model.A).T @ np.abs(y)
    bound = np.where(z > 0, model.lower, model.upper)
    absent = np.isinf(bound)
    bound[absent] = 0
    # Rounding in a sum that cancels must not be multiplied by a huge bound, in either direction.
    bound[np.abs(z) <= 4 * np.finfo(float).eps * terms] = 0
    value = y @ row_bound + z @ bound
    size = np.abs(y) @ np.abs(row_bound) + np.abs(z) @ np.abs(bound)
    return _holds(float(value), float(size), np.abs(z[absent]), terms[absent])


def proves_unbounded(model: Model, direction: Vector) -> bool:
    """The objective improves along the direction for ever, and no bound is ever met."""
    if not np.isfinite(direction).all() or _blocked(direction, model.lower, model.upper).any():
        return False
    change, terms = model.A @ direction, abs(model.A) @ np.abs(direction)
    blocked = _blocked(change, model.row_lower, model.row_upper)
    errors, terms = np.abs(change[blocked]), terms[blocked]
    if model.Q is not None:
        errors = np.concatenate([errors, np.abs(model.Q @ direction)])
        terms = np.concatenate([terms, abs(model.Q) @ np.abs(direction)])
    value = -sense_sign(model) * float(model.c @ direction)
    return _holds(value, float(np.abs(model.c) @ np.abs(direction)), errors, terms)


def cleaned_multipliers(model: Model, y: Vector) -> Vector | None:
    """A proof of infeasibility made from approximate multipliers by dropping their dust, if there is one."""
    usable = np.isfinite(np.where(y > 0, model.row_lower, model.row_upper))
    return _without_dust(np.where(usable, y, 0), lambda ray: proves_infeasible(model, ray))


def cleaned_direction(model: Model, direction: Vector) -> Vector | None:
    """A proof of unboundedness made from an approximate direction by dropping its dust, if there is one."""
    direction = np.where(_blocked(direction, model.lower, model.upper), 0, direction)
    return _without_dust(direction, lambda ray: proves_unbounded(model, ray))


def _without_dust(ray: Vector, proves: Callable[[Vector], bool]) -> Vector | None:
    largest = np.abs(ray).max(initial=0)
    if not 0 < largest < np.inf:
        return None
    ray, tried = np.ldexp(ray, -np.frexp(largest)[1]), -1
    for level in reversed(DUST_LEVELS):
        candidate = np.where(np.abs(ray) > level, ray, 0)
        if tried != (tried := int(np.count_nonzero(candidate))) and proves(candidate):
            return candidate
    return None


def _blocked(change: Vector, lower: Vector, upper: Vector) -> np.ndarray:
    return ((change < 0) & np.isfinite(lower)) | ((change > 0) & np.isfinite(upper))


def _holds(value: float, size: float, errors: Vector, terms: Vector) -> bool:
    """Every sum that must vanish cancels by itself. One that is merely small next to the others proves nothing:
    with growing dynamics, a solution can be large enough to make it count."""
    if not value > LEAST_MARGIN * size:
        return False
    allowed = max(min(CANCELLATION, 1e-3 * value / size), 4 * np.finfo(float).eps)
    return bool((errors <= allowed * terms).all())
