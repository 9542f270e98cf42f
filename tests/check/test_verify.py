import io
import json
from dataclasses import replace

import numpy as np
import pytest

import dlpsolve
from dlpsolve.check.verify import audit
from dlpsolve.formats.result import MAPS, document, read_json, write_json
from dlpsolve.model.result import NamedVector
from dlpsolve.runtime.limits import Limits
from tests.support import small_files
from tests.support.random_models import random_lp


@pytest.fixture
def case(tmp_path):
    """Solves a small file, and gives the result as a dictionary with a function that audits it."""

    def solved(name, **options):
        (tmp_path / "model").write_text(getattr(small_files, name))
        model, text = dlpsolve.read(tmp_path / "model"), io.StringIO()
        write_json(document(dlpsolve.solve(model, **options)), text)
        content = json.loads(text.getvalue())

        def recheck():
            (tmp_path / "result").write_text(json.dumps(content))
            return audit(model, read_json(str(tmp_path / "result"), 0, Limits()), 1e-8)

        assert recheck().holds
        return content, recheck

    return solved


def offenders(findings):
    assert not findings.holds
    return "\n".join(text for check in findings.checks for text in check.offenders)


@pytest.mark.parametrize("seed", range(40))
def test_true_results_hold_and_changed_ones_do_not(seed):
    model = random_lp(seed)
    result = dlpsolve.solve(model)
    assert audit(model, result, 1e-8).holds
    for status in {"optimal", "infeasible", "unbounded"} - {result.status}:
        zeros = NamedVector(model.column_names, np.zeros(model.shape[1]))
        assert not audit(model, replace(result, status=status, values=result.values or zeros), 1e-8).holds
    for key in ("activities", "reduced_costs"):
        if (vector := getattr(result, key)) is not None:
            changed = NamedVector(vector.names, vector.array + 1e-4 * (1 + abs(vector.array)))
            assert not audit(model, replace(result, **{key: changed}), 1e-8).holds


@pytest.mark.parametrize(
    ("key", "name", "number", "words"),
    [
        ("values", "chairs", 2.001, "row labour is 18.00"),
        ("values", "chairs", -1, "column chairs is -1, below its lower bound 0"),
        ("values", "chairs", 1, "row labour has dual 1"),
        ("values", "chairs", None, "no finite number for chairs"),
        ("values", "stools", 0, "stools, which the model lacks"),
        ("duals", "paint", -1.5, "row paint has dual -1.5"),
        ("activities", "wood", 3, "not 3"),
        ("reduced_costs", "tables", 0.25, "not 0.25"),
        ("residuals", "gap", 0.5, "not 0.5"),
    ],
)
def test_a_tampered_number_is_named(case, key, name, number, words):
    content, recheck = case("WORKSHOP")
    content[key][name] = number
    assert words in offenders(recheck())


@pytest.mark.parametrize(
    "change", [{"objective": 36.001}, {"objective": None}, {"sense": "minimize"}, {"duals": None}, {"status": "failed"}]
)
def test_a_tampered_field_fails(case, change):
    content, recheck = case("WORKSHOP")
    content.update(change)
    assert offenders(recheck())


def test_order_does_not_matter_but_every_name_does(case):
    content, recheck = case("WORKSHOP")
    content.update({key: dict(reversed(content[key].items())) for key in MAPS})
    assert recheck().holds
    del content["values"]["tables"]
    assert "lacks tables" in offenders(recheck())


def test_a_tampered_trajectory_fails(case):
    content, recheck = case("PLAN")
    content["trajectory"]["make"][0] += 1
    assert "differs" in offenders(recheck())


@pytest.mark.parametrize(("name", "key"), [("INFEASIBLE", "rows"), ("UNBOUNDED", "columns")])
@pytest.mark.parametrize("factor", [-1, 0])
def test_a_tampered_certificate_fails(case, name, key, factor):
    content, recheck = case(name)
    content["certificate"][key] = {name: factor * number for name, number in content["certificate"][key].items()}
    assert offenders(recheck())


def test_a_ray_needs_a_feasible_point(case):
    content, recheck = case("UNBOUNDED")
    content["values"]["chairs"] = 5
    assert "row wood" in offenders(recheck())


def test_a_point_at_a_limit_must_own_up_to_its_residuals(case):
    content, recheck = case("WORKSHOP", method="interior", presolve=False, iteration_limit=1)
    assert "not claimed to be feasible or optimal" in recheck().meaning
    content["residuals"] = dict.fromkeys(content["residuals"], 0)
    assert offenders(recheck())


def test_a_summary_cannot_be_checked(case):
    content, recheck = case("WORKSHOP")
    for key in MAPS:
        del content[key]
    with pytest.raises(dlpsolve.InputError, match="--summary"):
        recheck()


def test_a_result_of_a_looser_tolerance_fails_with_a_hint(tmp_path):
    (tmp_path / "model").write_text(small_files.WORKSHOP)
    model = dlpsolve.read(tmp_path / "model")
    result = dlpsolve.solve(model, method="interior", presolve=False, tolerance=1e-2)
    findings = audit(model, result, 1e-12)
    assert not findings.holds and "--tolerance" in findings.warnings[0]
    assert not audit(model, result, 1e-2).warnings
    assert not audit(model, replace(result, objective=0.0), 1e-12).warnings
