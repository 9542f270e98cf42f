"""Iterative refinement against the unshifted system, by minimal residuals.

Plain refinement stalls on the few directions that a shifted or repaired pivot distorts. Keeping each correction and
making the next one orthogonal to it (generalised conjugate residuals) removes about one such direction a step.
"""

import math
from operator import imul

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.model.arrays import Vector, add_multiple
from dlpsolve.parallel import (
    computed,
    copied,
    full,
    over,
)

STALL = 0.9  # a step that keeps this share of the residual has gained nothing
MOST_STALLS = 2  # one may only have removed a distorted direction
MOST_STEPS = 10  # they cost more than a new factorisation
DEPENDENT = 1e-8  # what orthogonalisation leaves of a correction, if less than half the digits


def solve_refined(
    system: System,
    diagonal: Vector,
    vector: Vector,
    target: float,
    steps: int = MOST_STEPS,
    weights: Vector | None = None,
) -> tuple[float, int]:
    """Solves in place for K with `diagonal` = (d_x, d_y), which may differ a little from the factored one.

    Stops when the 2-norm of the residual, times `weights`, is at most `target`. Returns it and the steps taken.
    """
    rhs = copied(vector)
    system.solve(vector)
    residual = computed(np.subtract, rhs, apply(system, diagonal, vector))
    weights = full(len(vector), 1) if weights is None else weights
    over(imul, residual, weights)
    return _minimise(system, diagonal, vector, residual, weights, target, steps)


def refine(
    system: System, diagonal: Vector, solution: Vector, rhs: Vector, product: Vector, weights: Vector, share: float
) -> None:
    """Improves a solution in place, until `share` of its weighted residual is left.

    `product` is what `system.multiply` makes of the solution.
    """
    residual = computed(
        lambda b, kx, w: (b - kx) * w, rhs, _with_diagonal(system, diagonal, solution, product), weights
    )
    target = share * math.sqrt(system.dot(residual, residual))
    _minimise(system, diagonal, solution, residual, weights, target, MOST_STEPS)


def _minimise(
    system: System, diagonal: Vector, vector: Vector, residual: Vector, weights: Vector, target: float, steps: int
) -> tuple[float, int]:
    """`residual` has been weighted."""
    norm, stalls = math.sqrt(system.dot(residual, residual)), 0
    history: list[tuple[Vector, Vector]] = []
    while norm > target and len(history) < steps and stalls < MOST_STALLS:
        correction = computed(np.divide, residual, weights)
        system.solve(correction)
        image = apply(system, diagonal, correction)
        over(imul, image, weights)
        if not _orthonormalise(system, correction, image, history):
            break
        length = system.dot(image, residual)
        add_multiple(vector, length, correction)
        add_multiple(residual, -length, image)
        norm, previous = math.sqrt(system.dot(residual, residual)), norm
        stalls += norm > STALL * previous
    return norm, len(history)


def apply(system: System, diagonal: Vector, vector: Vector) -> Vector:
    """K times a vector."""
    product = np.empty_like(vector)
    system.multiply(vector, product)
    return _with_diagonal(system, diagonal, vector, product)


def _with_diagonal(system: System, diagonal: Vector, vector: Vector, product: Vector) -> Vector:
    columns, rows = slice(system.columns), slice(system.columns, None)
    over(lambda own, d, x: np.subtract(own, d * x, out=own), product[columns], diagonal[columns], vector[columns])
    over(lambda own, d, y: np.add(own, d * y, out=own), product[rows], diagonal[rows], vector[rows])
    return product


def _orthonormalise(system: System, correction: Vector, image: Vector, history: list[tuple[Vector, Vector]]) -> bool:
    before = math.sqrt(system.dot(image, image))
    for old_correction, old_image in history:
        overlap = system.dot(old_image, image)
        add_multiple(correction, -overlap, old_correction)
        add_multiple(image, -overlap, old_image)
    norm = math.sqrt(system.dot(image, image))
    if not DEPENDENT * before < norm < math.inf:
        return False
    for vector in (correction, image):
        over(lambda own: np.divide(own, norm, out=own), vector)
    history.append((correction, image))
    return True
