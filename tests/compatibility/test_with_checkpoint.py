"""A checkpoint of version 1 keeps opening, and keeps saving work. with_checkpoint/ is never edited."""

import shutil
from pathlib import Path

import pytest

from tests.support.command import run

STORED = Path(__file__).parent / "with_checkpoint"


def test_a_stored_checkpoint_is_used(tmp_path):
    """A release that presolves or scales otherwise may take its point as a start, in place of its iterate."""
    command = "solve", STORED / "reservoirs.mps", "--method", "interior", "--format", "json"
    afresh = run(*command).json
    resumed = run(*command, "--checkpoint", shutil.copy(STORED / "reservoirs.ckpt", tmp_path)).json
    assert resumed["objective"] == pytest.approx(afresh["objective"], rel=1e-7)
    assert resumed["iterations"] < afresh["iterations"]
