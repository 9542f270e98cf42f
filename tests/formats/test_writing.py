from math import inf

import highspy
import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import InputError, Model, read, write
from dlpsolve.model.model import as_minimization, changed
from tests.support.declared import assert_same_numbers
from tests.support.oracle import highs_answer
from tests.support.other_readers import by_cbc, by_glpk, by_highs, by_scip, is_installed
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
    "int",
    "e1",
    "a|b",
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


@pytest.fixture(params=[by_highs, by_scip, by_cbc, by_glpk])
def optimum_in(request):
    if not is_installed(request.param):
        pytest.skip("needs the solver's command")
    return request.param


@pytest.mark.parametrize("seed", range(60))
def test_conversions_keep_every_bit(seed, tmp_path):
    model = original = untidy_model(seed)
    for name in ("a.mps", "b.lp", "c.mps"):
        assert write(model, tmp_path / name) == ()
        model = read(tmp_path / name)
        assert_same_numbers(model, original)
        assert (model.row_names, model.column_names) == (original.row_names, original.column_names)


@each_format
def test_other_solvers_find_the_same_optimum(extension, optimum_in, tmp_path):
    path = tmp_path / f"model.{extension}"
    for model in [*map(random_lp, range(40)), Model([1, -1], upper=4, offset=7)]:
        if extension == "mps" and optimum_in in (by_cbc, by_glpk):  # one ignores OBJSENSE and one refuses it
            model = as_minimization(model)
        status, objective = highs_answer(model)
        if status == "optimal":
            write(model, path)
            assert optimum_in(path) == pytest.approx(objective, abs=1e-6)


@each_format
def test_a_constant_is_written_as_a_fixed_column(extension, tmp_path):
    path, model = tmp_path / f"model.{extension}", Model([1], [[1]], 1, offset=7, column_names=["_objective_constant"])
    write(model, path)
    theirs = loaded_by_highs(path).getLp()
    assert (theirs.offset_, list(theirs.col_cost_), theirs.col_lower_[1], theirs.col_upper_[1]) == (0, [1, 7], 1, 1)
    assert_same_numbers(read(path), model)


def test_names_that_cplex_takes_for_an_exponent_are_changed(tmp_path):
    names = ["e1", "E12x", "e", "ee", "e.5", "empty", "e_1"]
    assert "'e1' is written as '_e1'" in write(Model(np.ones(7), column_names=names), tmp_path / "model.lp")[0]
    assert read(tmp_path / "model.lp").column_names == ["_e1", "_E12x", "_e", "_ee", "_e.5", "empty", "e_1"]


@each_format
@pytest.mark.parametrize("reader", [by_highs, by_scip])
def test_others_read_the_same_quadratic_objective(extension, reader, tmp_path):
    write(Model([-3, -3], [[1, 1]], 0, 9, Q=[[2, 1], [1, 2]], offset=1), tmp_path / f"model.{extension}")
    assert reader(tmp_path / f"model.{extension}") == pytest.approx(-2, abs=1e-5)


@each_format
def test_what_highs_writes_is_read(extension, tmp_path):
    for model in map(random_lp, range(20)):
        write(model, tmp_path / "ours.mps")
        loaded_by_highs(tmp_path / "ours.mps").writeModel(str(tmp_path / f"theirs.{extension}"))
        assert highs_answer(read(tmp_path / f"theirs.{extension}")) == pytest.approx(highs_answer(model))


@each_format
def test_awkward_names_are_repaired_with_a_warning(extension, optimum_in, tmp_path):
    path, sizes = tmp_path / f"model.{extension}", np.arange(1.0, len(AWKWARD) + 1)
    names = {"row_names": AWKWARD, "column_names": AWKWARD, "name": "two\nlines"}
    model = Model(sizes, sp.diags_array(sizes), sizes, 2 * sizes, -sizes, **names)
    warnings = write(model, path)
    assert len(warnings) == 2 and "'' is written as '_" in warnings[0]
    assert_same_numbers(read(path), model)
    assert read(path).column_names[AWKWARD.index("a_b")] == "a_b"
    assert optimum_in(path) == pytest.approx(sizes.sum())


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
