"""The value functions are those of the truncated models."""

import numpy as np
import pytest

import dlpsolve
from dlpsolve import Model
from dlpsolve.check.monitor import monitor_of
from dlpsolve.methods import bellman
from dlpsolve.methods.bellman.both_ends import best_meeting
from dlpsolve.model.model import as_minimization
from dlpsolve.runtime.options import Options
from tests.support.chains import battery, random_chain
from tests.support.oracle import highs_answer


def truncated(model, structure, functions, index, z):
    """The blocks up to a function's own, with z passed on."""
    rows, columns = (blocks <= functions.blocks[index] for blocks in (structure.row_blocks, structure.column_blocks))
    c, lower, upper, share = model.c.copy(), model.lower.copy(), model.upper.copy(), np.zeros(model.shape[0])
    if (column := functions.link_columns[index]) >= 0:
        columns[column], c[column], lower[column], upper[column] = True, 0, z, z
    if (row := functions.link_rows[index]) >= 0:
        rows[row], share[row] = True, z
    row_bounds = (model.row_lower - share)[rows], (model.row_upper - share)[rows]
    matrix = model.A.toarray()[rows][:, columns]
    return Model(c[columns], matrix, *row_bounds, lower[columns], upper[columns], offset=model.offset)


def test_sampled_points_match_highs():
    samples = 0
    for seed in range(90):
        model, structure = random_chain(seed, 6, 3)
        model, options = as_minimization(model), Options(method="bellman", value_functions=True)
        functions = bellman.solve(model, structure, options, monitor_of(model)).value_functions
        for index in range(len(functions or ())):
            knots, values, slopes = functions.function(index)
            finite = np.isfinite(knots)
            points = list(zip(knots[finite], values[finite], strict=True))
            for piece, slope in enumerate(slopes):
                known = piece if finite[piece] else piece + 1
                step = min(0.37 * (knots[piece + 1] - knots[piece]), 5) * (1 if finite[piece] else -1)
                points.append((knots[known] + step, values[known] + slope * step))
            for z, value in points:
                assert highs_answer(truncated(model, structure, functions, index, z)) == (
                    "optimal",
                    pytest.approx(value, abs=1e-6),
                )
            is_line = finite.tolist() == [False, True, False]
            assert (np.diff(knots) > 0).all() and (is_line or (np.diff(slopes) > 0).all())
            column = functions.link_columns[index]
            for z in (knots[0] - 0.01, knots[-1] + 0.01):
                if np.isfinite(z) and column >= 0 and model.lower[column] <= z <= model.upper[column]:
                    assert highs_answer(truncated(model, structure, functions, index, z))[0] == "infeasible"
            samples += len(points)
    assert samples > 400


def test_equal_prices_leave_one_piece():
    model = battery(np.full(200, 30.0), efficiency=1)
    functions = dlpsolve.solve(model, value_functions=True)._value_functions
    knots, values, slopes = functions.function(100)
    assert (knots.tolist(), values.tolist(), slopes.tolist()) == ([0, 16], [0, -480], [-30])


def rows_of(knots, slopes):
    return np.column_stack([knots, np.zeros(len(knots)), [*slopes, np.nan]])


@pytest.mark.parametrize(
    ("back", "meeting"),
    [
        (rows_of([0, 5], [-2]), (1, 2)),
        (rows_of([-9, 0.5, 9], [-7, 4]), (0.5, 1)),
        (rows_of([3], []), (3, 3)),
        (rows_of([-3, -1], [1]), None),
        (rows_of([0, np.inf], [-4]), None),
    ],
    ids=["kink in front", "kink behind", "one point", "no common point", "falls for ever"],
)
def test_where_two_halves_meet(back, meeting):
    assert best_meeting(rows_of([0, 1, np.inf], [1, 3]), back) == meeting
