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
    steps, before = _further_steps(iterate), _log_weights(iterate)
    earlier, failures = math.inf, 0
    is_large = iterate.whole_size > LARGE
    while True:
        iterate.kernel.regularise(Settings.rho, Settings.delta, 0)
        iterate.kernel.form_diagonal()
        now = _log_weights(iterate)
        evidence = now + TREND * (now - before)
        doubts = _doubts(program, evidence)
        if is_large and doubts > FEW_DOUBTS + CLEARING * earlier:
            return
        earlier = doubts
        for active in islice(_guesses(program, evidence, doubts, is_last=budget < 2), budget):
            budget, failures = budget - 1, failures + 1
            if exact := _landed(iterate, program, active):
                yield exact
        solves = iterate.system.solves
        if budget < 2 or (is_large and failures >= MOST_FAILURES) or not next(steps, None):
            return
        refinement = (iterate.system.solves - solves) // SOLVES_PER_STEP if is_large else 0
        before, budget = now, max(budget - max(refinement, 1), 1)


def _is_open(program: Program) -> Mask:
    return (np.isfinite(program.lower) | np.isfinite(program.upper)) & ~program.fixed


def _doubts(program: Program, evidence: Vector) -> float:
    return program.system.team.combine([int(np.count_nonzero((np.abs(evidence) < CLEAR) & _is_open(program)))])[0][0]


def _guesses(program: Program, evidence: Vector, doubts: float, is_last: bool) -> Iterator[Mask]:
    """The sets of active variables that are worth a landing, the likelier first."""
    active = ((evidence > 0) & _is_open(program)) | program.fixed
    if doubts <= FEW_DOUBTS or is_last:
        yield active
    if 0 < doubts <= FEW_DOUBTS // 2:
        doubt = np.where(_is_open(program), -np.abs(evidence), np.nan)
        active ^= doubt == program.system.team.combine((), [np.nanmax(doubt, initial=-np.inf)])[1][0]
        yield active


def _further_steps(iterate: Iterate) -> Iterator[object]:
    steps = Path(iterate, Settings(clips=False), STEP_TOLERANCE).follow()
    next(steps, None)
    yield from steps


def _program(iterate: Iterate) -> Program:
    """The interior method's matrix has some signs turned, and its factorisation is to be used again."""
    plain, turned = Program.of(iterate.form.model, iterate.system), np.flatnonzero(iterate.form.sign < 0)
    lower, upper = plain.lower, plain.upper
    lower[turned], upper[turned] = -upper[turned], -lower[turned]
    return Program(iterate.system, iterate.form.c, lower[iterate.form.numbering], upper[iterate.form.numbering])


def _log_weights(iterate: Iterate) -> Vector:
    logarithms = np.log(iterate.arrays.diagonal)
    logarithms[iterate.columns :] *= -1
    return logarithms


def _landed(iterate: Iterate, program: Program, active: Mask) -> tuple[Vector, Vector] | None:
    form = iterate.form
    point = np.append(
        (form.sign[: iterate.columns] * form.anchor)[form.numbering[: iterate.columns]] + iterate.x, iterate.y
    )
    values = program.expand(point)
    exact = land(program, Face(active, values - program.lower <= program.upper - values), point)
    if exact is None:
        return None
    return form.direction(exact[: program.columns]), form.multipliers(exact[program.columns :])
