"""Rows that another row and the column bounds enforce together."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.model.model import as_minimization, changed
from tests.support.oracle import highs_answer
from tests.support.presolve_checks import assert_postsolve_holds, reduced
from tests.support.random_models import model_on

INF = np.inf


def plant(rows, upper=(INF, INF, INF, INF)):
    """Output, reserve, capacity and one more column, with two rows that no rule touches. Rows are (entries, bound)."""
    matrix = [[2, 1, 1, 3], [1, 3, -2, 1], *(row[0] for row in rows)]
    return Model([1, 1, 3, 2], matrix, [4, 1] + [-INF] * len(rows), [9, 7, *(row[1] for row in rows)], 0, upper)


@pytest.mark.parametrize(
    ("row", "upper", "is_dominated"),
    [
        (([1, 0, -1, 0], 0), INF, True),
        (([2, 0, -3, 0], 1), INF, True),
        (([1, 0, -1, 0], -0.25), INF, False),
        (([1, 0, -0.5, 0], 0), INF, False),
        (([1, 0, -1, 1], 1), 1, True),
        (([1, 0, -1, 1], 1), 1.001, False),
    ],
)
def test_a_row_goes_only_if_another_and_the_bounds_enforce_it(row, upper, is_dominated):
    model = plant([([1, 1, -1, 0], 0), row], upper=(INF, INF, INF, upper))
    assert reduced(model).rows.tolist() == [0, 1, 2, 3][: 4 - is_dominated]
    assert assert_postsolve_holds(model) == "optimal"


def test_of_two_rows_that_enforce_each_other_one_stays():
    model = plant([([1, 1, -1, 0], 0), ([1, 1, -1, 1e-16], 0)], upper=(9, 9, 9, 1))
    assert reduced(model).model.shape == (3, 4)


@pytest.mark.parametrize(("share", "is_searched"), [(0.002, False), (0.5, True)])
def test_a_large_model_is_searched_for_dominated_rows_only_if_they_are_common(share, is_searched):
    dominated = np.random.default_rng(0).random(1200) < share
    kinds = [plant([([1, 1, -1, 0], 0), ([1, 0, slope, 0], 0)]) for slope in (-0.5, -1)]
    bounds = (np.tile(side, len(dominated)) for side in (kinds[0].row_lower, kinds[0].row_upper))
    model = Model(np.tile(kinds[0].c, len(dominated)), sp.block_diag([kinds[int(k)].A for k in dominated]), *bounds)
    assert model.shape[0] - reduced(model).model.shape[0] == is_searched * dominated.sum() and dominated.any()


def inequality_lp(seed):
    """Mostly one-sided rows, some of them near copies of others, over columns that are mostly nonnegative."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(4, 12, 2)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < 3 / columns)
    for row in rng.integers(rows, size=2):
        matrix[row] = rng.choice([-2, 1]) * matrix[rng.integers(rows)]
        matrix[row, rng.integers(columns)] += rng.choice([-1, 1])
    model = as_minimization(model_on(rng, matrix.astype(float)))
    one_sided = np.isfinite(model.row_lower) & (rng.random(rows) < 0.8)
    lower = np.where(rng.random(columns) < 0.5, np.minimum(model.upper, 0), model.lower)
    costs = model.c * (rng.random(columns) < 0.7)
    return changed(model, row_upper=np.where(one_sided, INF, model.row_upper), lower=lower, c=costs)


def test_points_bases_and_certificates_hold_on_the_original():
    models = [inequality_lp(seed) for seed in range(400)]
    statuses = [assert_postsolve_holds(model) for model in models]
    assert statuses == [highs_answer(model)[0] for model in models]
    assert min(map(statuses.count, ("optimal", "infeasible", "unbounded"))) >= 5
