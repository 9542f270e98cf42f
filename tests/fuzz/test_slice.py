import pytest

from tests.fuzz.cases import run_case
from tests.fuzz.targets import targets
from tests.support.model_files import FIXED_MPS, LP, refusal


@pytest.mark.parametrize("reader", list(targets()))
def test_damaged_files_are_read_or_refused(reader, tmp_path):
    outcomes = {run_case(reader, seed, tmp_path) for seed in range(150)}
    assert outcomes == {True, False}


@pytest.mark.parametrize(("text", "name"), [(FIXED_MPS, "a.mps"), (LP, "a.lp")], ids=["mps", "lp"])
def test_file_cut_anywhere_is_refused(text, name):
    content = text.encode().rstrip()
    assert all(refusal(content[:size], name, relax=True).cause for size in range(len(content)))
