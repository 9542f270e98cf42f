"""How far an interior iteration on one thread is from what its arithmetic and its memory traffic alone would take.

The arithmetic floor is the factorisation's flops at the rate of a large BLAS product. The memory floor is the least
that an iteration moves, at the rate of adding two large vectors: the factorisation reads A and writes L, a solve reads
both twice, a product reads A, and the passes touch each pair's arrays. What stays in cache could beat that floor.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from unittest import mock

import numpy as np

import dlpsolve
from benchmarks.race import models
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.interior.path import Path as CentralPath
from dlpsolve.runtime.blas import single_threaded_blas

NUMBER = 8  # bytes
# Arrays read or written for each entry of the iterate: for the residuals, the diagonal and the step, and by each
# direction's right-hand side and ratio test.
TOUCHES, TOUCHES_PER_SOLVE = 12, 8
SQUARE, LONG = 1500, 1 << 24


def quickest(work: Callable[[], object], repeats: int = 5) -> float:
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - began)
    return min(seconds)


def rates() -> tuple[float, float]:
    """Flops and bytes a second."""
    square, (left, right) = np.ones((SQUARE, SQUARE)), np.ones((2, LONG))
    with single_threaded_blas():
        product, addition = quickest(lambda: square @ square.copy()), quickest(lambda: np.add(left, right, out=left))
    return 2 * SQUARE**3 / product, 3 * NUMBER * LONG / addition


def iteration(model: dlpsolve.Model) -> tuple[float, float, float]:
    """The median seconds, the flops and the bytes."""
    step, seconds, paths = CentralPath._step, [], []

    def timed(path: CentralPath, now: object) -> bool:
        seconds.append(time.perf_counter())
        paths[:] = [path]
        return step(path, now)

    with (
        mock.patch.object(CentralPath, "_step", timed),
        mock.patch.object(System, "multiply", autospec=True, side_effect=System.multiply) as multiply,
    ):
        dlpsolve.solve(model, method="interior", threads=1)
    iterate = paths[0].iterate
    system, nonzeros = iterate.system, iterate.form.model.A.nnz
    solves, products = system.solves / len(seconds), multiply.call_count / len(seconds)
    numbers = (1 + 2 * solves) * (system.entries + nonzeros) + products * nonzeros
    numbers += (TOUCHES + TOUCHES_PER_SOLVE * solves) * len(iterate.arrays.value)
    return float(np.median(np.diff(seconds))), system.flops, NUMBER * numbers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="+", help="files, folders or FAMILY-SIZE")
    arguments, (flop_rate, byte_rate), ratios = parser.parse_args(), rates(), []
    print(f"{flop_rate / 1e9:.0f} GFlop/s, {byte_rate / 1e9:.0f} GB/s\n")
    print("| model | ms an iteration | arithmetic floor | memory floor | over their sum |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for path in models(arguments.models, Path(folder)):
            seconds, flops, moved = iteration(dlpsolve.read(path, relax=True))
            floors = flops / flop_rate, moved / byte_rate
            ratios.append(seconds / sum(floors))
            cells = [
                path.name.split(".")[0],
                *(f"{1e3 * part:.1f}" for part in (seconds, *floors)),
                f"{ratios[-1]:.1f}",
            ]
            print("|", " | ".join(cells), "|", flush=True)
    print(f"\nthe geometric mean is {statistics.geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    main()
