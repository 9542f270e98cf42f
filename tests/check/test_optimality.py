"""The check passes true answers and refuses the ways in which a false one can look true."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.check.certificates import cleaned_multipliers
from dlpsolve.check.optimality import Evaluation, error_of, residuals
from dlpsolve.check.sums import accurate_objective
from dlpsolve.check.verdict import has_diverged
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status

INF, PERIODS = np.inf, 40
DOUBLING = sp.eye_array(PERIODS, PERIODS + 1, k=1) - 2 * sp.eye_array(PERIODS, PERIODS + 1)
LAST, FIRST = np.eye(PERIODS + 1)[[-1, 0]]
TWIN_ROWS = [[1, -1], [1, -1]]


def claim(status, x=None, y=None, ray=None):
    return Outcome(status, *(None if vector is None else np.array(vector, float) for vector in (x, y, ray)))


FALSE_CLAIMS = {
    "growth outruns a small multiplier": (
        Model(0 * LAST, DOUBLING, 0, INF, FIRST),
        claim(Status.INFEASIBLE, ray=0.5 ** np.arange(PERIODS)),
    ),
    "a ray starts from a small violation": (
        Model(-LAST, DOUBLING, -INF, 0, 0, np.where(FIRST, 1, INF)),
        claim(Status.UNBOUNDED, 0 * LAST, ray=np.append(0, 2.0 ** np.arange(1 - PERIODS, 1))),
    ),
    "huge values hide a violation": (
        Model([-1, -1], TWIN_ROWS, [1, -INF], [INF, 0]),
        claim(Status.UNBOUNDED, [1e12, 1e12], ray=[1, 1]),
    ),
    "huge bounds hide a violation": (
        Model([-1, 0], TWIN_ROWS, [1, -INF], [INF, 0.999], 0, 1e10),
        claim(Status.OPTIMAL, [1e10, 1e10 - 1], [0, 0]),
    ),
    "huge duals hide a cost": (Model([-1, 0], TWIN_ROWS, 0, 0), claim(Status.OPTIMAL, [0, 0], [1e12, -1e12])),
    "a bound is violated in small units": (Model([0], [[1e9]], -INF, -1), claim(Status.OPTIMAL, [-1e-9], [0])),
    "a cost is in small units": (Model([-1e-9, 1], [[1e-9, 1]], 1, INF, [0, 1]), claim(Status.OPTIMAL, [0, 1], [0])),
    "the dual has the other sense's sign": (
        Model([3], [[1]], -INF, 2, sense="maximize"),
        claim(Status.OPTIMAL, [2], [-3]),
    ),
    "one large bound excuses another row": (
        Model([1, 0], [*TWIN_ROWS, [1, 0]], [1, -INF, 1e9], [INF, 0.99, INF]),
        claim(Status.OPTIMAL, [1e9, 1e9 - 0.995], [0, 0, 1]),
    ),
    "one large cost excuses another column": (
        Model([-0.005, 0, 1e9], [[1, -1, 0], [1, -1, 0]], 0, 0),
        claim(Status.OPTIMAL, [0, 0, 0], [1e9, -1e9]),
    ),
    "a ray starts where rounding hides a violation": (
        Model([-1, -1], TWIN_ROWS, [1, -INF], [INF, 0]),
        claim(Status.UNBOUNDED, [1e15, 1e15], ray=[1, 1]),
    ),
    "round-off is taken for a contradiction": (
        Model([1], [[-1]], 0.1 + 0.2 - 0.3, INF),
        claim(Status.INFEASIBLE, ray=[1]),
    ),
    "optimal duals hide behind rows that cancel": (
        Model([1, 0], [*TWIN_ROWS, [1, 0]], [1, -INF, 1e11], [INF, 1, INF]),
        claim(Status.INFEASIBLE, ray=[1, -1 - 1e-10, 1e-10]),
    ),
    "the same, through a chain of rows": (
        Model([0, 0, 1], [[1, -1, 0], [1, -1, 0], [1, 0, -1], [0, 0, 1]], [1, -INF, 0, 1e11], [INF, 1, INF, INF]),
        claim(Status.INFEASIBLE, ray=[1, -1 - 1e-10, 1e-10, 1e-10]),
    ),
    "the same, through a column's bound": (
        Model([1, 0], TWIN_ROWS, [1, -INF], [INF, 1], [1e11, 0]),
        claim(Status.INFEASIBLE, ray=[1, -1 - 1e-10]),
    ),
    "a bounded gain hides behind a ray that gains nothing": (
        Model([0, 0, -1], [[1, -1, 1], [1, -1, 0]], [-INF, 0], [1, INF]),
        claim(Status.UNBOUNDED, [0, 0, 0], ray=[1, 1, 1e-10]),
    ),
    "a value is not a number": (Model([0], [[1]], -INF, 2), claim(Status.OPTIMAL, [np.nan], [0])),
}


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_a_false_claim_fails(name):
    assert error_of(*FALSE_CLAIMS[name]) > 1e-8


@pytest.mark.parametrize(
    ("model", "outcome"),
    [
        (Model([3], [[1]], -INF, 2, sense="maximize"), claim(Status.OPTIMAL, [2], [3])),
        (Model([-2], Q=[[2]]), claim(Status.OPTIMAL, [1], [])),
        (Model([0, 0], TWIN_ROWS, [1, -INF], [INF, 0]), claim(Status.INFEASIBLE, ray=[1, -1])),
        (Model([-1, 0], TWIN_ROWS, 0, 0), claim(Status.UNBOUNDED, [0, 0], ray=[1, 1])),
    ],
)
def test_a_true_claim_has_no_error(model, outcome):
    assert error_of(model, outcome) == 0


def test_residuals_are_as_documented():
    found = residuals(Model([2], [[1]], 4), np.array([3.0]), np.array([1.0]))
    assert found.primal == pytest.approx(1 / (1 + 4 + 0.003), rel=1e-5)
    assert (found.dual, found.gap) == pytest.approx((1 / (1 + 2 + 0.001), (1 + 3) / (1 + 6)), rel=1e-5)


def test_a_rows_residual_does_not_depend_on_other_rows():
    alone = Model([0, 0], [[1, -1]], 1)
    beside = Model([0, 0, 0], [[1, -1, 0], [0, 0, 1]], [1, 1e15])
    first = residuals(alone, np.array([1e9, 1e9 - 0.99]), np.zeros(1)).primal
    assert first == residuals(beside, np.array([1e9, 1e9 - 0.99, 1e15]), np.zeros(2)).primal
    assert first == pytest.approx((0.01 - 1e-15 * 2**0.5 * 2e9) / (1 + 1 + 100), rel=1e-4)


def test_the_objective_is_free_of_cancellation():
    hedge = Model([0, 0], Q=[[4, -6], [-6, 9]])
    assert accurate_objective(hedge, np.array([3e9 + 0.5, 2e9])) == 0.5
    assert accurate_objective(Model([0.1, 0.1], offset=-2e10), np.array([1e11, 1e11])) == pytest.approx(
        float(Fraction(0.1) * 2 * 10**11 - 2 * 10**10), rel=1e-12
    )


def test_dust_is_dropped_from_multipliers():
    model = Model([0, 0, 0], [[1, -1, 0], [1, -1, 0], [0, 0, 1]], [1, -INF, 0], [INF, 0, INF])
    assert list(cleaned_multipliers(model, np.array([8, -8, 1e-9]))) == [0.5, -0.5, 0]


@pytest.mark.parametrize(("slope", "expected"), [(0, False), (-5e-7, True)])
def test_a_point_far_out_on_a_gentle_slope_has_diverged(slope, expected):
    """Its residuals pass either way, since the rounding of Qx is 3e-6."""
    point = Evaluation(Model([slope, 0], lower=-INF, Q=[[1, -1], [-1, 1]]), np.array([1e9, 1e9]))
    assert point.residuals().worst == 0 and has_diverged(point, 1e-8) == expected


@pytest.mark.parametrize("threads", [2, 5])
def test_the_check_gives_the_same_bits_on_any_number_of_threads(threads):
    rng, size, entries = np.random.default_rng(0), 40_000, 250_000
    matrix = sp.coo_array((rng.standard_normal(entries), rng.integers(0, size, (2, entries))), shape=(size, size))
    cost, x, y = rng.standard_normal((3, size))
    model = Model(cost, matrix, -1, 1, 0, INF, Q=matrix + matrix.T)
    alone, shared = Evaluation(model, x, y), Evaluation(model, x, y, threads)
    assert alone.residuals() == shared.residuals() and np.array_equal(alone.violations().gap, shared.violations().gap)
    assert np.array_equal(alone.rows.table, shared.rows.table)
    assert np.array_equal(alone.columns.table, shared.columns.table)
    assert shared.activities == pytest.approx(matrix @ x) and shared.residuals().gap == pytest.approx(
        shared.violations().gap.sum()
    )
