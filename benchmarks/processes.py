"""Runs dlpsolve or a peer in a process of its own, and reports its time and peak memory."""

import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.families import FAMILIES


@dataclass(frozen=True)
class Run:
    solved: bool
    objective: float | None
    iterations: int
    seconds: float
    peak_mb: float


def agree(objective: float, other: float) -> bool:
    """As nearly as the peers' default tolerances allow."""
    return math.isclose(objective, other, rel_tol=1e-5, abs_tol=1e-5)


def model_file(name: str, folder: Path) -> Path:
    """A path as it is, or FAMILY-SIZE, which is generated and shuffled unless the folder already has it."""
    family, _, size = name.rpartition("-")
    if family not in FAMILIES or not size.isdigit():
        return Path(name)
    path = folder / f"{name}.mps"
    if not path.exists():
        subprocess.run([sys.executable, "-m", "benchmarks.families", family, size, path, "--shuffle"], check=True)
    return path


def run_dlpsolve(model: Path, *flags: str, tree: Path | None = None) -> Run:
    """`tree` holds another commit's package."""
    command = [
        "-m",
        "dlpsolve",
        "solve",
        str(model.resolve()),
        "--relax",
        "-q",
        "--summary",
        "--format",
        "json",
        *flags,
    ]
    output, peak_mb = _run(command, tree)
    result = json.loads(output)
    solved = result["status"] == "optimal"
    return Run(solved, result["objective"], result["iterations"], result["seconds"]["solve"], peak_mb)


def run_peer(peer: str, model: Path, limit: float) -> Run | None:
    """None if the peer ran out of time."""
    return run_peers([peer], model, limit)[0]


def run_peers(peers: list[str], model: Path, limit: float, objective: float | None = None) -> list[Run | None]:
    """The time of a peer that finds the `objective` becomes the limit of those after it."""
    command = ["-m", "benchmarks.peers", ",".join(peers), str(model), "--time-limit", str(limit)]
    output, _ = _run(command if objective is None else [*command, f"--objective={objective!r}"])
    runs = {run.pop("peer"): run for line in output.splitlines() if line.startswith("{") and (run := json.loads(line))}
    if len(runs) < len(peers):
        raise SystemExit(f"the peers could not be run on {model}; is the extra `bench` installed?")
    return [Run(**runs[peer]) if runs[peer] else None for peer in peers]


def _run(arguments: list[str], tree: Path | None = None) -> tuple[str, float]:
    # With -m, Python looks in the working directory first.
    command = [sys.executable, *arguments]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=tree)
    assert process.stdout is not None
    output = process.stdout.read()
    return output, os.wait4(process.pid, 0)[2].ru_maxrss / 1024
