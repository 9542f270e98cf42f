"""Build and solve the SMPS models of a data folder, and compare with its reference.csv.

python -m benchmarks.smps DATA [NAME...] [--max-rows N] [--time-limit SECONDS] [--maximize NAME]

Without names, every model that has a reference objective and at most so many rows. `--maximize` is for a
model whose reference is a maximum although its core file does not say so.
"""

import argparse
import csv
from decimal import Decimal
from pathlib import Path

from dlpsolve import read, solve

TOLERANCE = 1e-6


def reference_of(entry: dict[str, str]) -> tuple[float, float]:
    """The objective and how far from it is right. A published value counts only to its printed digits."""
    text = entry["objective"] or entry["published_objective"]
    rounding = 0.0 if entry["objective"] else 10.0 ** int(Decimal(text).as_tuple().exponent) / 2
    return float(text), max(rounding, TOLERANCE * max(1, abs(float(text))))


def run(folder: Path, entry: dict[str, str], time_limit: float, maximize: bool) -> bool:
    model = read(folder / entry["file"], sense="maximize" if maximize else None)
    result = solve(model, time_limit=time_limit)
    expected, allowed = reference_of(entry)
    error = abs(result.objective - expected) if result.status == "optimal" and result.objective is not None else None
    same_shape = model.shape == (int(entry["rows"]), int(entry["cols"]))
    matches = same_shape and error is not None and error <= allowed
    outcome = result.status if error is None else f"{error / max(1, abs(expected)):.0e}"
    times = f"{result.seconds['read']:>7.2f} {result.seconds['solve']:>8.2f}"
    print(f"{entry['name']:<19} {model.shape[0]:>9,} {times} {outcome:>10} {'' if matches else 'MISS'}", flush=True)
    return matches


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--max-rows", type=float, default=float("inf"))
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--maximize", action="append", default=[], metavar="NAME")
    arguments = parser.parse_args()
    with open(arguments.data / "reference.csv", newline="") as file:
        entries = [entry for entry in csv.DictReader(file) if entry["set"] == "smps"]
    if arguments.names:
        entries = [entry for entry in entries if entry["name"] in arguments.names]
    else:
        entries = [entry for entry in entries if entry["objective"] and float(entry["rows"]) <= arguments.max_rows]
    print(f"{'model':<19} {'rows':>9} {'read s':>7} {'solve s':>8} {'error':>10}")
    matched = sum(run(arguments.data, e, arguments.time_limit, e["name"] in arguments.maximize) for e in entries)
    print(f"{matched} of {len(entries)} match")


if __name__ == "__main__":
    main()
