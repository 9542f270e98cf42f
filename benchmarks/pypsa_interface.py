"""PyPSA through `optimize`: its answer against HiGHS's, and what the interface adds to building and solving.

python -m benchmarks.pypsa_interface [--hours 1460] [--buses 6] [--threads 1] [--highs KEPT.npz]

HiGHS takes minutes. With --highs its objective and prices are read from that file, or kept there if it is missing.
Times are CPU seconds with one thread, and wall seconds with more.
"""

import argparse
import logging
import time
import warnings
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.pypsa_model import network
from dlpsolve.interfaces import common, pypsa


def by_highs(hours: int, buses: int, kept: Path | None) -> dict[str, Any]:
    if kept is not None and kept.exists():
        return dict(np.load(kept))
    grid = network(hours, buses)
    grid.optimize(solver_name="highs", io_api="direct", solver_options={"threads": 1, "solver": "hipo"})
    answer = {"objective": grid.objective, "prices": grid.buses_t.marginal_price.to_numpy()}
    if kept is not None:
        np.savez(kept, **answer)
    return answer


def timed_optimize(grid: Any, threads: int, vertex: bool) -> dict[str, float]:
    """The seconds in all, in the interface with the solver, and in the solver."""
    clock, seconds = time.process_time if threads == 1 else time.perf_counter, defaultdict[str, float](float)

    def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            start = clock()
            answer = function(*arguments, **keywords)
            seconds[name] += clock() - start
            return answer

        return call

    with ExitStack() as stack:
        for name, owner, key in (("interface", pypsa, "solve"), ("solver", common, "solve")):
            stack.enter_context(patch.object(owner, key, timed(name, getattr(owner, key))))
        ending = timed("all", pypsa.optimize)(grid, threads=threads, vertex=vertex, log_to_console=False)
    assert ending == ("ok", "optimal"), ending
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--hours", type=int, default=1460)
    parser.add_argument("--buses", type=int, default=6)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--vertex", action="store_true")
    parser.add_argument("--highs", type=Path)
    args = parser.parse_args()
    logging.disable(logging.INFO)
    warnings.simplefilter("ignore", FutureWarning)
    theirs, grid = by_highs(args.hours, args.buses, args.highs), network(args.hours, args.buses)
    seconds = timed_optimize(grid, args.threads, args.vertex)
    added, own = seconds["interface"] - seconds["solver"], seconds["all"] - seconds["interface"]
    print(f"PyPSA {own:.2f} s, dlpsolve {seconds['solver']:.2f} s, interface {added:.2f} s", end=", ")
    print(f"which adds {added / (own + seconds['solver']):.1%}")
    print(f"objective {grid.objective!r}, off HiGHS's by {abs(grid.objective / theirs['objective'] - 1):.1e}")
    errors, prices = np.abs(grid.buses_t.marginal_price.to_numpy() - theirs["prices"]), np.abs(theirs["prices"])
    print(f"prices of mean {prices.mean():.1f}: off by {errors.mean():.1e} on average and {errors.max():.1e} at most")


if __name__ == "__main__":
    main()
