"""Checks of what a reader declares about its model."""

import numpy as np

from dlpsolve.model.model import origin
from dlpsolve.model.partition import Link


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
