"""The checks of a proof of infeasibility or unboundedness.

Both are weights whose value is positive while some weighted sums vanish:

    infeasible   y on the rows      y'b + z'l > 0 for z = -A'y     z_j = 0 where column j lacks the bound
    unbounded    d on the columns   -c'd > 0                       Qd = 0, and (Ad)_i = 0 where it would meet a bound

In floating point the sums only nearly vanish, so the value must be shown not to come from what is left of them.
round_off.py has the further rule for entries that stand for zero. It is about the model as read, so the cleaned
candidates, which a method makes on its own form of the model, are not yet held to it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy.sparse as sp

from dlpsolve.check import _residuals
from dlpsolve.check.round_off import without_round_off
from dlpsolve.check.sums import column_units, cost_unit, row_units, sums_of
from dlpsolve.model.arrays import Mask, Sparse, Vector
from dlpsolve.model.model import Model, sense_sign
from dlpsolve.parallel import (
    computed,
    entrywise,
    largest,
    over,
)
from dlpsolve.runtime.options import Options

EPSILON = float(np.finfo(float).eps)
EXACT = 4 * EPSILON  # a sum that keeps no more of its terms has vanished as well as it can
LEAST_MARGIN = 1e-14  # of the proof's value, relative to its terms: beyond their rounding, and that of the data
CANCELLATION = 1e-9  # a sum that must vanish may keep this share of its terms, and less when the margin is thin
CLEARANCE = 1e3  # what a proof relies on must be this many times what its sums leave
# As shares of the tolerance, what is round-off where zero was meant, such as 0.1 + 0.2 - 0.3:
BOUND_ROUND_OFF, COST_ROUND_OFF = 1e-4, 1e-6
# Of the largest weight. Where a method's noise ends is not known, so each level is tried, the sparsest proof first.
DUST_LEVELS = (0.0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4)


def resolution(tolerance: float) -> float:
    """The violation, in units, that a proof must exceed. A looser tolerance does not make a clear proof untrue."""
    return min(tolerance, Options.tolerance)


def _least_contradiction(size: Vector | float, units: Vector | float, tolerance: float) -> Vector:
    """What bounds of this size must contradict each other by: the tolerance, in units or else relative to them.

    So 1e-9 <= x <= 0 is infeasible, like any model written in small numbers, but 1 + 1e-9 <= x <= 1 is not.
    """
    return LEAST_MARGIN * size + resolution(tolerance) * np.clip(size, BOUND_ROUND_OFF * units, units)


def crossed_bounds(model: Model, tolerance: float = 0.0) -> str | None:
    """Names a row or column whose own two bounds contradict each other, which needs no multipliers."""
    for kind, names, lower, upper in (
        ("column", model.column_names, model.lower, model.upper),
        ("row", model.row_names, model.row_lower, model.row_upper),
    ):
        if not any(over(lambda low, high: ((low > high) | (low == np.inf) | (high == -np.inf)).any(), lower, upper)):
            continue
        impossible, crossed = (lower == np.inf) | (upper == -np.inf), lower > upper
        if crossed.any():
            rows, columns = sums_of(model.A)
            units = row_units(rows) if kind == "row" else column_units(columns)
            with np.errstate(invalid="ignore"):
                crossed &= lower - upper > _least_contradiction(np.abs(lower), units, tolerance)
        if (crossed := crossed | impossible).any():
            k = int(crossed.argmax())
            return f"{kind} {names[k]} has lower bound {lower[k]:.15g} and upper bound {upper[k]:.15g}"
    return None


def proves_infeasible(model: Model, y: Vector, tolerance: float = 0.0) -> bool:
    """Farkas: the row bounds force y'Ax above the most that the column bounds allow, and by more than the tolerance."""
    if crossed_bounds(model, tolerance):
        return True
    if not _is_farkas_proof(model, y, tolerance):
        return False
    if (meant := without_round_off(model)) is None or _is_farkas_proof(meant, y, tolerance):
        return True
    exact = _made_exact(model.A.T, y, np.isfinite(model.lower), np.isfinite(model.upper))
    return exact is not None and _is_farkas_proof(model, exact, tolerance)


def _leaks(model: Model, y: Vector, dust: float = 0.0) -> bool:
    return _residuals.leaks(model, np.ascontiguousarray(y, float), dust, CANCELLATION)


def _is_farkas_proof(model: Model, y: Vector, tolerance: float) -> bool:
    if len(y) == model.shape[0] and _leaks(model, y):
        return False  # as below, but the duals of an ordinary optimum show it within a few columns
    row_bound = np.where(y > 0, model.row_lower, np.where(y < 0, model.row_upper, 0))
    if not (np.isfinite(y).all() and np.isfinite(row_bound).all()):
        return False
    rows, columns = sums_of(model.A, y=y)
    z, terms = -columns.total, columns.terms
    bound = np.where(z > 0, model.lower, model.upper)
    absent = np.isinf(bound)
    leftover = _leftover(z[absent], terms[absent])
    if not leftover <= CANCELLATION:
        return False
    vanishing = np.abs(z) <= CLEARANCE * leftover * terms
    # A huge bound must not turn what is left of a sum into a gain, or its mere rounding into a loss.
    bound[absent] = 0
    bound[(vanishing & (z * bound > 0)) | (np.abs(z) <= EXACT * terms)] = 0
    size = float(np.abs(y) @ np.abs(row_bound) + np.abs(z) @ np.abs(bound))
    units = np.abs(y) @ row_units(rows) + np.abs(z) @ column_units(columns)
    margin = _least_contradiction(size, units, tolerance) + EXACT * (terms @ np.abs(bound))
    proof = _Proof(lambda y: float(y @ row_bound - (model.A.T @ y) @ bound), size, float(margin), leftover)
    return proof.holds(y, model.A.T, terms, vanishing)


def proves_unbounded(model: Model, direction: Vector, tolerance: float = 0.0) -> bool:
    """The objective improves along the direction for ever, and no bound is ever met."""
    if not _is_ray(model, direction, tolerance):
        return False
    if (meant := without_round_off(model)) is None or _is_ray(meant, direction, tolerance):
        return True
    return is_exact_ray(model, direction, tolerance)


def is_exact_ray(model: Model, direction: Vector, tolerance: float) -> bool:
    """Whether the model as written has a ray near this direction, in rational arithmetic."""
    never = np.zeros(0 if model.Q is None else len(direction), bool)
    may_fall, may_rise = (np.append(np.isinf(bound), never) for bound in (model.row_lower, model.row_upper))
    exact = _made_exact(ray_matrix(model), direction, may_fall, may_rise)
    return exact is not None and _is_ray(model, exact, tolerance)


def ray_matrix(model: Model) -> Sparse:
    """The sums that restrict a direction: the rows, and then those of Q."""
    return model.A if model.Q is None else sp.vstack([model.A, model.Q])


def _is_ray(model: Model, direction: Vector, tolerance: float = 0.0) -> bool:
    if not np.isfinite(direction).all() or _blocked(direction, model.lower, model.upper).any():
        return False
    rows, columns = sums_of(model.A, direction)
    change, terms = rows.total, rows.terms
    blocked = _blocked(change, model.row_lower, model.row_upper)
    limited = np.isfinite(model.row_lower) | np.isfinite(model.row_upper)
    if model.Q is not None:
        bending, every = sums_of(model.Q, direction)[0], np.ones(len(direction), bool)
        change, terms = np.append(change, bending.total), np.append(terms, bending.terms)
        blocked, limited = np.append(blocked, every), np.append(limited, every)
    leftover = _leftover(change[blocked], terms[blocked])
    if not leftover <= CANCELLATION:
        return False
    size = float(np.abs(model.c) @ np.abs(direction))
    units = cost_unit(model) * float(np.abs(direction) @ row_units(columns))
    margin = LEAST_MARGIN * size + COST_ROUND_OFF * resolution(tolerance) * units
    proof = _Proof(lambda d: -sense_sign(model) * float(model.c @ d), size, margin, leftover)
    return proof.holds(direction, ray_matrix(model), terms, limited & (np.abs(change) <= CLEARANCE * leftover * terms))


def cleaned_multipliers(model: Model, y: Vector, tolerance: float = 0.0) -> Vector | None:
    """A proof of infeasibility made from approximate multipliers by dropping their dust, if there is one."""
    usable = _with_a_bound(y, model.row_lower, model.row_upper)
    return _without_dust(usable, lambda ray: _is_farkas_proof(model, ray, tolerance), partial(_leaks, model))


@entrywise
def _with_a_bound(y: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.where(np.isfinite(np.where(y > 0, lower, upper)), y, 0)


def cleaned_direction(model: Model, direction: Vector) -> Vector | None:
    """A proof of unboundedness made from an approximate direction by dropping its dust, if there is one."""
    direction = np.where(_blocked(direction, model.lower, model.upper), 0, direction)
    return _without_dust(direction, lambda ray: _is_ray(model, ray))


def _without_dust(
    ray: Vector, proves: Callable[[Vector], bool], fails: Callable[[Vector, float], bool] = lambda ray, level: False
) -> Vector | None:
    """`fails` may rule a level out before its candidate is made."""
    if not 0 < (peak := largest(ray)) < np.inf:
        return None
    ray, tried = computed(lambda own: np.ldexp(own, -np.frexp(peak)[1]), ray), -1
    for level in reversed(DUST_LEVELS):
        if fails(ray, level):
            continue
        candidate = np.where(np.abs(ray) > level, ray, 0)
        if tried != (tried := int(np.count_nonzero(candidate))) and proves(candidate):
            return candidate
    return None


def _made_exact(matrix: Sparse, weights: Vector, may_fall: Mask, may_rise: Mask) -> Vector | None:
    from dlpsolve.check.rational import TooDear, exactly

    try:
        return exactly(matrix, weights, may_fall, may_rise).weights
    except TooDear:
        return None


def _blocked(change: Vector, lower: Vector, upper: Vector) -> Mask:
    return ((change < 0) & np.isfinite(lower)) | ((change > 0) & np.isfinite(upper))


def _leftover(sums: Vector, terms: Vector) -> float:
    """The largest share of its own terms that a sum keeps. One that is merely small next to the others proves
    nothing: with growing dynamics, a solution can be large enough to make it count."""
    with np.errstate(invalid="ignore"):
        return float((np.abs(sums) / np.where(terms > 0, terms, 1)).max(initial=EPSILON))


@dataclass(frozen=True)
class _Proof:
    value: Callable[[Vector], float]  # of some weights
    size: float  # of the value's terms
    margin: float  # that the value must exceed
    leftover: float

    def holds(self, weights: Vector, matrix: Sparse, terms: Vector, vanishing: Mask) -> bool:
        """The sums are `matrix @ weights`."""
        if not self._suffices(self.value(weights)):
            return False
        hidden = _hidden_weights(weights, matrix, CLEARANCE * self.leftover * terms, vanishing)
        return not hidden.any() or self._suffices(self.value(np.where(hidden, 0, weights)))

    def _suffices(self, value: float) -> bool:
        return value > self.margin and self.leftover <= max(value / self.size / CLEARANCE, EXACT)


def _hidden_weights(weights: Vector, matrix: Sparse, noise: Vector, vanishing: Mask) -> Mask:
    """The weights whose own terms do not cancel, but are lost in the noise of much larger ones that do.

    Optimal duals plus 1e10 times a pair of rows that cancel look like a proof, whose value is the optimum's. So the
    weights are split into groups, joined by the terms that stand out of a sum's noise. A group that puts a term into
    another group's vanishing sum is no proof by itself, and its value does not count.
    """
    entries, count = matrix.tocoo(), len(weights)
    sums, lines = entries.coords
    magnitude = np.abs(entries.data * weights[lines])
    clear = magnitude > noise[sums]
    lost = ~clear & (magnitude > 0) & vanishing[sums]
    hidden = np.zeros(count, bool)
    if lost.any():
        from scipy.sparse.csgraph import connected_components

        nodes = count + len(noise)
        links = sp.coo_array((magnitude[clear], (lines[clear], count + sums[clear])), shape=(nodes, nodes))
        group = connected_components(links, directed=False)[1]
        source, target = group[lines[lost]], group[count + sums[lost]]
        hidden = np.isin(group[:count], source[source != target])
    return hidden
