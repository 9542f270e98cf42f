"""Scaling reorders and rescales exactly, and is not misled by what is negligible."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.partition import Link, Partition
from dlpsolve.model.status import Status
from dlpsolve.presolve.scaling import scale
from dlpsolve.structure.structure import Kind, Structure, general, tree


def in_bad_units(rng, rows=90, columns=70):
    """Entries near 1, then in units from 1e-6 to 1e6. Two columns are full."""
    matrix = rng.uniform(1, 2, (rows, columns)) * (rng.random((rows, columns)) < 0.1)
    matrix[:, :2] = -1
    row_units, column_units = (10 ** rng.uniform(-3, 3, size) for size in matrix.shape)
    return Model(column_units, row_units[:, None] * matrix * column_units, -row_units, row_units, 0, 1 / column_units)


@pytest.mark.parametrize("seed", range(5))
def test_the_scaled_model_is_the_original_in_stage_order_and_other_units(seed):
    rng = np.random.default_rng(seed)
    model = in_bad_units(rng)
    partition = Partition.flat(*(rng.integers(-1, 9, size) for size in model.shape), 9, Link.CHAIN)
    scaling = scale(model, Structure(Kind.DYNAMIC, partition))
    scaled, rows, columns = scaling.model, scaling.rows, scaling.columns
    assert np.array_equal(rows, np.argsort(partition.row_parts, kind="stable"))
    assert np.array_equal(tree(scaling.structure).column_parts, partition.column_parts[columns])
    expected = sp.csc_array(scaling.row_scale[:, None] * model.A.toarray()[rows][:, columns] * scaling.column_scale)
    assert np.array_equal(scaled.A.indices, expected.indices) and np.array_equal(scaled.A.data, expected.data)
    assert np.abs(scaled.A.data).min() > 1 / 16 and np.abs(scaled.A.data).max() < 4
    back = scaling.undo(Outcome(Status.OPTIMAL, scaled.upper, np.ones(len(rows))))
    assert np.array_equal(back.x, model.upper)
    assert np.array_equal(back.y, scaling.factors.rows / scaling.cost_scale)


@pytest.mark.parametrize("negligible", [1e-25, 1e-310])
def test_a_negligible_entry_changes_no_scale_and_is_kept(negligible):
    model = in_bad_units(np.random.default_rng(0))
    matrix = model.A.toarray()
    matrix[tuple(np.argwhere(matrix == 0)[0])] = negligible
    noisy = Model(model.c, matrix, model.row_lower, model.row_upper, model.lower, model.upper)
    clean, scaling = (scale(each, general(*model.shape)) for each in (model, noisy))
    assert np.array_equal(clean.row_scale, scaling.row_scale)
    assert np.array_equal(clean.column_scale, scaling.column_scale)
    assert np.count_nonzero(scaling.model.A.data) == noisy.A.nnz
