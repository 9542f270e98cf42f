"""The JSON Schema and the reader accept the same documents."""

import json
from importlib.resources import files

import pytest
import yaml
from jsonschema import Draft202012Validator

from dlpsolve import InputError
from dlpsolve.formats.staircase import matrix_form, named_form, reader, series
from tests.support.staircase_models import EXAMPLES, PLAN, loaded, random_document

SCHEMA = json.loads(files("dlpsolve.formats.staircase").joinpath("schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)


def test_it_is_a_schema():
    Draft202012Validator.check_schema(SCHEMA)


def test_it_has_the_keys_of_the_reader():
    assert set(SCHEMA["properties"]) == set(reader.KEYS)
    for definition, keys in {
        "design": named_form.DESIGN_KEYS,
        "control": named_form.CONTROL_KEYS,
        "state": named_form.STATE_KEYS,
        "final": named_form.FINAL_KEYS,
        "dynamics": named_form.DYNAMICS_KEYS,
        "constraint": named_form.ROW_KEYS,
        "total": named_form.ROW_KEYS,
        "matrices": matrix_form.KEYS,
        "csv": series.CSV_KEYS,
    }.items():
        assert set(SCHEMA["$defs"][definition]["properties"]) == set(keys), definition


def test_it_accepts_the_examples_and_random_models():
    for path in EXAMPLES.glob("*.yaml"):
        VALIDATOR.validate(yaml.safe_load(path.read_text()))
    for seed in range(20):
        VALIDATOR.validate(random_document(seed, quadratic=True))


def mutations(node):
    """The node with one key dropped, added or given a value of the wrong type, at any depth."""
    if isinstance(node, dict):
        yield node | {"surplus": "text"}
        for key, value in node.items():
            yield {other: kept for other, kept in node.items() if other != key}
            yield node | {key: [[[["text"]]]]}
            yield from (node | {key: changed} for changed in mutations(value))


@pytest.mark.parametrize("text", [PLAN, (EXAMPLES / "propoi.yaml").read_text()], ids=["named", "matrices"])
def test_it_judges_like_the_reader_but_for_references_between_names(text, tmp_path):
    for document in mutations(yaml.safe_load(text)):
        try:
            loaded(tmp_path, document)
        except InputError as error:
            is_reference = any(
                words in error.cause for words in ("is not a state", "no equation", "'history'", "empty")
            )
            assert is_reference or not VALIDATOR.is_valid(document), error
        else:
            VALIDATOR.validate(document)
