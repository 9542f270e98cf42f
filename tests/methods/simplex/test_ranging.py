import numpy as np
import pytest

from dlpsolve import Model
from dlpsolve.methods.simplex import ranges
from dlpsolve.model.basis import AT_UPPER, BASIC
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import changed
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general
from tests.support.oracle import highs_answer
from tests.support.staircases import run_simplex, structure_of

MARGIN = 1e-2


def plain_staircase(seed):
    """Real data, so that the optimum is unique and every range ends where the objective bends. Every row type."""
    rng = np.random.default_rng(seed)
    row_blocks, column_blocks = np.repeat(np.arange(4), 3), np.repeat(np.arange(4), 5)
    matrix = rng.uniform(-1, 2, (12, 20)) * np.isin(row_blocks[:, None] - column_blocks, (0, 1))
    centre, kind = matrix @ rng.uniform(1, 2, 20), np.arange(12) % 4
    lower, upper = centre - np.choose(kind, [0, 1, np.inf, 1]), centre + np.choose(kind, [0, np.inf, 1, 2])
    return Model(rng.uniform(-2, 2, 20), matrix, lower, upper, 0, 4), structure_of(row_blocks, column_blocks)


def assert_linear_only_inside(model_at, present, ends, objective, slope):
    def is_on_line(value):
        status, found = highs_answer(model_at(value))
        return status == "optimal" and abs(found - objective - slope * (value - present)) < 1e-9

    for end, outward in zip(ends, (-1, 1), strict=True):
        if np.isinf(end):
            assert is_on_line(present + 100 * outward)
        else:
            assert is_on_line(end + (present - end) * 1e-4)
            assert not is_on_line(end + MARGIN * outward)


def with_entry(vector, index, value):
    return np.where(np.arange(len(vector)) == index, value, vector)


@pytest.mark.parametrize("seed", range(3))
def test_cost_ranges_by_solving_just_inside_and_outside(seed):
    model, structure = plain_staircase(seed)
    best = run_simplex(model, structure)
    low, high, _, _ = ranges(model, structure, best.basis, Limits())
    for j, cost in enumerate(model.c):

        def model_at(value, j=j):
            return changed(model, c=with_entry(model.c, j, value))

        assert_linear_only_inside(model_at, cost, (low[j], high[j]), model.c @ best.x, best.x[j])


@pytest.mark.parametrize("seed", range(3))
def test_right_hand_side_ranges_by_solving_just_inside_and_outside(seed):
    model, structure = plain_staircase(seed)
    best = run_simplex(model, structure)
    _, _, low, high = ranges(model, structure, best.basis, Limits())
    for i, (lower, activity, upper) in enumerate(zip(model.row_lower, model.A @ best.x, model.row_upper, strict=True)):
        state = best.basis.rows[i]
        is_upper = upper - activity < activity - lower if state == BASIC else state == AT_UPPER
        moved = ["row_lower", "row_upper"] if lower == upper else ["row_upper" if is_upper else "row_lower"]

        def model_at(value, i=i, moved=moved):
            return changed(model, **{side: with_entry(getattr(model, side), i, value) for side in moved})

        assert_linear_only_inside(
            model_at, upper if is_upper else lower, (low[i], high[i]), model.c @ best.x, best.y[i]
        )


def test_fixed_columns_and_free_rows_range_without_end():
    model = Model([1, 2], [[1, 1], [1, -1]], [3, -np.inf], np.inf, [0, 1], [np.inf, 1])
    found = ranges(model, general(2, 2), run_simplex(model, general(2, 2)).basis, Limits())
    np.testing.assert_array_equal(found, [[0, -np.inf], [np.inf, np.inf], [1, -np.inf], [np.inf, np.inf]])


def test_ranging_obeys_the_time_limit():
    model, structure = plain_staircase(0)
    with pytest.raises(Stopped):
        ranges(model, structure, run_simplex(model, structure).basis, Limits(0))
