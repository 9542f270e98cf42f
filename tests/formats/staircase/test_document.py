"""Mistakes are named with their place, and other ways to save a file make no difference."""

import numpy as np
import pytest

from dlpsolve import InputError, read
from tests.support.declared import assert_same_numbers
from tests.support.staircase_models import PLAN, loaded


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("version: 1\n", "", 1, "'version' is missing"),
        ("version: 1", "version: 2\nnovelty: 1", 1, "reads version 1 of the format, not version 2"),
        ("horizon: 4", "horizon: 0", 4, "horizon: expected a whole number of at least 1"),
        ("horizon: 4", "horizon: 2.5", 4, "horizon: expected a whole number"),
        ("horizon: 4", "horizon: 1e12", 4, "horizon: '1e12' is above the limit"),
        ("minimize", "minimise", 3, "sense: .* did you mean 'minimize'"),
        ("controls:", "control:", 9, "unknown key 'control'; did you mean 'controls'"),
        ("upper: 50", "uper: 50", 10, "controls.make.uper: unknown key 'uper'; did you mean 'upper'"),
        ("upper: 50", "upper:50", 10, "space after the colon"),
        ("upper: 50", "upper: 50, upper: 60", 10, "controls.make: the key 'upper' is repeated"),
        ("upper: 50", "upper: .nan", 10, "controls.make.upper: expected a number"),
        ("upper: 50", "upper: yes", 10, "found 'yes'"),
        ("upper: 50", "upper: ", 10, "found nothing"),
        ("upper: 50", "quadratic: -1", 10, "controls.make.quadratic: .* non-convex"),
        ("cost: 6", "cost: .inf", 11, "controls.order.cost: expected a finite number"),
        ("[3, 3, 4, 5]", "[3, 3, 4]", 10, "controls.make.cost: expected a list of 4 numbers.* found a list of 3"),
        ("[3, 3, 4, 5]", "[3, 3,\n    x, 5]", 11, r"controls.make.cost\[2\]: expected a number, found 'x'"),
        ("[3, 3, 4, 5]", "[3,5, 3, 4, 5]", 10, "decimal comma"),
        ("0.98", "0,98", 13, "dynamics.stock.terms.stock: .* decimal comma"),
        ("shed: {cost: 2}", "shed:\n    cost: 2,5", 7, "designs.shed.cost: .* decimal comma"),
        ("history: [5]", "history: [5,5]", 11, "decimal comma"),
        (", history: [5]", "", 13, r"order\[-1\]: this delay needs a 'history' of 'order'"),
        ("order[-1]", "order[+1]", 13, "cannot look ahead"),
        ('"order[-1]"', "order[-1]", 13, "a delay needs quotes"),
        ("shed: -1", '"shed[-1]": -1', 16, "has no delay"),
        ("make: 2", "mkae: 2", 15, "constraints.labour.terms.mkae: .* did you mean 'make'"),
        ("initial: 10, ", "", 8, "states.stock: the key 'initial' is missing"),
        ("initial: 10", "initial: cycle", 8, "expected a number, 'free' or 'cyclic'"),
        ("  stock: {terms", "  stok: {terms", 13, "'stok' is not a state; did you mean 'stock'"),
        ("states:", "states:\n  cash: {initial: 0}", 8, "states.cash: the state has no equation"),
        ("  shed: {", "  make: {", 10, "already used under 'designs'"),
        ("  shed: {", "  make[0]: {", 6, "square brackets"),
        ("labour:", "stock.next:", 15, "kept for the rows of the state"),
        (", upper: 90", "", 15, "constraints.labour: expected a bound"),
        ("upper: 90", "upper: 90, equals: 3", 15, "either 'equals'"),
        ("upper: 300", "upper: [1, 2, 3, 4]", 18, "totals.budget.upper: expected a number, found a list of 4"),
        ("  shed", "\tshed", 6, "tab"),
        ("{cost: 2}", "{cost: 2", 7, "invalid YAML.* begins in line 6"),
        ("name: plan", "name: pl\x07an", 2, r"U\+0007"),
        ("name: plan", "name: !!python/object/apply:os.getcwd []", 2, "tag .* is not allowed"),
        ("name: plan", "name: &loop [*loop]", 2, "no complete anchor"),
        ("name: plan", "name: " + "[" * 40 + "]" * 40, 2, "nesting is deeper than the limit"),
        ("name: plan", "name: " + "[" * 100_000, 2, "nesting"),
        ("designs:", "---\ndesigns:", 6, "second YAML document"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_named_with_its_line(old, new, line, message, tmp_path):
    with pytest.raises(InputError, match=message) as error:
        loaded(tmp_path, PLAN.replace(old, new, 1))
    assert (error.value.path, error.value.line) == (str(tmp_path / "model.yaml"), line)


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "empty"), ("# nothing\n", "empty"), ("- 1\n", "expected a mapping"), ("version: 1\nhorizon: 2\n", "empty")],
)
def test_a_file_without_a_model(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, text)


def test_aliases_are_counted_and_not_expanded(tmp_path):
    levels = "".join(f"a{k + 1}: &a{k + 1} [{', '.join([f'*a{k}'] * 10)}]\n" for k in range(30))
    with pytest.raises(InputError, match="aliases expand to more than the limit"):
        loaded(tmp_path, "a0: &a0 1\n" + levels)


def test_a_model_too_large_to_build_is_refused(tmp_path):
    text = "version: 1\nhorizon: 1e7\ncontrols:\n" + "".join(f"  u{k}:\n" for k in range(80))
    with pytest.raises(
        InputError, match="line 2: horizon: the model would have 800,000,000 rows, columns and nonzeros"
    ):
        loaded(tmp_path, text)


def test_convexity_is_judged_in_the_sense_that_is_solved(tmp_path):
    text = PLAN.replace("upper: 50", "quadratic: -1")
    assert loaded(tmp_path, text, sense="maximize").Q.sum() == -4


def test_words_are_names_and_exponents_are_numbers(tmp_path):
    model = loaded(tmp_path, "version: 1\nhorizon: 1\ncontrols: {no: {cost: 1e3}, on: {upper: 010}, 2030: , null: {}}")
    assert list(model.column_names) == ["no[0]", "on[0]", "2030[0]", "null[0]"]
    assert (model.c[0], model.upper[1]) == (1000, 10)


def test_a_no_break_space_is_a_space(tmp_path):
    assert_same_numbers(loaded(tmp_path, PLAN.replace(" ", "\N{NO-BREAK SPACE}")), loaded(tmp_path, PLAN))


def test_anchors_and_merge_keys(tmp_path):
    text = (
        "version: 1\nhorizon: 2\ncontrols:\n  a: &base {cost: [1, 2], upper: 5}\n  b: {<<: *base, upper: 7}\n  c: *base"
    )
    model = loaded(tmp_path, text)
    assert (model.c.tolist(), model.upper.tolist()) == ([1, 1, 1, 2, 2, 2], [5, 7, 5, 5, 7, 5])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " \n\n"])
def test_encodings_and_line_ends(encoding, line_end, tmp_path):
    text = PLAN.replace("shed", "dépôt")
    (tmp_path / "other.yaml").write_bytes(text.rstrip().replace("\n", line_end).encode(encoding))
    model = read(tmp_path / "other.yaml")
    assert_same_numbers(model, loaded(tmp_path, text))
    assert model.column_names[0] == "dépôt"


def test_damaged_files_are_read_or_refused_but_never_crash(tmp_path):
    rng, refused = np.random.default_rng(0), 0
    pieces = [*"[]{}:,&*!|>?-#\"' \n\t", "", "<<: ", "1e999", "{}", "[]", "é", "\u2028", "%"]
    for _ in range(300):
        start = rng.integers(len(PLAN))
        try:
            loaded(tmp_path, PLAN[:start] + rng.choice(pieces) + PLAN[start + rng.integers(6) :])
        except InputError as error:
            refused += error.line is not None
    assert refused > 200
