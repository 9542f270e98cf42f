"""`solve` treats an edited model as the constructor would."""

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve import InputError, Model
from dlpsolve.parallel import using


def edited(**fields):
    model = Model([-1.0, -2.0], [[1.0, 1.0]], -np.inf, 4.0)
    vars(model).update(fields)
    return model


@pytest.mark.parametrize(
    ("fields", "status", "objective"),
    [
        ({"c": np.array([-3, -2])}, "optimal", -12),
        ({"upper": 1}, "optimal", -3),
        ({"row_upper": [1e30]}, "unbounded", None),
        ({"A": None, "row_lower": [], "row_upper": [], "upper": np.array([1e30, 1])}, "unbounded", None),
        ({"A": [[1, 1], [0, 1]], "row_upper": [4, 1]}, "optimal", -5),
        ({"Q": np.eye(2, dtype=int), "offset": 1}, "optimal", -1.5),
        ({"sense": "maximize"}, "optimal", 0),
    ],
)
def test_what_the_constructor_takes_is_solved(fields, status, objective):
    result = dlpsolve.solve(edited(**fields))
    assert (result.status, result.objective) == (status, pytest.approx(objective, abs=1e-7))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"sense": "min"}, "minimize or maximize"),
        ({"row_upper": np.array([np.nan])}, r"row_upper\[0\] is not a number"),
        ({"c": [1, 2, 3]}, "c must be one number or 2"),
        ({"offset": None}, "offset must be a number"),
        ({"Q": [[1, 1], [0, 1]]}, "symmetric"),
        ({"column_names": ["a"]}, "2 names"),
    ],
)
def test_what_the_constructor_refuses_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        dlpsolve.solve(edited(**fields))


def test_edits_within_the_matrix_are_seen():
    model = edited()
    model.A.data[1] = 0
    assert dlpsolve.solve(model).status == "unbounded"
    model.A.indices[0] = 7
    with pytest.raises(InputError, match="A must be"):
        dlpsolve.solve(model)
    model.A.indices[0], model.A.data[1] = 0, np.inf
    with pytest.raises(InputError, match="not finite"):
        dlpsolve.solve(model)


def test_a_files_stages_are_forgotten_once_its_shape_changes(request):
    model = dlpsolve.read(request.config.rootpath / "examples/production.yaml")
    assert dlpsolve.solve(model).trajectory is not None
    model.A, model.row_names = model.A[:-1], model.row_names[:-1]
    model.row_lower, model.row_upper = model.row_lower[:-1], model.row_upper[:-1]
    result = dlpsolve.solve(model)
    assert (result.status, result.trajectory) == ("optimal", None)


@pytest.mark.parametrize(
    ("part", "value", "is_refused"),
    [
        ("indices", -1, True),
        ("indices", 10**6, True),
        ("indptr", 0, True),
        ("data", np.nan, True),
        ("data", np.inf, True),
        ("data", 0.0, False),
        ("indices", 0, False),
        ("indices", 69_997, False),
    ],
)
def test_a_large_matrix_is_checked_in_every_piece(part, value, is_refused):
    matrix = sp.diags_array([1.0, 2.0, 3.0], offsets=[0, 1, 2], shape=(70_000, 70_002), format="csc")
    getattr(matrix, part)[-5] = value
    with using(3):
        if is_refused:
            with pytest.raises(dlpsolve.InputError, match=r"^A "):
                dlpsolve.Model(np.zeros(70_002), matrix)
            return
        kept = dlpsolve.Model(np.zeros(70_002), matrix).A
    assert sp.csc_array((kept.data, kept.indices, kept.indptr)).has_canonical_format and kept.data.all()
    assert np.array_equal(kept @ np.arange(70_002.0), matrix @ np.arange(70_002.0))
