"""A quick pass through every kernel, for a compiler or a processor on which the whole suite would take too long."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from tests.support.oracle import assert_agrees_with_highs
from tests.support.random_models import random_lp


@pytest.mark.parametrize("method", ["auto", "interior", "dynamic-simplex", "penalty", "dikin"])
def test_each_method(method):
    for model in [*map(random_lp, range(6)), generate("production", 3)]:
        assert_agrees_with_highs(model, dlpsolve.solve(model, method=method, threads=2))


def test_a_solve_leaves_the_callers_subnormals_alone():
    dlpsolve.solve(generate("production", 3), method="interior", threads=2)
    assert np.float64(1e-308) / 1e3 > 0
