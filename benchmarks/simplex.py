"""The dynamic simplex method: cold and warm starts and crossover against HiGHS, and what its stages save."""

import argparse
import math
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

import dlpsolve
from benchmarks.families import generate
from benchmarks.processes import Run, model_file, run_dlpsolve, run_peer
from dlpsolve.model.model import changed


def disturbed(model: dlpsolve.Model, share: float) -> dlpsolve.Model:
    """This share of the right-hand sides changed by up to 20%."""
    rng, rows = np.random.default_rng(0), model.shape[0]
    factors = np.where(rng.random(rows) < share, rng.uniform(0.8, 1.2, rows), 1)
    return changed(model, row_lower=model.row_lower * factors, row_upper=model.row_upper * factors)


def warm_start(arguments: argparse.Namespace) -> None:
    model = generate("production", arguments.periods, shuffle=True)
    cold = dlpsolve.solve(model, method="dynamic-simplex")
    warm = dlpsolve.solve(disturbed(model, 0.01), basis=cold.basis)
    share = warm.iterations / cold.iterations
    print(f"production-{arguments.periods}: {cold.iterations} pivots cold, {warm.iterations} warm ({share:.1%})")


def cold_start(arguments: argparse.Namespace) -> None:
    """A run of HiGHS that is stopped counts with its limit, so the mean is then a lower bound."""
    ratios = []
    for path in arguments.files or [model_file(f"production-{arguments.periods}", arguments.models)]:
        own = _own_run(path)
        limit = min(arguments.patience * own.seconds, arguments.time_limit)
        highs = run_peer("highs", path, limit)
        ratios.append((highs.seconds if highs and highs.solved else limit) / own.seconds if own.solved else math.nan)
        print(f"{path.name}: dynamic-simplex {_shown(own)}, highs {_shown(highs, limit)}, ratio {ratios[-1]:.2f}")
    print(f"geometric mean {np.exp(np.log(ratios).mean()):.2f}, least {np.min(ratios):.2f}")


def stages(arguments: argparse.Namespace) -> None:
    """What the windows and the border's master save."""
    for path in arguments.files or [model_file(name, arguments.models) for name in ("recourse-500", "production-100")]:
        staged = _own_run(path)
        limit = f"--time-limit={min(arguments.patience * staged.seconds + 1, arguments.time_limit)}"
        plain = run_dlpsolve(path, "--method", "dynamic-simplex", "--structure", "none", limit)
        print(f"{path.name}: with stages {_shown(staged)}, --structure none {_shown(plain)}")


@cache
def _own_run(path: Path) -> Run:
    return run_dlpsolve(path, "--method", "dynamic-simplex")


def vertex(arguments: argparse.Namespace) -> None:
    for name in ("energy-730", "production-500"):
        path = model_file(name, arguments.models)
        own, hipo = run_dlpsolve(path, "--vertex"), run_peer("highs-hipo-vertex", path, 120)
        limit = hipo.seconds if hipo and hipo.solved else 120
        highs = run_peer("highs", path, limit)
        print(f"{name}: --vertex {_shown(own)}, highs-hipo-vertex {_shown(hipo, 120)}, highs {_shown(highs, limit)}")


def _shown(run: Run | None, limit: float = math.inf) -> str:
    if run is not None and run.solved:
        return f"{run.seconds:.2f} s ({run.iterations} iterations)"
    return f"unsolved in {limit if run is None else run.seconds:.1f} s"


PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    "warm": warm_start,
    "cold": cold_start,
    "stages": stages,
    "vertex": vertex,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", type=Path, nargs="*", help="for the parts `cold` and `stages`, in place of generated ones"
    )
    parser.add_argument("--parts", default=",".join(PARTS))
    parser.add_argument("--periods", type=int, default=100, help="of the cold and warm starts")
    parser.add_argument("--patience", type=float, default=4, help="the rival's limit, as a multiple of our time")
    parser.add_argument("--time-limit", type=float, default=75, help="the most seconds that the rival gets")
    parser.add_argument("--models", type=Path, help="a folder that keeps the generated models")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        arguments.models = arguments.models or Path(scratch)
        for part in arguments.parts.split(","):
            PARTS[part](arguments)


if __name__ == "__main__":
    main()
