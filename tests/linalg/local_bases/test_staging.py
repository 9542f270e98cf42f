import numpy as np
import pytest

from dlpsolve.linalg.local_bases import stage_rows, staged
from dlpsolve.model.partition import Link, Partition
from dlpsolve.structure.structure import Kind, Structure
from tests.support.staircases import SHAPES, random_staged, structure_of


@pytest.mark.parametrize("shape", SHAPES)
def test_a_column_meets_only_its_home_and_the_stages_above(shape):
    for seed in range(10):
        model, structure = random_staged(seed, shape)
        staging = staged(model.A, stage_rows(structure))
        entries = staging.matrix.tocoo()
        for stage, met in zip(staging.homes[entries.col], staging.row_stages[entries.row], strict=True):
            while 0 <= stage < met:
                stage = staging.parents[stage]
            assert stage == met


def test_pieces_of_a_border_column_add_up_to_it():
    model, _ = random_staged(0, "bordered chain")
    rows, columns = model.shape
    staging = staged(model.A, np.arange(rows, dtype=np.int32) // 2)
    cut = staging.matrix.toarray()
    assert staging.pieces > 0
    eliminated = cut[:rows, :columns] - cut[:rows, columns:] @ np.linalg.solve(
        cut[rows:, columns:], cut[rows:, :columns]
    )
    np.testing.assert_allclose(eliminated, model.A.toarray())


@pytest.mark.parametrize(("backward", "expected"), [(False, [4, 2, 3, 0, 1]), (True, [4, 3, 0, 2, 1])])
def test_a_border_comes_after_its_parts(backward, expected):
    parents, parts = np.array([-1, 0, 0, 1, 1], np.int32), np.arange(5, dtype=np.int32)
    partition = Partition(parents, np.full(5, Link.CHAIN, np.int8), parts, parts[1:])
    assert stage_rows(Structure(Kind.DYNAMIC, partition), backward).tolist() == expected


def test_tiny_and_empty_stages_are_merged():
    blocks = 2 * np.arange(9600)
    assert np.bincount(stage_rows(structure_of(blocks, blocks))).tolist() == [96] * 100
