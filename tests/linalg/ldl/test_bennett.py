"""Bennett's update against a fresh factorisation."""

import numpy as np
import pytest

from benchmarks.families import generate
from dlpsolve import detect_structure
from dlpsolve.linalg.ldl.bennett import Updater
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general


def factored(matrix, structure, rng, threads=1):
    updater = Updater(System.of(matrix, None, structure, Options(threads=threads), Limits()))
    updater.factor(10 ** rng.uniform(-1, 1, sum(matrix.shape)))
    return updater


def factor_of(system):
    return system.storage.values.copy(), system.kernel.pivots.copy()


def assert_equals_fresh(updater, rng, tolerance=1e-9):
    system, solution = updater.system, rng.standard_normal(len(updater.diagonal))
    fresh_solution, updated = solution.copy(), factor_of(system)
    system.solve(solution)
    system.factor(updater.diagonal)
    system.solve(fresh_solution)
    for ours, fresh in zip((*updated, solution), (*factor_of(system), fresh_solution), strict=True):
        np.testing.assert_allclose(ours, fresh, rtol=tolerance, atol=tolerance)


def blocks_changed_by(updater, structure, unknown):
    """The blocks of the pivots whose entry of D or column of L is not the same to the bit after an update."""
    analysis, (old_values, old_pivots) = updater.system.analysis, factor_of(updater.system)
    assert updater.change(unknown, 100.0) > 0
    values, pivots = factor_of(updater.system)
    counts = np.diff(analysis.pivot_start)
    ends = np.repeat(analysis.pivot_start[1:] + np.diff(analysis.update_start), counts)
    pivot_of_entry = np.repeat(np.arange(len(pivots)), ends - np.arange(len(pivots)) - 1)
    changed = np.append(np.flatnonzero(pivots != old_pivots), pivot_of_entry[np.flatnonzero(values != old_values)])
    return set(np.append(structure.column_blocks, structure.row_blocks)[analysis.unknown[changed]].tolist())


@pytest.mark.parametrize("seed", range(20))
def test_an_updated_factor_equals_a_fresh_one(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 90, 2)
    dense = rng.standard_normal((rows, columns)) * (rng.random((rows, columns)) < rng.choice([0.02, 0.1]))
    dense[:, : seed % 3] = 1  # long columns are pivots of their own
    updater = factored(canonical(dense), general(rows, columns), rng)
    for unknown in [0, *rng.integers(0, rows + columns, 40)]:
        assert updater.change(unknown, 10 ** rng.uniform(-1, 1)) is not None
    assert_equals_fresh(updater, rng)


@pytest.mark.parametrize("family", ["energy", "production", "recourse"])
@pytest.mark.parametrize("threads", [1, 4])
def test_updates_follow_structured_plans_and_their_tasks(family, threads):
    rng, model = np.random.default_rng(0), generate(family, 120, shuffle=True)
    updater = factored(model.A, detect_structure(model), rng, threads)
    for unknown in rng.integers(0, sum(model.shape), 60):
        assert updater.change(unknown, 10 ** rng.uniform(-1, 1)) is not None
    assert_equals_fresh(updater, rng)


def test_an_update_in_one_block_leaves_the_other_blocks_untouched():
    rng, model = np.random.default_rng(1), generate("recourse", 40, shuffle=True)
    structure = detect_structure(model)
    updater, blocks = factored(model.A, structure, rng), np.append(structure.column_blocks, structure.row_blocks)
    assert structure.blocks == 40
    for unknown in rng.choice(np.flatnonzero(blocks >= 0), 20):
        assert blocks_changed_by(updater, structure, unknown) - {-1} == {blocks[unknown]}


def test_an_update_in_one_stage_leaves_the_stages_eliminated_before_it_untouched():
    rng, model = np.random.default_rng(2), generate("control", 60)
    structure = detect_structure(model)
    updater = factored(model.A, structure, rng)
    stage = structure.blocks // 3
    row = int(np.flatnonzero(structure.row_blocks == stage)[0])
    changed = blocks_changed_by(updater, structure, model.shape[1] + row) - {-1}
    assert stage in changed
    assert min(changed) >= stage - 1 or max(changed) <= stage + 1


def test_a_pivot_that_cancels_is_factored_afresh():
    rng = np.random.default_rng(3)
    updater = factored(canonical(np.ones((1, 1))), general(1, 1), rng)
    updater.factor(np.array([1e-20, 1.0]))
    assert updater.change(0, 1.0) is None
    assert_equals_fresh(updater, rng, tolerance=0)
