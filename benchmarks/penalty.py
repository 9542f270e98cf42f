"""The penalty method: the cost of a corner, its steps against simplex, and the finish.

    python -m benchmarks.penalty corners
    python -m benchmarks.penalty steps DATA
    python -m benchmarks.penalty finish [DATA]

DATA holds reference.csv and the Netlib models. `python -m benchmarks.reference DATA --method penalty` counts what the
method solves alone.
"""

import argparse
import csv
import signal
import statistics
import time
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model, Result
from dlpsolve.driver import polish
from dlpsolve.driver import solve as driver
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Step

STAIRCASES = ("sc205", "scagr25", "scfxm1", "scorpion", "scrs8", "scsd8", "sctap1", "stair", "grow15", "stocfor1")
FAMILY_SIZES = {"energy": 2190, "production": 2000, "control": 2000, "recourse": 2000, "commodity": 1000}
TIMED_CORNERS = 30
EXACT = 1e-11


def with_corner_times(model: Model, most: float = np.inf, **options: Any) -> tuple[Result, list[float]]:
    """Solves by the penalty method until it has turned `most` corners, and gives the CPU clock at each."""
    limits, times = Limits(), []

    def listen(event: Event) -> None:
        if isinstance(event, Step) and event.fields["block"] != "-":
            times.append(time.process_time())
            if len(times) >= most:
                limits.interrupt(signal.SIGINT)

    return driver.run(model, Options(method="penalty", threads=1, **options), limits, listen), times


def corner_costs() -> None:
    print(f"{'ms a corner':14}{100:>8}{1000:>8}{'ratio':>8}")
    for family in ("control", "production", "recourse"):
        costs = []
        for size in (100, 1000):
            times = with_corner_times(generate(family, size), TIMED_CORNERS, penalty_path=True, penalty_start=1.0)[1]
            costs.append(1e3 * np.median(np.diff(times)))
        print(f"{family:14}{costs[0]:8.2f}{costs[1]:8.2f}{costs[1] / costs[0]:8.1f}", flush=True)


def highs_pivots(model: Model) -> int:
    from scipy.optimize import linprog
    from scipy.sparse import vstack

    rows, equal = model.A.tocsr(), model.row_lower == model.row_upper
    above, below = ~equal & np.isfinite(model.row_lower), ~equal & np.isfinite(model.row_upper)
    inequalities = vstack([-rows[above], rows[below]]), np.append(-model.row_lower[above], model.row_upper[below])
    bounds = np.column_stack([model.lower, model.upper])
    return linprog(model.c, *inequalities, rows[equal], model.row_lower[equal], bounds, method="highs-ds").nit


def step_counts(data: Path) -> None:
    headings = ("rows", "steps", "corners", "path steps", "corners", "simplex", "HiGHS", "seconds", "simplex s")
    print(f"{'':10}" + "".join(f"{heading:>11}" for heading in headings))
    for name in STAIRCASES:
        model = dlpsolve.read(data / "netlib" / f"{name}.mps.gz")
        (jumping, few), (walking, many) = (with_corner_times(model, penalty_path=path) for path in (False, True))
        simplex = dlpsolve.solve(model, method="dynamic-simplex")
        counts = (model.shape[0], jumping.iterations, len(few), walking.iterations, len(many), simplex.iterations)
        line = f"{name:10}" + "".join(f"{count:11}" for count in (*counts, highs_pivots(model)))
        unsolved = [result.status for result in (jumping, walking, simplex) if result.status != "optimal"]
        print(f"{line}{jumping.seconds['solve']:11.3f}{simplex.seconds['solve']:11.3f}", *unsolved, flush=True)


def with_finish_share(model: Model) -> tuple[Result, float]:
    """Solves by default, and gives the finish's time as a share of the rest of the solve."""
    seconds, finished = [], polish.finished

    def timed(*arguments: Any) -> Any:
        began = time.perf_counter()
        outcome = finished(*arguments)
        seconds.append(time.perf_counter() - began)
        return outcome

    with mock.patch.object(polish, "finished", timed):
        result = dlpsolve.solve(model)
    return result, sum(seconds) / (result.seconds["solve"] - sum(seconds))


def worst_residual(result: Result) -> float:
    return max(result.residuals.values()) if result.residuals else np.inf


def finish_on_families(seed: int) -> None:
    print(f"{'':18}{'finish':>10}{'residual':>10}{'seconds':>9}{'added':>7}")
    for family, size in FAMILY_SIZES.items():
        result, share = with_finish_share(generate(family, size, seed, shuffle=True))
        line = f"{f'{family}-{size}':18}{result.finish!s:>10}{worst_residual(result):10.0e}"
        print(f"{line}{result.seconds['solve']:9.2f}{share:7.0%}", flush=True)


def finish_on_netlib(data: Path) -> None:
    with open(data / "reference.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == "netlib"]
    runs = {row["name"]: with_finish_share(dlpsolve.read(data / row["file"])) for row in rows}
    ran = {name: run for name, run in runs.items() if run[0].finish}
    taken = {name for name, (result, _) in ran.items() if result.finish == "taken"}
    exact = {name for name in taken if worst_residual(ran[name][0]) <= EXACT}
    total = sum(result.seconds["solve"] for result, _ in ran.values())
    rest = sum(result.seconds["solve"] / (1 + share) for result, share in ran.values())
    shares = [share for _, share in ran.values()]
    print(f"Netlib: ran on {len(ran)} of {len(runs)}, taken on {len(taken)}, within {EXACT} on {len(exact)}")
    print(
        f"added {total / rest - 1:.0%} in all, {statistics.median(shares):.0%} at the median, {max(shares):.0%} at most"
    )
    print("not taken:", *sorted(ran.keys() - taken))
    print(f"above {EXACT}:", *sorted(taken - exact))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=("corners", "steps", "finish"))
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.measure == "corners":
        corner_costs()
    elif arguments.data is not None:
        (step_counts if arguments.measure == "steps" else finish_on_netlib)(arguments.data)
    elif arguments.measure == "finish":
        finish_on_families(arguments.seed)
    else:
        parser.error("steps needs DATA")


if __name__ == "__main__":
    main()
