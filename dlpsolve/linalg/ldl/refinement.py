"""Iterative refinement against the unshifted system, by minimal residuals.

Plain refinement stalls on the few directions that a shifted or repaired pivot distorts. Keeping each correction and
making the next one orthogonal to it (generalised conjugate residuals) removes about one such direction a step.
"""

import math

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.model.arrays import Vector
from dlpsolve.parallel import add_product, computed, copied, full, multiply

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
    rhs, weights = copied(vector), full(len(vector), 1) if weights is None else weights
    system.solve(vector)
    residual = _weighted(rhs, apply(system, diagonal, vector), weights)
    return _minimise(system, diagonal, vector, residual, weights, target, steps)


def refine(
    system: System, diagonal: Vector, solution: Vector, rhs: Vector, product: Vector, weights: Vector, share: float
) -> None:
    """Improves a solution in place, until `share` of its weighted residual is left.

    `product` is what `system.multiply` makes of the solution.
    """
    residual = _weighted(copied(rhs), _with_diagonal(system, diagonal, solution, product), weights)
    target = share * math.sqrt(system.dot(residual, residual))
    _minimise(system, diagonal, solution, residual, weights, target, MOST_STEPS)


def _weighted(rhs: Vector, image: Vector, weights: Vector) -> Vector:
    """The residual, in place of `rhs`."""
    add_product(rhs, -1, image)
    return multiply(rhs, weights, out=rhs)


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
        multiply(image, weights, out=image)
        if not _orthonormalise(system, correction, image, history):
            break
        length = system.dot(image, residual)
        add_product(vector, length, correction)
        add_product(residual, -length, image)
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
    add_product(product[columns], -1, diagonal[columns], vector[columns])
    add_product(product[rows], 1, diagonal[rows], vector[rows])
    return product


def _orthonormalise(system: System, correction: Vector, image: Vector, history: list[tuple[Vector, Vector]]) -> bool:
    before = math.sqrt(system.dot(image, image))
    for old_correction, old_image in history:
        overlap = system.dot(old_image, image)
        add_product(correction, -overlap, old_correction)
        add_product(image, -overlap, old_image)
    norm = math.sqrt(system.dot(image, image))
    if not DEPENDENT * before < norm < math.inf:
        return False
    for vector in (correction, image):
        multiply(vector, 1 / norm, out=vector)
    history.append((correction, image))
    return True
