"""Builds an earlier commit of this repository, to race against."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def built(commit: str, folder: Path) -> Path:
    """A tree to put on PYTHONPATH. One that the folder already has is used again."""
    name = _git("rev-parse", "--short=12", f"{commit}^{{commit}}").decode().strip()
    tree = folder.resolve() / name
    if not (tree / "built").exists():
        print(f"compiling {commit} in {tree}", file=sys.stderr)
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", tree], input=_git("archive", name), check=True)
        for step in (["setup.py", "-q", "build_ext", "--inplace"], ["-m", "compileall", "-q", "dlpsolve"]):
            environment = os.environ | {"PYTHONPATH": str(tree)}
            subprocess.run([sys.executable, *step], cwd=tree, env=environment, stdout=sys.stderr, check=True)
        (tree / "built").touch()
    return tree


def _git(*arguments: str) -> bytes:
    return subprocess.run(["git", "-C", ROOT, *arguments], stdout=subprocess.PIPE, check=True).stdout
