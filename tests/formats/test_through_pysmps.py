import gzip
from pathlib import Path

import numpy as np
import pytest

from dlpsolve import Model, read, write
from dlpsolve.model.model import changed
from tests.support.declared import assert_same_numbers
from tests.support.model_files import NEWSVENDOR, read_content, refusal
from tests.support.random_models import random_lp

PLAIN = "NAME a\nROWS\n N cost\n L r\nCOLUMNS\n x cost -1 r 2\nRHS\n rhs r 4\nENDATA\n"


def ending(text):
    return PLAIN.replace("ENDATA", f"{text}\nENDATA")


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("seed", range(15))
def test_pysmps_is_of_the_same_opinion_on_plain_files(seed, tmp_path):
    from pysmps.smps_loader import load_mps

    model = random_lp(seed)
    row_lower = np.where(model.row_lower < model.row_upper, -np.inf, model.row_lower)
    lower = np.maximum(model.lower, -5)
    model = changed(model, row_lower=row_lower, lower=lower, sense="minimize", offset=0.0, name="plain")
    write(model, tmp_path / "a.mps")
    theirs, ours = load_mps(tmp_path / "a.mps"), read(tmp_path / "a.mps")
    assert (theirs[6].tolist(), theirs[7].tolist()) == (ours.c.tolist(), ours.A.toarray().tolist())
    assert_same_numbers(read(tmp_path / "a.mps", reader="pysmps"), model)


def test_compressed_file():
    assert_same_numbers(read_content(gzip.compress(PLAIN.encode()), reader="pysmps"), read_content(PLAIN))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ending("RANGES\n rng r 1"), "the section RANGES"),
        (ending("BOUNDS\n MI b x"), "bounds of type MI"),
        (ending("QUADOBJ\n x x 1"), "the section QUADOBJ"),
        (ending(" rhs cost 1"), "RHS on the objective row"),
        (ending("BOUNDS\n UP b x -1"), "lower bounds"),
        (ending("BOUNDS\n UP b x 1\n FR b x"), "upper bounds"),
        (PLAIN.replace("ROWS", "OBJSENSE MAX\nROWS"), "the section OBJSENSE"),
        ("*SENSE:Maximize\n" + PLAIN, "*SENSE:Maximize"),
        (PLAIN.replace(" L r", " L r\n N other"), "several N rows"),
        (PLAIN.replace("r 4", "r 4D0"), "pysmps cannot read 'rhs r 4D0'"),
    ],
)
def test_what_pysmps_gets_wrong_is_refused_by_name(text, cause):
    assert cause in refusal(text, reader="pysmps").cause


def test_too_large(tmp_path):
    write(Model(np.ones(6000)), tmp_path / "a.mps")
    assert "too large for the dense matrix" in refusal((tmp_path / "a.mps").read_bytes(), reader="pysmps").cause


def test_smps_with_independent_variables(tmp_path):
    for name, text in NEWSVENDOR.items():
        (tmp_path / name).write_text(text)
    model = read(tmp_path, reader="pysmps")
    assert model.c.tolist() == [1, -1.5, -1.5]
    assert_same_numbers(model, read(tmp_path))


def test_smps_with_blocks_or_scenarios_is_refused():
    with pytest.raises(ValueError, match=r"pysmps misreads the section (BLOCKS|SCENARIOS)"):
        read(Path(__file__).parents[2] / "examples" / "farmer", reader="pysmps")
