"""No reduction may put an entry where the partition allows none."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve.model.model import Model, as_minimization, changed, with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.model.partition import Link, Partition
from dlpsolve.presolve.refit import refitted
from dlpsolve.structure.check import violation
from dlpsolve.structure.structure import Kind, Structure, restricted, tree
from tests.support.chains import random_chain
from tests.support.declared import assert_partition_holds
from tests.support.presolve_checks import assert_postsolve_holds, reduced
from tests.support.random_models import model_on


def nested_model(seed, link):
    """Five stages under a border, each of two independent blocks under a border of its own; mostly equations."""
    rng = np.random.default_rng(seed)
    stages = np.arange(1, 6)
    parents = np.concatenate([[-1], np.zeros(5), np.repeat(stages, 2)]).astype(np.int32)
    row_parts, column_parts = (rng.integers(0, 16, count).astype(np.int32) for count in (24, 36))
    stage = np.where(parents > 0, parents, np.arange(16))
    rows, columns = row_parts[:, None], column_parts
    apart = {Link.INDEPENDENT: [], Link.CHAIN: [1], Link.RING: [1, 4]}[link]
    allowed = (rows == columns) | (rows == stage[columns]) | (stage[rows] == columns) | (rows * columns == 0)
    allowed |= np.isin(np.abs(stage[rows] - stage[columns]), apart)
    density = 3 / allowed.sum(axis=1, keepdims=True).clip(1)
    matrix = rng.choice([-2.0, -1, 1, 2], allowed.shape) * allowed * (rng.random(allowed.shape) < density)
    model = as_minimization(model_on(rng, matrix))
    side = matrix @ np.clip(0, model.lower, model.upper)
    partition = Partition(parents, np.array([link] + [0] * 15, np.int8), row_parts, column_parts)
    return changed(model, row_lower=side, row_upper=side), Structure(Kind.DYNAMIC, partition)


def holds(reduction, structure):
    partition = tree(restricted(structure, reduction.rows, reduction.columns))
    try:
        assert_partition_holds(with_origin(reduction.model, Origin(partition=partition)))
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize("link", Link)
def test_the_partition_holds_on_the_reduced_model(link):
    broken_if_ignored = 0
    for seed in range(120):
        model, structure = nested_model(seed, link)
        assert holds(reduced(model, structure), structure), seed
        broken_if_ignored += not holds(reduced(model), structure)
        if seed < 25:
            assert_postsolve_holds(model, structure)
    assert broken_if_ignored > 0


def test_blocks_tied_by_one_row_or_column_stay_so():
    for seed in range(400):
        model, structure = random_chain(seed)
        reduction = reduced(as_minimization(model), structure)
        entries = reduction.model.A.tocoo()
        rows, columns = structure.row_blocks[reduction.rows], structure.column_blocks[reduction.columns]
        first, last = np.sort([rows[entries.row], columns[entries.col]], axis=0)
        assert (last - first <= 1).all()
        for block in set(first[last > first]):
            tie = (first == block) & (last > block)
            assert len(set(entries.row[tie])) == 1 or len(set(entries.col[tie])) == 1, seed


def test_a_structure_that_is_still_being_found_is_awaited_once_and_only_if_needed():
    asked = []
    for seed in range(20):
        model, structure = nested_model(seed, Link.CHAIN)
        late = reduced(model, lambda seed=seed, structure=structure: asked.append(seed) or structure)
        assert np.array_equal(late.model.A.toarray(), reduced(model, structure).model.A.toarray())
    assert 5 < len(asked) == len(set(asked)) < 20


@pytest.mark.parametrize("link", Link)
def test_a_refitted_partition_holds_whatever_the_matrix(link):
    for seed in range(40):
        model, structure = nested_model(seed, link)
        assert np.array_equal(tree(refitted(structure, model.A)).column_parts, tree(structure).column_parts)
        other = Model(model.c, model.A + sp.random_array(model.shape, density=0.02, rng=seed))
        assert violation(other, tree(refitted(structure, other.A))) is None


@pytest.mark.parametrize(("reach", "blocks", "border"), [(1, 60, 0), (2, 31, 0), (3, 21, 0), (40, 60, 20)])
def test_close_stages_are_merged_and_far_ones_get_a_border(reach, blocks, border):
    stages = np.arange(60, dtype=np.int32)
    model = Model(np.ones(60), sp.eye_array(60) + sp.eye_array(60, k=reach))
    structure = refitted(Structure(Kind.DYNAMIC, Partition.flat(stages, stages, 60, Link.CHAIN)), model.A)
    assert (structure.blocks, structure.coupling_rows + structure.coupling_columns) == (blocks, border)
    assert violation(model, tree(structure)) is None
