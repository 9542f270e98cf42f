"""Runs dlpsolve or a peer in a process of its own, and reports its time and peak memory."""

import json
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


def model_file(name: str, folder: Path) -> Path:
    """A path as it is, or FAMILY-SIZE, which is generated and shuffled unless the folder already has it."""
    family, _, size = name.rpartition("-")
    if family not in FAMILIES or not size.isdigit():
        return Path(name)
    path = folder / f"{name}.mps"
    if not path.exists():
        subprocess.run([sys.executable, "-m", "benchmarks.families", family, size, path, "--shuffle"], check=True)
    return path


def run_dlpsolve(model: Path, *flags: str) -> Run:
    command = ["-m", "dlpsolve", "solve", str(model), "--relax", "-q", "--summary", "--format", "json", *flags]
    output, peak_mb = _run(command)
    result = json.loads(output)
    solved = result["status"] == "optimal"
    return Run(solved, result["objective"], result["iterations"], result["seconds"]["solve"], peak_mb)


def run_peer(peer: str, model: Path, limit: float) -> Run | None:
    """None if the peer ran out of time."""
    output, _ = _run(["-m", "benchmarks.peers", peer, str(model), "--time-limit", str(limit)])
    lines = [line for line in output.splitlines() if line.startswith("{")]
    return Run(**json.loads(lines[-1])) if lines else None


def _run(arguments: list[str]) -> tuple[str, float]:
    process = subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    assert process.stdout is not None
    output = process.stdout.read()
    return output, os.wait4(process.pid, 0)[2].ru_maxrss / 1024
