"""The JSON Schema and the reader accept the same documents."""

import json
import shutil
from importlib.resources import files

import pytest
import yaml
from jsonschema import Draft202012Validator

from dlpsolve import InputError
from dlpsolve.formats.staircase import clock, matrix_form, named_form, reader, rows
from dlpsolve.formats.staircase.tables import library
from tests.support.indexed_models import RandomModel
from tests.support.staircase_models import EXAMPLES, PLAN, loaded, random_document

SCHEMA = json.loads(files("dlpsolve.formats.staircase").joinpath("schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)
REFERENCES = (
    *("is not a state", "no equation", "'history'", "empty", "not a parameter", "is not a set", "is not a member"),
    *("no value for", "add up to", "no column is headed"),
)


def test_it_is_a_schema():
    Draft202012Validator.check_schema(SCHEMA)


def test_it_has_the_keys_of_the_reader():
    assert set(SCHEMA["properties"]) == set(reader.KEYS)
    for definition, keys in {
        "design": named_form.DESIGN_KEYS,
        "control": named_form.CONTROL_KEYS,
        "state": named_form.STATE_KEYS,
        "final": named_form.FINAL_KEYS,
        "dynamics": rows.DYNAMICS_KEYS,
        "constraint": rows.ROW_KEYS,
        "total": rows.TOTAL_KEYS,
        "matrices": matrix_form.KEYS,
        "table": library.TABLE_KEYS,
        "time": clock.KEYS,
    }.items():
        assert set(SCHEMA["$defs"][definition]["properties"]) == set(keys), definition


def test_it_accepts_the_examples_and_random_models(tmp_path):
    for path in EXAMPLES.rglob("*.yaml"):
        VALIDATOR.validate(yaml.safe_load(path.read_text()))
    for seed in range(20):
        VALIDATOR.validate(random_document(seed, quadratic=True))
        VALIDATOR.validate(RandomModel(seed, tmp_path).document)


def mutations(node):
    """The node with one key dropped, added or given a value of the wrong type, at any depth."""
    if isinstance(node, dict):
        yield node | {"surplus": "text"}
        for key, value in node.items():
            yield {other: kept for other, kept in node.items() if other != key}
            yield node | {key: [[[["text"]]]]}
            yield from (node | {key: changed} for changed in mutations(value))


@pytest.mark.parametrize(
    "text",
    [PLAN, (EXAMPLES / "propoi.yaml").read_text(), (EXAMPLES / "hydro" / "hydro.yaml").read_text()],
    ids=["named", "matrices", "sets"],
)
def test_it_judges_like_the_reader_but_for_references_between_names(text, tmp_path):
    shutil.copy(EXAMPLES / "hydro" / "inflow.csv", tmp_path)
    for document in mutations(yaml.safe_load(text)):
        try:
            loaded(tmp_path, document)
        except InputError as error:
            is_reference = any(words in error.cause for words in REFERENCES)
            assert is_reference or not VALIDATOR.is_valid(document), error
        else:
            VALIDATOR.validate(document)
