import itertools

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model, detect_structure
from dlpsolve.model.model import with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.model.partition import Link, Partition
from dlpsolve.structure.check import violation


def may_meet(parents, links, first, second):
    """The rule of `Partition`, read literally."""
    lines = []
    for part in (first, second):
        lines.append([part])
        while lines[-1][0]:
            lines[-1].insert(0, parents[lines[-1][0]])
    for mine, theirs in zip(*lines, strict=False):
        if mine != theirs:
            siblings, link = np.flatnonzero(parents == parents[mine]).tolist(), links[parents[mine]]
            gap = abs(siblings.index(mine) - siblings.index(theirs))
            return link != Link.INDEPENDENT and (gap == 1 or (link == Link.RING and gap == len(siblings) - 1))
    return True


@pytest.mark.parametrize("seed", range(6))
def test_every_pair_of_parts_in_a_random_tree(seed):
    rng, count = np.random.default_rng(seed), 11
    parents = np.array([-1, *(rng.integers(1 + part // 3) for part in range(count - 1))], np.int32)
    links, model = rng.integers(3, size=count).astype(np.int8), Model([1], [[1]])
    for first, second in itertools.product(range(count), repeat=2):
        partition = Partition(parents, links, np.array([first], np.int32), np.array([second], np.int32))
        assert violation(model, partition) == (None if may_meet(parents, links, first, second) else (0, 1))


def test_an_entry_of_q_counts():
    blocks = np.arange(2)
    partition = Partition.flat(blocks, blocks, 2, Link.INDEPENDENT)
    assert violation(Model([1, 1], np.eye(2), Q=np.eye(2)), partition) is None
    assert sorted(violation(Model([1, 1], np.eye(2), Q=[[2, 1], [1, 2]]), partition)) == [2, 3]


@pytest.mark.parametrize(
    ("tie", "link", "kind"),
    [
        ([[1, 0], [1, 0]], Link.CHAIN, "almost-block-diagonal"),
        ([[1, 1], [0, 0]], Link.CHAIN, "almost-block-diagonal"),
        ([[1, 0], [0, 1]], Link.CHAIN, "dynamic"),
        ([[1, 0], [0, 0]], Link.RING, "dynamic"),
        ([[0, 0], [0, 0]], Link.INDEPENDENT, "block-angular"),
    ],
)
def test_a_declared_partition_is_kept_and_classified(tie, link, kind):
    matrix = sp.kron(sp.eye_array(4), np.ones((2, 2))) + sp.kron(sp.eye_array(4, k=-1), tie)
    blocks = np.arange(4).repeat(2)
    model = with_origin(Model(np.ones(8), matrix), Origin(partition=Partition.flat(blocks, blocks, 4, link)))
    structure = detect_structure(model)
    assert structure.kind == kind
    assert np.array_equal(structure.column_blocks, blocks)
