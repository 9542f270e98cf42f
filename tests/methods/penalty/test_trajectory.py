"""The paper's claims about F and its trajectory, against a dense statement of F."""

import numpy as np
import pytest

from dlpsolve import Model
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.penalty.descent import newton_steps, step_length, sweep
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.program import Program
from dlpsolve.methods.penalty.segment import Segment
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general
from tests.support.oracle import highs_answer
from tests.support.random_models import bounds_around

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # `solve` silences divisions by zero likewise


def boxed_model(seed):
    """Feasible and bounded. Odd seeds have integer data, and so ties."""
    rng = np.random.default_rng(seed)
    matrix, cost = 2 * rng.standard_normal((8, 14)) * (rng.random((8, 14)) < 0.4), 2 * rng.standard_normal(14)
    if seed % 2:
        matrix, cost = matrix.round(), cost.round()
    return Model(cost, matrix, *bounds_around(rng, matrix @ np.ones(14)), 0, rng.integers(1, 4, 14))


def start(model, q):
    program = Program.of(model, System.of(model.A, None, general(*model.shape), Options(), Limits()))
    return Penalty(program, q), Hessian(program)


def value_and_gradient(model, q, x):
    columns = x - np.clip(x, model.lower, model.upper)
    rows = model.A @ x - np.clip(model.A @ x, model.row_lower, model.row_upper)
    return q * model.c @ x + (columns @ columns + rows @ rows) / 2, q * model.c + columns + model.A.T @ rows


@pytest.mark.parametrize("seed", range(10))
def test_process_17_never_increases_f(seed):
    model = boxed_model(seed)
    penalty, hessian = start(model, 0.5)
    values = []
    for _ in range(60):
        values.append(value_and_gradient(model, 0.5, penalty.x)[0])
        sweep(penalty, hessian)
    assert np.diff(values).max() <= 1e-12
    assert values[-1] < values[0]


def test_a_sweep_is_formula_17_in_standard_form():
    rng = np.random.default_rng(0)
    matrix, b, cost = rng.standard_normal((3, 7)), rng.standard_normal(3), rng.random(7)
    penalty, hessian = start(Model(cost, matrix, b, b), 0.3)
    for _ in range(5):
        expected = np.linalg.solve(np.eye(7) + matrix.T @ matrix, np.maximum(penalty.x, 0) + matrix.T @ b - 0.3 * cost)
        sweep(penalty, hessian)
        np.testing.assert_allclose(penalty.x, expected, atol=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_the_line_search_is_exact(seed):
    model = boxed_model(seed)
    penalty, hessian = start(model, 0.5)
    sweep(penalty, hessian)
    direction = -penalty.gradient()
    length = step_length(penalty, np.append(direction, model.A @ direction))
    assert length > 0
    assert value_and_gradient(model, 0.5, penalty.x + length * direction)[1] @ direction == pytest.approx(0, abs=1e-11)


@pytest.mark.parametrize("seed", range(20))
def test_points_between_corners_minimise_f_and_the_last_segment_ends_at_the_optimum(seed):
    model = boxed_model(seed)
    penalty, hessian = start(model, 10.0)
    for _ in newton_steps(penalty, hessian, 1e-2, 1e-12):
        pass
    segment, corners = Segment(penalty, hessian, penalty.violated()), 0
    while True:
        for share in np.linspace(0, segment.shares.min(initial=1), 4):
            x = penalty.x + share * segment.move[:14]
            np.testing.assert_allclose(value_and_gradient(model, (1 - share) * penalty.q, x)[1], 0, atol=1e-8)
        if not len(segment.crossing) or corners > 200:
            break
        segment, corners = segment.turn()[1], corners + 1
    assert 0 < corners <= 200
    assert model.c @ segment.end[:14] == pytest.approx(highs_answer(model)[1], abs=1e-8)


def test_a_corner_costs_an_update_and_no_factorisation(monkeypatch):
    penalty, hessian = start(boxed_model(0), 10.0)
    list(newton_steps(penalty, hessian, 1e-2, 1e-12))
    segment = Segment(penalty, hessian, penalty.violated())
    monkeypatch.setattr(System, "factor", lambda *_: pytest.fail("factored afresh"))
    for _ in range(3):
        before = penalty.q
        segment = segment.turn()[1]
        assert penalty.q < before
