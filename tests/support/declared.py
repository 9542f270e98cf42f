"""Checks of what a reader declares about its model: the partition, and the share of one rank."""

import numpy as np

from dlpsolve.formats import ReadOptions, load
from dlpsolve.model.model import origin
from dlpsolve.model.partition import Link
from dlpsolve.runtime.limits import Limits


def assert_same_numbers(model, expected):
    assert (model.shape, model.sense, model.offset) == (expected.shape, expected.sense, expected.offset)
    for field in ("c", "lower", "upper", "row_lower", "row_upper"):
        np.testing.assert_array_equal(getattr(model, field), getattr(expected, field), field)
    assert (model.A != expected.A).nnz == 0
    assert (model.Q is None and expected.Q is None) or (model.Q != expected.Q).nnz == 0


def assert_partition_holds(model):
    partition, entries = origin(model).partition, model.A.tocoo()

    def line(part):
        return [*line(partition.parents[part]), part] if part else [0]

    assert (partition.parents[1:] < np.arange(1, len(partition.parents))).all()
    for ends in set(zip(partition.row_parts[entries.row], partition.column_parts[entries.col], strict=True)):
        if fork := next((pair for pair in zip(*map(line, ends), strict=False) if pair[0] != pair[1]), None):
            parent = partition.parents[fork[0]]
            siblings = np.flatnonzero(partition.parents == parent).tolist()
            apart = abs(siblings.index(fork[0]) - siblings.index(fork[1]))
            allowed = {Link.INDEPENDENT: [], Link.CHAIN: [1], Link.RING: [1, len(siblings) - 1]}
            assert apart in allowed[partition.links[parent]]


def assert_shares_are_slices(path, ranks, **options):
    whole = load(path, ReadOptions(**options), Limits())
    partition = origin(whole).partition
    row_blocks, column_blocks = (partition.top_blocks()[p] for p in (partition.row_parts, partition.column_parts))
    blocks = np.count_nonzero(partition.parents == 0)
    for rank in range(ranks):
        own = np.arange(blocks * rank // ranks, blocks * (rank + 1) // ranks)
        met = whole.A.toarray()[np.isin(row_blocks, own)].any(axis=0)
        rows = np.flatnonzero(np.isin(row_blocks, [-1, *own]))
        columns = np.flatnonzero(np.isin(column_blocks, [-1, *own]) | met)
        part = load(path, ReadOptions(share=(rank, ranks), **options), Limits())
        assert (origin(part).share.rows.tolist(), origin(part).share.columns.tolist()) == (list(rows), list(columns))
        assert_same_numbers(part, _sliced(whole, rows, columns))
        for field, expected in vars(partition.restricted(rows, columns)).items():
            np.testing.assert_array_equal(getattr(origin(part).partition, field), expected, field)


def _sliced(model, rows, columns):
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    hessian = None if model.Q is None else model.Q[columns][:, columns]
    matrix = model.A[rows][:, columns]
    return type(model)(model.c[columns], matrix, *bounds, Q=hessian, offset=model.offset, sense=model.sense)
