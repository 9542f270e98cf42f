from math import inf

import highspy
import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import InputError, Model, read, write
from dlpsolve.model.model import changed
from tests.support.declared import assert_same_numbers
from tests.support.oracle import highs_answer
from tests.support.random_models import random_lp

each_format = pytest.mark.parametrize("extension", ["mps", "lp"])

AWKWARD = [
    "",
    " ",
    "a b",
    "a_b",
    "a\nb",
    "$x",
    "*x",
    "1",
    "1e5",
    "-x",
    "x[1]",
    "x(1)",
    "a:b",
    "é",
    "\x1b[1m",
    "\0",
    "\udc80",
]
AWKWARD += [
    "OBJ",
    "obj",
    "RHS",
    "BND",
    "RNG",
    "ENDATA",
    "'MARKER'",
    "MARKER",
    "end",
    "st",
    "free",
    "inflow",
    "nan",
    "y" * 300,
]


def untidy_model(seed):
    """Every kind of bound, numbers with all their digits, and sometimes Q."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(0, 9, 2)

    def numbers(*shape):
        return rng.normal(size=shape) * 10.0 ** rng.choice([0, 0, 0, -3, 7, -200], shape) * (rng.random(shape) < 0.7)

    def bounds(size):
        lower, upper = np.sort(numbers(2, size), axis=0)
        kind = rng.integers(0, 8, size)
        return np.where(kind < 2, -inf, np.where(kind == 7, upper, lower)), np.where(kind % 4 == 1, inf, upper)

    square = numbers(columns, columns) if seed % 3 == 0 else np.zeros((columns, columns))
    extras = {"Q": square + square.T, "offset": numbers(1)[0], "sense": str(rng.choice(["minimize", "maximize"]))}
    return Model(numbers(columns), numbers(rows, columns), *bounds(rows), *bounds(columns), **extras)


def loaded_by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def highs_objective(path):
    highs = loaded_by_highs(path)
    highs.run()
    return highs.getInfo().objective_function_value


@pytest.mark.parametrize("seed", range(60))
def test_conversions_keep_every_bit(seed, tmp_path):
    model = original = untidy_model(seed)
    for name in ("a.mps", "b.lp", "c.mps"):
        assert write(model, tmp_path / name) == ()
        model = read(tmp_path / name)
        assert_same_numbers(model, original)
        assert (model.row_names, model.column_names) == (original.row_names, original.column_names)


@each_format
def test_highs_solves_what_is_written(extension, tmp_path):
    path = tmp_path / f"model.{extension}"
    for model in map(random_lp, range(40)):
        status, objective = highs_answer(model)
        if status == "optimal":
            write(model, path)
            assert highs_objective(path) == pytest.approx(objective, abs=1e-7)


@each_format
def test_highs_reads_the_same_quadratic_objective(extension, tmp_path):
    write(Model([-3, -3], [[1, 1]], 0, 9, Q=[[2, 1], [1, 2]], offset=1), tmp_path / f"model.{extension}")
    assert highs_objective(tmp_path / f"model.{extension}") == pytest.approx(-2, abs=1e-5)


@each_format
def test_what_highs_writes_is_read(extension, tmp_path):
    for model in map(random_lp, range(20)):
        write(model, tmp_path / "ours.mps")
        loaded_by_highs(tmp_path / "ours.mps").writeModel(str(tmp_path / f"theirs.{extension}"))
        assert highs_answer(read(tmp_path / f"theirs.{extension}")) == pytest.approx(highs_answer(model))


@each_format
def test_awkward_names_are_repaired_with_a_warning(extension, tmp_path):
    path, sizes = tmp_path / f"model.{extension}", np.arange(1.0, len(AWKWARD) + 1)
    names = {"row_names": AWKWARD, "column_names": AWKWARD, "name": "two\nlines"}
    model = Model(sizes, sp.diags_array(sizes), sizes, 2 * sizes, -sizes, **names)
    warnings = write(model, path)
    assert len(warnings) == 2 and "'' is written as '_" in warnings[0]
    assert_same_numbers(read(path), model)
    assert read(path).column_names[AWKWARD.index("a_b")] == "a_b"
    assert highs_objective(path) == pytest.approx(sizes.sum())


def test_short_names_keep_to_the_columns_of_the_fixed_form(tmp_path):
    write(Model([2], [[3]], 1, upper=4, column_names=["four"]), tmp_path / "model.mps")
    lines = (tmp_path / "model.mps").read_text().splitlines()
    assert {"    four      r0        3.0", " UP BND       four      4.0"} <= set(lines)


def test_range_that_no_width_expresses(tmp_path):
    path, model = tmp_path / "model.mps", Model([1], [[1]], -1, 1 + 2**-52)
    write(model, path)
    assert_same_numbers(read(path), model)
    path.write_text(path.read_text().replace(" 2.0", " 3.0"))
    assert read(path).row_upper[0] == 2, "the comment must not outlive an edit of the range"


@each_format
@pytest.mark.parametrize("bounds", [{"row_lower": [2.0], "row_upper": [1.0]}, {"lower": [0.0], "upper": [-1.0]}])
def test_crossed_bounds_stay_infeasible(extension, bounds, tmp_path):
    model = changed(Model([0], [[1]]), **{field: np.array(value) for field, value in bounds.items()})
    write(model, tmp_path / f"model.{extension}")
    assert highs_answer(read(tmp_path / f"model.{extension}"))[0] == "infeasible"


@pytest.mark.parametrize(("name", "magic"), [("m.mps.gz", b"\x1f\x8b"), ("m.lp.bz2", b"BZh"), ("m.LP.xz", b"\xfd7z")])
def test_compression_by_extension(name, magic, tmp_path):
    write(random_lp(1), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(magic)
    assert_same_numbers(read(tmp_path / name), random_lp(1))


def test_format_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="mps or lp, not as yaml"):
        write(random_lp(1), tmp_path / "model.yaml")
    assert not list(tmp_path.iterdir())


def test_arguments_in_the_wrong_order(tmp_path):
    with pytest.raises(InputError, match="a Model and then a path"):
        write(tmp_path / "model.mps", random_lp(1))
