"""Times `start=` against a cold solve, after each cost or each row's bounds have moved by up to 5%."""

import argparse
import copy
import statistics
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import dlpsolve
from benchmarks.race import models

CHANGES = {"costs": ("c",), "right-hand sides": ("row_lower", "row_upper")}


def moved(model: dlpsolve.Model, fields: tuple[str, ...], most: float, seed: int = 0) -> dlpsolve.Model:
    """Each entry by a factor of its own."""
    twin = copy.copy(model)
    factors = np.random.default_rng(seed).uniform(1 - most, 1 + most, len(getattr(model, fields[0])))
    for field in fields:
        setattr(twin, field, getattr(model, field) * factors)
    return twin


def compared(model: dlpsolve.Model, start: dlpsolve.Result, arguments: argparse.Namespace) -> tuple[str, float | None]:
    """The ratio is None if the moved model has no optimum."""
    solve = partial(dlpsolve.solve, model, time_limit=arguments.time_limit)
    runs = [(solve(), solve(start=start))]
    if runs[0][0].status != "optimal":
        return f"{runs[0][0].status} | ", None
    runs += [(solve(), solve(start=start)) for _ in range(arguments.repeats - 1)]
    cold, warm = (min(results, key=lambda result: result.seconds["solve"]) for results in zip(*runs, strict=True))
    if warm.status != "optimal" or abs(warm.objective - cold.objective) > 1e-6 * max(abs(cold.objective), 1):
        raise SystemExit(f"the start changed the answer to {warm.status}, {warm.objective}")
    ratio = warm.seconds["solve"] / cold.seconds["solve"]
    return f"{cold.iterations}, {warm.iterations} | {ratio:.2f}", ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", help="files, folders or FAMILY-SIZE")
    parser.add_argument("--most", type=float, default=0.05)
    parser.add_argument("--repeats", type=int, default=1, help="of which the quickest counts")
    parser.add_argument("--time-limit", type=float, default=120)
    arguments, ratios = parser.parse_args(), []
    print("| model |", " | ".join(f"{name}: iterations cold, warm | time" for name in CHANGES), "|")
    print("| --- " * (1 + 2 * len(CHANGES)) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for path in models(arguments.models, Path(folder)):
            model = dlpsolve.read(path, relax=True)
            start = dlpsolve.solve(model)
            found = [compared(moved(model, fields, arguments.most), start, arguments) for fields in CHANGES.values()]
            ratios += [ratio for _, ratio in found if ratio]
            print("|", path.name.split(".")[0], "|", " | ".join(cells for cells, _ in found), "|", flush=True)
    print(f"\nwarm time over cold: {statistics.geometric_mean(ratios):.2f} in the mean, {max(ratios):.2f} at most")


if __name__ == "__main__":
    main()
