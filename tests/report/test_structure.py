import io
import re

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import Model, detect_structure
from dlpsolve.report.page import Page
from dlpsolve.report.raster import as_read, reordered
from dlpsolve.report.structure import print_structure, structure_document
from tests.support import patterns


def printed(model, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    print_structure(Page(stream), model, detect_structure(model))
    stream.seek(0)
    return stream.read()


def three_plants():
    matrix = sp.vstack([np.ones((1, 6)), sp.block_diag([np.ones((2, 2))] * 3)])
    return Model(np.ones(6), matrix, row_names=["[red]steel\x1b[0m", *"abcdef"])


def test_the_document():
    model = three_plants()
    assert structure_document(model, detect_structure(model)) == {
        "schema": 1,
        "kind": "block-angular",
        "blocks": 3,
        "coupling_rows": 1,
        "coupling_columns": 0,
        "ring": False,
        "row_blocks": dict(zip(model.row_names, [-1, 0, 0, 1, 1, 2, 2], strict=True)),
        "column_blocks": dict(zip(model.column_names, [0, 0, 1, 1, 2, 2], strict=True)),
    }


def test_the_picture_has_the_blocks_and_then_the_border():
    rows = re.findall("│(.*)│", printed(three_plants()))
    assert rows == [*["████        "] * 2, *["    ████    "] * 2, *["        ████"] * 2, "████████████"]


def test_the_picture_is_ascii_where_it_must_be():
    assert "|::::::::::::|" in printed(three_plants(), "ascii")


def test_the_border_is_named_in_inert_text():
    assert re.search(r"Border rows\nname +nonzeros\n\[red\]steel\\x1b\[0m +6\n", printed(three_plants()))


def test_nesting_and_cost():
    text = printed(patterns.storage(48, cyclic=True, weeks=2))
    assert "2 independent blocks of 432 rows and 672 columns" in text
    assert "level 2, in 2 of 2: a ring of 48 stages of 9 rows and 14 columns" in text
    assert re.search(r"Cost +\d\.\de\+\d+ flops a factorisation in this order, \d\.\de\+\d+ in a general one", text)


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (1, 1), (1, 500), (500, 1)])
def test_any_shape_prints_within_80_columns(shape):
    text = printed(Model(np.ones(shape[1]), np.ones(shape)))
    assert "Structure" in text
    assert max(map(len, text.splitlines())) <= 80


def test_reordering_gathers_the_entries_on_the_diagonal_and_in_the_border():
    model = generate("energy", 100, shuffle=True)
    before, after = as_read(model.A, 40, 40), reordered(model.A, detect_structure(model), 40, 40)
    assert before.counts.sum() == after.counts.sum() == model.A.nnz
    assert (before.counts > 0).mean() > 0.9
    rows, columns = np.nonzero(after.counts * ~after.in_border)
    assert np.abs(rows - columns).max() <= 2
    assert after.in_border.sum() == 40 * 40 - 39 * 38
