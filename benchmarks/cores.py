"""Projects a solve's time on more cores than the machine has, and checks the projection on two.

The solve is planned for N threads and run on one, with every task timed. Tasks depend on nothing but the barriers
around their group, so the replay hands each group to N threads in the pool's own order, and keeps the rest serial.
It knows nothing of memory bandwidth, which the threads of a real machine share.
"""

import argparse
import heapq
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from unittest import mock

import dlpsolve
from benchmarks.processes import model_file
from dlpsolve.runtime import _pool
from dlpsolve.runtime.threads import side_by_side

BARRIER = 1e-5  # seconds to start and join a group


class Replay:
    def __init__(self, threads: int) -> None:
        self.threads, self.saved, self._is_inside = threads, 0.0, False
        self.iterating: list[float] = []  # the projected time of each iteration's end

    def now(self) -> float:
        return time.perf_counter() - self.saved

    def group(self, seconds: list[float], threads: int | None = None) -> None:
        ends = [0.0] * (threads or self.threads)
        for task in seconds:
            heapq.heapreplace(ends, ends[0] + task)
        if not self._is_inside or self.threads > 2:
            self.saved += sum(seconds) - max(ends) - BARRIER

    def observe(self, seconds: list[float], began: float) -> None:
        """Reading the clock for each task, and replaying them, is no part of a solve."""
        self.group(seconds)
        self.saved += time.perf_counter() - began - sum(seconds)

    def side_by_side(self, calls: Sequence[Callable[[], Any]], threads: int | None = None) -> list[Any]:
        """A call that waits for an earlier one is taken to start with it, which flatters the projection a little."""
        results, seconds, was_inside = [], [], self._is_inside
        self._is_inside |= len(calls) > 1
        for call in calls:
            began = self.now()
            results.append(call())
            seconds.append(self.now() - began)
        self._is_inside = was_inside
        self.group(seconds, threads)
        return results

    def hear(self, event: dict[str, Any]) -> None:
        if event["event"] == "step":
            self.iterating.append(self.now())

    @contextmanager
    def installed(self) -> Iterator[None]:
        users = [module for module in list(sys.modules.values()) if vars(module).get("side_by_side") is side_by_side]
        with ExitStack() as stack:
            for module in users:
                if module is not sys.modules[__name__]:
                    stack.enter_context(mock.patch.object(module, "side_by_side", self.side_by_side))
            _pool.observe(self.observe)
            stack.callback(_pool.observe, None)
            yield


def timed(model: dlpsolve.Model, threads: int, is_replayed: bool) -> tuple[Counter[str], int]:
    """The seconds of each phase, and the iterations."""
    replay = Replay(threads)
    with replay.installed() if is_replayed else ExitStack():
        began = replay.now()
        result = dlpsolve.solve(model, threads=threads, progress=replay.hear)
        first, last, ended = replay.iterating[0], replay.iterating[-1], replay.now()
    assert result.status == "optimal"
    return Counter({"set-up": first - began, "iterations": last - first, "ending": ended - last}), result.iterations


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", help="a file or FAMILY-SIZE")
    parser.add_argument("--threads", type=int, nargs="+", default=[2, 8, 32])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        model = dlpsolve.read(model_file(arguments.model, Path(folder)), relax=True)
    print("| threads | set-up | iterations | ending | all | speed-up |\n" + "| --- " * 6 + "|")
    alone = None
    for threads, is_replayed in [(1, False), (2, False), *((count, True) for count in arguments.threads)]:
        seconds, iterations = timed(model, threads, is_replayed)
        alone = alone or seconds.total()
        cells = [f"{threads}, {'projected' if is_replayed else 'measured'}", f"{seconds['set-up']:.1f}"]
        cells += [f"{seconds['iterations']:.1f} ({iterations})", f"{seconds['ending']:.1f}", f"{seconds.total():.1f}"]
        print("|", " | ".join(cells), f"| {alone / seconds.total():.1f} |", flush=True)


if __name__ == "__main__":
    main()
