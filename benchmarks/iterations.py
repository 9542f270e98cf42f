"""The time of one interior iteration, and the peak memory, as a model grows and when its factor is on disk.

Each run is a process of its own that generates its model, so the memory includes that.
"""

import argparse
import json
import resource
import subprocess
import sys
import time
from typing import Any

import numpy as np

from benchmarks.families import generate
from dlpsolve.driver.solve import run
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Step

GROWTH = {"energy": 876, "production": 2000, "control": 2000, "recourse": 2000, "commodity": 1000}
ITERATIONS = 8


class Stopwatch:
    """A listener that notes when each iteration ends."""

    def __init__(self) -> None:
        self.times: list[float] = []

    def __call__(self, event: Event) -> None:
        if isinstance(event, Step):
            self.times.append(time.perf_counter())

    @property
    def seconds_per_iteration(self) -> float:
        return float(np.median(np.diff(self.times)))


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure_here(family: str, size: int, options: dict[str, Any]) -> dict[str, Any]:
    stopwatch = Stopwatch()
    result = run(generate(family, size, shuffle=True), Options(method="interior", **options), Limits(), stopwatch)
    figures = {"objective": result.objective, "status": result.status, "seconds": result.seconds["solve"]}
    return figures | {"iteration": stopwatch.seconds_per_iteration, "peak_mb": peak_mb()}


def measure(family: str, size: int, **options: Any) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.iterations", "one", family, str(size), json.dumps(options)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def growth() -> None:
    print("| family | sizes | ms an iteration | ratio | peak MB | ratio |\n" + "| --- " * 6 + "|")
    for family, size in GROWTH.items():
        small, large = (measure(family, times * size, iteration_limit=ITERATIONS) for times in (1, 10))
        cells = [family, f"{size}, {10 * size}"]
        for key, unit in (("iteration", 1000), ("peak_mb", 1)):
            cells += [f"{unit * small[key]:.0f}, {unit * large[key]:.0f}", f"{large[key] / small[key]:.1f}"]
        print("|", " | ".join(cells), "|", flush=True)


def disk(limit: int = 8 << 20) -> None:
    print("| model | memory limit | status | objective | seconds | peak MB |\n" + "| --- " * 6 + "|")
    for family in ("production", "commodity"):
        for memory_limit in (None, limit):
            found = measure(family, GROWTH[family], memory_limit=memory_limit)
            cells = [
                f"{family}-{GROWTH[family]}",
                memory_limit or "none",
                found["status"],
                f"{found['objective']:.10g}",
            ]
            print("|", " | ".join(map(str, cells)), f"| {found['seconds']:.2f} | {found['peak_mb']:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["growth", "disk", "one"])
    parser.add_argument("details", nargs="*", help="for `one`: FAMILY SIZE OPTIONS-AS-JSON")
    arguments = parser.parse_args()
    if arguments.what == "one":
        family, size, options = arguments.details
        print(json.dumps(measure_here(family, int(size), json.loads(options))))
    else:
        {"growth": growth, "disk": disk}[arguments.what]()


if __name__ == "__main__":
    main()
