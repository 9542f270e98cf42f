"""From an interior optimum to the last segment: which bounds are active, and further steps until that is clear.

A variable's weight is its multiplier over its distance from the bound. It tends to infinity if the bound is active
and to zero if not, so both its size and its change over the last step are evidence.
"""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.interior.parameters import Settings
from dlpsolve.methods.interior.path import Path
from dlpsolve.methods.penalty.landing import Face, land
from dlpsolve.methods.penalty.program import Program
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.parallel import (
    computed,
    entrywise,
    joined,
    multiply,
    over,
    take,
)

TREND = 2  # a weight is judged as it would be after this many more steps like the last
CLEAR = 5.0  # and is in doubt if its logarithm is then still below this
FEW_DOUBTS = 4  # with more, a landing would most likely be wasted
CLEARING = 0.7  # many doubts must fall to this share in a step, or they will outlast the budget
MOST_FAILURES = 2  # of landings on a large model; by then the trouble is not the guess
SOLVES_PER_STEP, LARGE = 4, 50_000  # with so many unknowns, a step that needs more solves is charged for them
STEP_TOLERANCE = 1e-10  # the accuracy that the further steps are solved for


def exact_points(iterate: Iterate, budget: int) -> Iterator[tuple[Vector, Vector]]:
    """Yields exact optima (x, y) of the iterate's model, within `budget` interior steps and landings in all."""
    program = _program(iterate)
    is_open = _is_open(program.lower, program.upper)
    steps, before = _further_steps(iterate), _log_weights(iterate)
    earlier, failures = math.inf, 0
    is_large = iterate.whole_size > LARGE
    while True:
        iterate.kernel.regularise(Settings.rho, Settings.delta, 0)
        iterate.kernel.form_diagonal()
        now = _log_weights(iterate)
        evidence = computed(lambda now, before: now + TREND * (now - before), now, before)
        doubts = iterate.team.combine([sum(over(_doubts, evidence, is_open))])[0][0]
        if is_large and doubts > FEW_DOUBTS + CLEARING * earlier:
            return
        earlier = doubts
        for active in islice(_guesses(program, is_open, evidence, doubts, is_last=budget < 2), budget):
            budget, failures = budget - 1, failures + 1
            if exact := _landed(iterate, program, active):
                yield exact
        solves = iterate.system.solves
        if budget < 2 or (is_large and failures >= MOST_FAILURES) or not next(steps, None):
            return
        refinement = (iterate.system.solves - solves) // SOLVES_PER_STEP if is_large else 0
        before, budget = now, max(budget - max(refinement, 1), 1)


@entrywise
def _is_open(lower: Vector, upper: Vector) -> Mask:
    return (lower < upper) & (np.isfinite(lower) | np.isfinite(upper))


def _doubts(evidence: Vector, is_open: Mask) -> int:
    return int(np.count_nonzero((np.abs(evidence) < CLEAR) & is_open))


def _guesses(program: Program, is_open: Mask, evidence: Vector, doubts: float, is_last: bool) -> Iterator[Mask]:
    """The sets of active variables that are worth a landing, the likelier first."""
    if doubts > FEW_DOUBTS and not is_last:
        return
    active = computed(lambda weight, is_open, fixed: ((weight > 0) & is_open) | fixed, evidence, is_open, program.fixed)
    yield active
    if 0 < doubts <= FEW_DOUBTS // 2:
        doubt = np.where(is_open, -np.abs(evidence), np.nan)
        active ^= doubt == program.system.team.combine((), [np.nanmax(doubt, initial=-np.inf)])[1][0]
        yield active


def _further_steps(iterate: Iterate) -> Iterator[object]:
    steps = Path(iterate, Settings(clips=False), STEP_TOLERANCE).follow()
    next(steps, None)
    yield from steps


def _program(iterate: Iterate) -> Program:
    """The interior method's matrix has some signs turned, and its factorisation is to be used again."""
    form, plain = iterate.form, Program.of(iterate.form.model, iterate.system)
    over(_turn, plain.lower, plain.upper, form.sign)
    return Program(iterate.system, form.c, take(plain.lower, form.numbering), take(plain.upper, form.numbering))


def _turn(lower: Vector, upper: Vector, sign: np.ndarray) -> None:
    turned = np.flatnonzero(sign < 0)
    lower[turned], upper[turned] = -upper[turned], -lower[turned]


def _log_weights(iterate: Iterate) -> Vector:
    logarithms = computed(np.log, iterate.arrays.diagonal)
    multiply(logarithms[iterate.columns :], -1, out=logarithms[iterate.columns :])
    return logarithms


def _landed(iterate: Iterate, program: Program, active: Mask) -> tuple[Vector, Vector] | None:
    form = iterate.form
    anchor = take(computed(np.multiply, form.sign[: iterate.columns], form.anchor), form.numbering[: iterate.columns])
    point = joined([computed(np.add, anchor, iterate.x), iterate.y])
    at_lower = computed(lambda v, low, high: v - low <= high - v, program.expand(point), program.lower, program.upper)
    exact = land(program, Face(active, at_lower), point)
    if exact is None:
        return None
    return form.direction(exact[: program.columns]), form.multipliers(exact[program.columns :])
