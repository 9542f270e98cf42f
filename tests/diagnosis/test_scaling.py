import numpy as np
import scipy.sparse as sp

import dlpsolve
from dlpsolve import Model
from dlpsolve.diagnosis.scaling import scaling_warnings


def test_ordinary_numbers_zeros_and_infinities_draw_no_warning():
    assert scaling_warnings(Model([0, 1e6], [[1e-3, 1e4], [0, 1]], [0, -np.inf], [1e-2, 1e8])) == []
    assert scaling_warnings(Model([])) == []


def test_the_extreme_coefficients_are_named_in_the_result():
    model = Model([1, 1], [[1, -2e7], [3e-6, 1]], -5, 5, row_names=["mass", "heat"], column_names=["ore", "gas"])
    (warning,) = dlpsolve.solve(model).warnings
    assert "coefficients range from 3e-06 (row heat, column ore) to 2e+07 (row mass, column gas)" in warning


def test_costs_and_bounds_are_judged_apart():
    costs, bounds = scaling_warnings(Model([1e-4, -1e8], [[1, 1]], 1e-5, np.inf, 0, [1, 1e15]))
    assert "costs range from 0.0001 (column x0) to 1e+08 (column x1)" in costs
    assert "range from 1e-05 (row r0) to 1e+15 (column x1)" in bounds


def test_extremes_far_apart_in_a_large_matrix_are_found():
    diagonal = np.ones(100_000)
    diagonal[[5, 99_000]] = 1e-6, 1e6
    (warning,) = scaling_warnings(Model(np.ones(100_000), sp.diags_array(diagonal)))
    assert "(row r5, column x5)" in warning and "(row r99000, column x99000)" in warning
