"""Windows and blocks that are solved apart: the glued basis, every verdict, and the same bits on any threads."""

import numpy as np
import pytest

from dlpsolve import Model
from dlpsolve.methods import simplex
from dlpsolve.methods.simplex import parameters
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.windows import TYING, Windows, parts_of
from dlpsolve.model.model import changed
from dlpsolve.model.partition import Link, Partition
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Kind, Structure
from tests.support.staircases import (
    SHAPES,
    assert_outcome_agrees_with_highs,
    monitor_of,
    random_staged,
    regulator,
    run_simplex,
)


@pytest.fixture
def windows_at_any_size(monkeypatch):
    limits = {"WINDOW_ROWS": 6, "PART_ROWS": 3, "MOST_TYING": 0.9, "MOST_BORDER_ROWS": 0.9, "MOST_IN_A_PART": 1}
    for name, value in limits.items():
        monkeypatch.setattr(parameters, name, value)


def test_the_glued_basis_is_optimal_but_for_the_tying_rows():
    model, structure = regulator(3000, 0.9, states=2)
    whole, parts = Simplex(model, structure, monitor_of(model)), parts_of(model, structure)
    assert parts.max() == 2 and np.count_nonzero(parts == TYING) == 2 * 9
    assert Windows(whole, parts, 2).solve()
    is_infeasible = whole.variables.primal_infeasibilities() > 2 * whole.tolerance
    assert whole.is_dual_feasible() and is_infeasible.any()
    assert not is_infeasible[: model.shape[1]].any() and (parts[is_infeasible[model.shape[1] :]] == TYING).all()


def test_the_threads_change_no_bit():
    model, structure = regulator(3000, 0.9, states=2)
    one, three = (run_simplex(model, structure, threads=threads) for threads in (1, 3))
    assert_outcome_agrees_with_highs(model, one)
    assert one.iterations == three.iterations
    np.testing.assert_array_equal(one.x, three.x)


@pytest.mark.parametrize("shape", SHAPES)
def test_windows_lead_to_every_verdict(windows_at_any_size, shape):
    cut = 0
    for seed in range(25):
        model, structure = random_staged(seed, shape)
        cut += parts_of(model, structure) is not None
        assert_outcome_agrees_with_highs(model, run_simplex(model, structure, threads=2))
    assert cut


def test_windows_can_wait_for_a_rival(windows_at_any_size, monkeypatch):
    monkeypatch.setattr(parameters, "WORK_BETWEEN_POLLS", 1)
    monkeypatch.setattr(parameters, "POLL_PASSES", 0)
    model, structure = regulator(30, 0.9, states=2)
    run, rival, turns = simplex.Run(model, structure, Options(threads=2), monitor_of(model)), 1e4, 0
    while (outcome := run.advance(rival)) is None:
        rival, turns = 1.3 * rival, turns + 1
    assert turns > 3 and run.pivots == outcome.iterations
    assert_outcome_agrees_with_highs(model, outcome)


def test_there_are_no_windows_where_border_columns_join_all_but_a_few_rows(monkeypatch):
    """Each row is a block, and one column is in all of them but the last."""
    monkeypatch.setattr(parameters, "PART_ROWS", 3)
    rows = 40
    matrix = np.column_stack([np.eye(rows), np.arange(rows) < rows - 1])
    model = Model(np.ones(rows + 1), matrix, 1, np.inf)
    blocks = np.arange(rows)
    structure = Structure(Kind.BLOCK_ANGULAR, Partition.flat(blocks, np.append(blocks, -1), rows, Link.INDEPENDENT))
    assert parts_of(model, structure) is None
    assert parts_of(changed(model, A=canonical(np.eye(rows, rows + 1))), structure).max() > 0
