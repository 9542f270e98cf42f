"""Checks a partition against the matrix, and tells its kind."""

from collections.abc import Iterator

import numpy as np

from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.structure.structure import Kind


def violation(model: Model, partition: Partition) -> tuple[int, int] | None:
    """Two nodes that share an entry of A or Q though the partition keeps them apart, or None if it holds.

    Nodes are the rows followed by the columns.
    """
    parts = np.concatenate([partition.row_parts, partition.column_parts])
    for first, second in _entries(model):
        apart = parts[first] != parts[second]
        first, second = first[apart], second[apart]
        if (wrong := ~_may_meet(partition, parts[first], parts[second])).any():
            return int(first[wrong.argmax()]), int(second[wrong.argmax()])
    return None


def classify(model: Model, partition: Partition) -> Kind:
    """The kind of a partition that holds."""
    if np.count_nonzero(partition.parents == 0) < 2:
        return Kind.GENERAL
    if partition.links[0] == Link.INDEPENDENT:
        return Kind.BLOCK_ANGULAR
    blocks = partition.top_blocks()[np.concatenate([partition.row_parts, partition.column_parts])]
    if partition.links[0] == Link.CHAIN and blocks.min(initial=0) >= 0 and _has_single_ties(model, blocks):
        return Kind.ALMOST_BLOCK_DIAGONAL
    return Kind.DYNAMIC


def _entries(model: Model) -> Iterator[tuple[Indices, Indices]]:
    rows, columns = model.shape
    column_nodes = np.arange(rows, rows + columns, dtype=np.int32)
    yield model.A.indices, np.repeat(column_nodes, np.diff(model.A.indptr))
    if model.Q is not None:
        yield column_nodes[model.Q.indices], np.repeat(column_nodes, np.diff(model.Q.indptr))


def _may_meet(partition: Partition, first: Indices, second: Indices) -> Mask:
    """Climbs from each pair of parts until one is the other's ancestor or the two are siblings."""
    parents, depths = partition.parents, _depths(partition.parents)
    children = np.bincount(parents[1:], minlength=len(parents))
    by_parent = np.argsort(parents, kind="stable")
    ranks = np.empty(len(parents), int)
    ranks[by_parent] = np.arange(len(parents))
    allowed, pending = np.ones(len(first), bool), np.arange(len(first))
    while len(pending):
        siblings = (parents[first] == parents[second]) & (first != second)
        parent, gap = parents[first[siblings]], np.abs(ranks[second[siblings]] - ranks[first[siblings]])
        link = partition.links[parent]
        closing = (link == Link.RING) & (gap == children[parent] - 1)
        allowed[pending[siblings]] = (link != Link.INDEPENDENT) & (gap == 1) | closing
        climbing = parents[first] != parents[second]
        first, second, pending = first[climbing], second[climbing], pending[climbing]
        lower = depths[first] - depths[second]
        first, second = np.where(lower >= 0, parents[first], first), np.where(lower <= 0, parents[second], second)
    return allowed


def _depths(parents: Indices) -> Indices:
    depths, above = np.zeros(len(parents), np.int32), parents
    while (rising := above >= 0).any():
        depths += rising
        above = np.where(rising, parents[above], -1)
    return depths


def _has_single_ties(model: Model, blocks: Indices) -> bool:
    """Whether, between each pair of neighbours, all entries lie in one row or in one column."""
    first, second = (np.concatenate(ends) for ends in zip(*_entries(model), strict=True))
    crossing = blocks[first] != blocks[second]
    first, second = first[crossing], second[crossing]
    earlier, later = np.where(blocks[first] < blocks[second], [first, second], [second, first])
    interfaces = blocks[earlier]
    several = np.ones(blocks.max(initial=0) + 1, bool)
    for nodes in (earlier, later):
        one_of_them = np.zeros(len(several), np.int32)
        one_of_them[interfaces] = nodes
        several &= np.bincount(interfaces[nodes != one_of_them[interfaces]], minlength=len(several)) > 0
    return not several.any()
