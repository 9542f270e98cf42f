import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import detect_structure
from dlpsolve.linalg.ldl import orderings
from dlpsolve.linalg.ldl.kernel import _graph
from dlpsolve.linalg.ldl.pattern import pattern_of
from dlpsolve.linalg.ldl.plan import make_plan
from dlpsolve.model.arrays import inverse
from dlpsolve.model.model import canonical
from dlpsolve.runtime.limits import Limits


def pattern_with_edges(edges):
    columns = np.repeat(np.arange(len(edges)), 2)
    matrix = canonical(sp.csc_array((np.ones(len(columns)), (np.ravel(edges), columns))))
    return pattern_of(matrix, None, np.zeros(len(edges), bool))


def entries(pattern, order):
    assert sorted(order) == list(range(pattern.nodes))
    position = inverse(order)
    first = _graph.first_members(pattern.start, pattern.member, position)
    return _graph.elimination_tree(pattern.start, pattern.member, position, first, np.inf)[1].sum()


@pytest.mark.parametrize("seed", range(5))
def test_a_tree_is_ordered_without_fill(seed):
    rng = np.random.default_rng(seed)
    name = rng.permutation(300)
    pattern = pattern_with_edges([(name[k], name[rng.integers(k)]) for k in range(1, 300)])
    assert entries(pattern, orderings.minimum_fill(pattern, by_fill=False)) == 299


@pytest.mark.parametrize("ordering", [orderings.minimum_fill, orderings.nested_dissection])
def test_a_grid_fills_far_less_than_its_band(ordering):
    grid = np.arange(60 * 60).reshape(60, 60)
    pairs = [np.stack([lines[:-1].ravel(), lines[1:].ravel()], axis=1) for lines in (grid, grid.T)]
    pattern = pattern_with_edges(np.concatenate(pairs))
    assert entries(pattern, ordering(pattern)) < entries(pattern, grid.ravel()) / 3


def test_ranks_are_obeyed():
    rng = np.random.default_rng(0)
    pattern = pattern_with_edges([rng.choice(200, 2, replace=False) for _ in range(900)])
    ranks = rng.integers(0, 7, pattern.nodes, np.int32)
    assert (np.diff(ranks[orderings.minimum_fill(pattern, ranks)]) >= 0).all()


@pytest.mark.parametrize("family", ["production", "tracking", "recourse"])
def test_the_work_is_linear_in_the_horizon(family):
    models = [generate(family, size, shuffle=True) for size in (40, 400)]
    short, long = (make_plan(model.A, model.Q, detect_structure(model), Limits()).flops for model in models)
    assert long < 12 * short
