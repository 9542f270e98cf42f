import pytest

import dlpsolve
from benchmarks.families import generate
from tests.support import small_files


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Works in a folder of small models."""
    monkeypatch.chdir(tmp_path)
    for name in ("workshop", "infeasible", "unbounded", "integer", "truncated"):
        (tmp_path / f"{name}.mps").write_text(getattr(small_files, name.upper()))
    (tmp_path / "plan.yaml").write_text(small_files.PLAN)
    return tmp_path


@pytest.fixture(scope="session")
def staircase(tmp_path_factory):
    """A model that takes a few dozen iterations, and whose result is larger than a pipe holds."""
    path = tmp_path_factory.mktemp("models") / "staircase.mps"
    dlpsolve.write(generate("production", 40), path)
    return path
