import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import InputError, Model, solve
from dlpsolve.runtime.options import Options


def test_a_model_is_canonical_and_leaves_its_arguments_alone():
    matrix = sp.csc_array(([1.0, 2.0, 0.0], [1, 1, 0], [0, 3]), shape=(2, 1))
    model = Model([1], matrix, -1e20, [3, 1e30])
    assert (model.A.data.tolist(), model.A.indices.dtype, matrix.nnz) == ([3], np.int32, 3)
    assert (model.row_lower.tolist(), model.row_upper.tolist()) == ([-np.inf] * 2, [3, np.inf])
    assert (list(model.row_names), list(model.column_names)) == (["r0", "r1"], ["x0"])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"c": [1, 2, 3]}, "c must be one number or 2 numbers"),
        ({"c": [1, np.inf]}, "finite"),
        ({"lower": [0, np.nan]}, r"lower\[1\] is not a number"),
        ({"A": [[1, np.nan]]}, "A has an entry that is not finite"),
        ({"Q": [[1, 1], [0, 1]]}, "symmetric"),
        ({"sense": "max"}, "minimize or maximize"),
        ({"column_names": ["a", "a"]}, "a name twice"),
    ],
)
def test_bad_data_is_refused_with_its_cause(fields, cause):
    with pytest.raises(InputError, match=cause):
        Model(**{"c": [1, 1], "A": [[1, 1]]} | fields)


@pytest.mark.parametrize(
    "option",
    [
        {"method": "barrier"},
        {"tolerance": 0},
        {"threads": 0},
        {"time_limit": np.nan},
        {"threads": 1.5},
        {"finish": "maybe"},
        {"penalty_start": "1"},
    ],
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))):
        Options(**option)


def test_options_as_other_solvers_spell_them():
    options = Options(presolve="off", vertex="On", memory_limit=2e9)
    assert (options.presolve, options.vertex, repr(options.memory_limit)) == (False, True, "2000000000")


def test_an_unknown_keyword_gets_the_known_ones():
    with pytest.raises(TypeError, match=r"no keyword 'timelimit'; it takes .*time_limit"):
        solve(Model([1]), timelimit=1)
