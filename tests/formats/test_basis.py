import gzip

import numpy as np
import pytest

import dlpsolve
from dlpsolve import Model
from dlpsolve.formats.basis import read_basis, write_basis
from dlpsolve.methods.simplex import matched
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis, States
from dlpsolve.model.errors import InputError
from tests.support.staircases import regulator

STATES = States(np.array([BASIC, AT_UPPER, AT_LOWER, BASIC], np.int8), np.array([AT_UPPER, BASIC, AT_LOWER], np.int8))


def named(columns="abcd", rows="pqr"):
    return Model(np.zeros(4), np.ones((3, 4)), column_names=list(columns), row_names=list(rows))


def assert_reads_as_states(path, model):
    states = matched(read_basis(path), model)
    assert (states.columns.tolist(), states.rows.tolist()) == (STATES.columns.tolist(), STATES.rows.tolist())


def test_the_written_form(tmp_path):
    write_basis(Basis(STATES, "abcd", "pqr"), tmp_path / "b.bas")
    assert (tmp_path / "b.bas").read_text() == "NAME\n XU a         p\n UL b\n XL d         r\nENDATA\n"


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        (["A 1", "B  2", "C", "D 4"], ["P 1", "Q", "A 1"]),
        (["a long name", "b 1", "c", "stock[12345]"], ["größe", "q", "r r"]),
        (["1", "2", "3", "ENDATA"], ["1e5", "2", "NAME"]),
    ],
)
@pytest.mark.parametrize("name", ["b.bas", "b.bas.gz"])
def test_odd_names_come_back(tmp_path, columns, rows, name):
    write_basis(Basis(STATES, columns, rows), tmp_path / name)
    assert_reads_as_states(tmp_path / name, named(columns, rows))


@pytest.mark.parametrize(
    "content",
    [
        b"* a remark\nNAME plan\n\n XU a p\n\txl\td\tr\n UL b\n LL c\nENDATA\nanything",
        b"\xef\xbb\xbfNAME\r\nXU a p\r\nXL d r\r\nUL b\r\nENDATA",
        b"NAME x VALUES\n XU a         p            1.5\n XL d r -2e3\n UL b      _dummy_     4\nENDATA\n",
        gzip.compress(b"NAME\n XU a p\n XL d r\n UL b\n UL gone\nENDATA\n", mtime=0),
    ],
    ids=["free", "Windows", "with values", "compressed, with a lost name"],
)
def test_other_writers(tmp_path, content):
    (tmp_path / "b.bas").write_bytes(content)
    assert_reads_as_states(tmp_path / "b.bas", named())


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "begins with a NAME"),
        ("HiGHS v1\n", 1, "begins with a NAME"),
        ("NAME\nROWS\n", 2, "not 'ROWS'"),
        ("NAME\n XU a p\n XL b\nENDATA\n", 3, "a column's name and a row's name"),
        ("NAME\n UL\nENDATA\n", 2, "a column's name"),
        ("NAME\n XU a p q\nENDATA\n", 2, "a column's name and a row's name"),
        ("NAME\n XU a p\n UL a\nENDATA\n", 3, "column 'a' is named twice"),
        ("NAME\n XU a p\n XL b p\nENDATA\n", 3, "row 'p' is named twice"),
        ("NAME\n XU a p\n", 2, "without ENDATA"),
    ],
)
def test_a_bad_file_gets_its_line(tmp_path, text, line, cause):
    (tmp_path / "b.bas").write_text(text)
    with pytest.raises(InputError, match=cause) as error:
        read_basis(tmp_path / "b.bas")
    assert error.value.line == line


def test_a_missing_file_or_basis_is_an_input_error(tmp_path):
    with pytest.raises(InputError):
        read_basis(tmp_path / "absent.bas")
    with pytest.raises(InputError, match="no basis"):
        write_basis(None, tmp_path / "b.bas")


def test_a_written_basis_restarts_with_no_pivot(tmp_path):
    model, _ = regulator(30, 1.2, states=2)
    first = dlpsolve.solve(model, method="dynamic-simplex")
    write_basis(first.basis, tmp_path / "b.bas")
    again = dlpsolve.solve(model, basis=read_basis(tmp_path / "b.bas"))
    assert (again.iterations, again.objective) == (0, pytest.approx(first.objective))
