"""The paper's formulas and its properties 1 to 3, on the iterates of the short step."""

from itertools import islice, pairwise

import numpy as np
import pytest

from dlpsolve import Model
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.dikin.descent import Descent
from dlpsolve.methods.dikin.parameters import Settings
from dlpsolve.model.model import gradient
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general


def papers_program(seed, curvature=0):
    """Ax = b and x >= 0, with an interior and a bounded objective."""
    rng = np.random.default_rng(seed)
    matrix, root = rng.normal(size=(5, 14)), rng.normal(size=(14, 6))
    b, c = matrix @ rng.uniform(0.5, 2, 14), matrix.T @ rng.normal(size=5) + rng.uniform(0.1, 2, 14)
    return Model(c, matrix, b, b, Q=curvature * root @ root.T)


def feasible_iterates(model, count, short=True):
    system = System.of(model.A, None if short else model.Q, general(*model.shape), Options(), Limits())
    descent = Descent(model, system, Settings(short=short))
    iterates = ((descent.point.x, now) for now in islice(descent.estimates(), 200) if now.infeasibility < 1e-12)
    found = list(islice(iterates, count))
    assert len(found) == count
    return found


@pytest.mark.parametrize("curvature", [0, 5], ids=["LP", "QP"])
@pytest.mark.parametrize("seed", range(5))
def test_properties_one_to_three(seed, curvature):
    model = papers_program(seed, curvature)
    for x, now in feasible_iterates(model, 20):
        s = now.direction[: len(x)]
        assert np.abs(model.A @ s).max() <= 1e-8 * np.abs(s).max()
        assert gradient(model, x) @ s == pytest.approx(-now.phi, rel=1e-5)
        assert (x > 0).all() and (x + s / np.sqrt(now.phi) > 0).all()


@pytest.mark.parametrize("curvature", [0, 5], ids=["LP", "QP"])
@pytest.mark.parametrize("seed", range(5))
def test_each_iterate_follows_from_the_published_formulas(seed, curvature):
    model = papers_program(seed, curvature)
    matrix, minimiser_was_shorter = model.A.toarray(), False
    for (x, now), (following, _) in pairwise(feasible_iterates(model, 15)):
        r = gradient(model, x)
        u = np.linalg.solve(matrix * x**2 @ matrix.T, matrix @ (x**2 * r))
        s, phi = x**2 * (matrix.T @ u - r), np.sum((x * (matrix.T @ u - r)) ** 2)
        length = 1 / np.sqrt(phi)
        if curvature and (minimiser := -r @ s / (s @ model.Q @ s)) < length:
            length, minimiser_was_shorter = minimiser, True
        assert now.duals == pytest.approx(u, rel=1e-6, abs=1e-8)
        assert now.phi == pytest.approx(phi, rel=1e-6)
        assert following == pytest.approx(x + length * s, rel=1e-5)
    assert minimiser_was_shorter == bool(curvature)


def test_the_long_step_goes_two_thirds_of_the_way_to_the_boundary():
    for (x, before), (following, after) in pairwise(feasible_iterates(papers_program(0), 10, short=False)):
        assert (following / x).min() == pytest.approx(1 - Settings().step_fraction, rel=1e-5)
        assert after.objective < before.objective
