import numpy as np
import pytest

from dlpsolve import InputError
from tests.support.declared import assert_same_numbers
from tests.support.staircase_models import EXAMPLES, loaded

PROPOI = (EXAMPLES / "propoi.yaml").read_text()


def random_arrays(rng, horizon):
    """By key: the value for each period, and the way to write it."""
    n, r, m = rng.integers(1, 4, 3)
    shapes = {
        "A": (n, n),
        "B": (n, r),
        "G": (m, n),
        "D": (m, r),
        "f": (m,),
        "b": (r,),
        "u_lower": (r,),
        "u_upper": (r,),
    }
    shapes |= dict.fromkeys(("s", "a", "x_lower", "x_upper"), (n,))
    arrays, written = {}, {}
    for key, shape in shapes.items():
        array = arrays[key] = rng.integers(-2, 3, (*shape, horizon))
        match rng.integers(3):
            case 0:
                array[:] = array[..., :1]
                written[key] = array[..., 0].tolist()
            case 1:
                written[key] = {"by_stage": np.moveaxis(array, -1, 0).tolist()}
            case 2:
                written[key] = np.apply_along_axis(lambda cell: {"by_stage": cell.tolist()}, -1, array).tolist()
    return arrays, written


def named_sections(arrays, x0, a_final, relations):
    def variable(letter, cost, k):
        keys = {"lower": f"{letter}_lower", "upper": f"{letter}_upper", "cost": cost}
        return {key: arrays[source][k].tolist() for key, source in keys.items()}

    def terms(on_states, on_controls, k):
        rows = {"x": arrays[on_states][k], "u": arrays[on_controls][k]}
        return {"terms": {f"{v}{j + 1}": cell.tolist() for v, row in rows.items() for j, cell in enumerate(row)}}

    ends = [{"initial": start, "final": {"cost": cost}} for start, cost in zip(x0, a_final, strict=True)]
    bounds = [{"=": "equals", "<=": "upper", ">=": "lower"}[relation] for relation in relations]
    return {
        "states": {f"x{k + 1}": variable("x", "a", k) | end for k, end in enumerate(ends)},
        "controls": {f"u{k + 1}": variable("u", "b", k) for k in range(len(arrays["b"]))},
        "dynamics": {f"x{k + 1}": terms("A", "B", k) | {"constant": s.tolist()} for k, s in enumerate(arrays["s"])},
        "constraints": {f"g{k + 1}": terms("G", "D", k) | {b: arrays["f"][k].tolist()} for k, b in enumerate(bounds)},
    }


@pytest.mark.parametrize("seed", range(30))
def test_it_gives_the_model_of_the_named_form(seed, tmp_path):
    rng = np.random.default_rng(seed)
    head = {"version": 1, "horizon": int(rng.integers(1, 5))}
    arrays, written = random_arrays(rng, head["horizon"])
    x0, a_final = rng.integers(-3, 4, (2, len(arrays["A"]))).tolist()
    relations = rng.choice(["=", "<=", ">="], len(arrays["f"])).tolist()
    model = loaded(tmp_path, head | {"matrices": written | {"x0": x0, "a_final": a_final, "relation": relations}})
    expected = loaded(tmp_path, head | named_sections(arrays, x0, a_final, relations))
    assert_same_numbers(model, expected)
    assert (model.row_names, model.column_names) == (expected.row_names, expected.column_names)


def test_one_bound_serves_all_and_constraints_are_optional(tmp_path):
    matrices = {
        "x0": [1, "free"],
        "A": [[1, 0], [0, 1]],
        "B": [[1], [2]],
        "x_lower": 0,
        "u_upper": {"by_stage": [3, 4]},
    }
    model = loaded(tmp_path, {"version": 1, "horizon": 2, "matrices": matrices})
    assert model.lower.tolist() == [1, 0, 0, 0, 0, 0, 0, 0]
    assert model.upper[[2, 5]].tolist() == [3, 4]


def test_the_relation_may_vary_by_stage(tmp_path):
    model = loaded(tmp_path, PROPOI.replace('"="', '{by_stage: ["=", "<=", ">=", "=", "="]}'))
    assert model.row_lower[1:6:2].tolist() == [10, -np.inf, 5]
    assert model.row_upper[1:6:2].tolist() == [10, 5, np.inf]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("D: [[1, 1]]", "D: [[1]]", r"matrices.D\[0\]: expected a list of 2, one for each control, found a list of 1"),
        ("A: [[1]]", "A: [1]", r"matrices.A\[0\]: expected a list of 1, one for each state, found '1'"),
        ("A: [[1]]", "A: [[0,5]]", "decimal comma"),
        ("[5], [5], ", "", "matrices.f.by_stage: expected a list of 5, one for each period"),
        ("[[10], ", "[[{by_stage: [1, 2, 3, 4, 5]}], ", "nothing can vary by stage again"),
        ("by_stage", "by_stages", "did you mean 'by_stage'"),
        ('  relation: "="\n', "", "the key 'relation' is missing"),
        ('"="', '"=="', "did you mean '='"),
        ("matrices:", "controls: {u: {}}\nmatrices:", "not both"),
    ],
)
def test_mistakes(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, PROPOI.replace(old, new))
