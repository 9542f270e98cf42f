"""The public names are the same to Python and to type checkers, and a package's `__init__.py` only re-exports."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import dlpsolve
from dlpsolve._lazy import HOMES
from dlpsolve.cli.imports import UNUSED

ROOT = Path(__file__).parents[1]


def is_declaration(node):
    is_constant = isinstance(node, ast.Expr | ast.Assign) and isinstance(node.value, ast.Constant | ast.List)
    return is_constant or isinstance(node, ast.ImportFrom)


def test_no_package_holds_logic():
    files = [path for folder in ("dlpsolve", "benchmarks", "tests") for path in (ROOT / folder).rglob("__init__.py")]
    assert files and [path for path in files if not all(map(is_declaration, ast.parse(path.read_text()).body))] == []


def test_the_stub_has_the_public_names():
    stub = ast.parse((ROOT / "dlpsolve" / "__init__.pyi").read_text()).body
    homes = {alias.name: node.module for node in stub if isinstance(node, ast.ImportFrom) for alias in node.names}
    assert homes == {name: f"dlpsolve.{home}" for name, home in HOMES.items()}
    assert ast.literal_eval(stub[-1].value) == dlpsolve.__all__ == sorted(HOMES)
    assert set(dir(dlpsolve)) == {*HOMES, "__version__"}


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="module 'dlpsolve' has no attribute 'slove'"):
        _ = dlpsolve.slove


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, check=True)


def test_a_solve_loads_only_what_it_uses():
    log = python("-X", "importtime", "-m", "dlpsolve", "solve", "examples/plants.mps").stderr
    loaded = [line.rpartition("|")[2].strip() for line in log.splitlines() if line.startswith("import time")]
    unused = tuple(f"{package}." for package in (*UNUSED, "scipy.linalg"))
    assert "scipy.sparse" in loaded and [name for name in loaded if name.startswith(unused)] == []


def test_what_the_command_leaves_out_loads_on_demand():
    script = """
from dlpsolve.cli.imports import defer_unused_numpy
defer_unused_numpy()
import numpy, scipy.sparse.csgraph, scipy.linalg
from numpy.polynomial.polynomial import polyval
numpy.testing.assert_allclose(scipy.linalg.solve([[2.0]], [polyval(2, [0, 3])]), [3])
"""
    assert python("-c", script).stderr == ""
