"""Projects a solve's time on more cores than the machine has, and checks the projection on two.

The solve is planned for N threads and run on one, with every task timed. Tasks depend on nothing but the barriers
around their group, so the replay hands each group to N threads in the pool's own order, and keeps the rest serial.
Threads that run beside each other take turns with the pool.
It knows nothing of memory bandwidth, which the threads of a real machine share.
"""

import argparse
import heapq
import sys
import tempfile
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import dlpsolve
from benchmarks.processes import model_file
from dlpsolve.parallel import _pool, side_by_side, using
from dlpsolve.parallel.threads import at_hand_beside

BARRIER = 1e-5  # seconds to start and join a group
INTERPRETER = 5e-5  # for which a task in Python holds the interpreter's lock: some thirty calls of NumPy
THREAD_START = 1e-4


class Stretch(NamedTuple):
    seconds: float
    holds_pool: bool


def makespan(homes: list[list[float]]) -> float:
    """As in pool.h: a thread runs its own tasks first to last, and then takes others' from the end."""
    queues, threads = [deque(own) for own in homes], len(homes)
    ready, last = [(0.0, thread, 0) for thread in range(threads)], 0.0
    while ready:
        last, thread, away = heapq.heappop(ready)
        while away < threads and not (queue := queues[(thread + away) % threads]):
            away += 1
        if away < threads:
            heapq.heappush(ready, (last + (queue.pop() if away else queue.popleft()), thread, away))
    return last


def by_turns(lanes: list[list[Stretch]]) -> float:
    """When the last of some threads ends, if only one at a time may hold the pool."""
    ready, pool_free, last = [(0.0, lane, 0) for lane in range(len(lanes))], 0.0, 0.0
    while ready:
        clock, lane, k = heapq.heappop(ready)
        last = max(last, clock)
        if k < len(lanes[lane]):
            seconds, holds_pool = lanes[lane][k]
            if holds_pool:
                clock = pool_free = max(clock, pool_free) + seconds
            heapq.heappush(ready, (clock if holds_pool else clock + seconds, lane, k + 1))
    return last


class Replay:
    def __init__(self, threads: int) -> None:
        self.threads, self.saved = threads, 0.0
        self.iterating: list[float] = []  # the projected time of each iteration's end
        self._lane: list[Stretch] | None = None  # of the call that runs beside others
        self._since = 0.0  # the end of its last stretch

    def now(self) -> float:
        return time.perf_counter() - self.saved

    def observe(self, homes: list[list[float]], began: float, is_python: bool) -> None:
        """Reading the clock for each task, and replaying them, is no part of a solve."""
        start = began - self.saved
        if self._lane is not None and self.threads == 2:  # the other core is taken
            took = sum(map(sum, homes))
        else:
            took = makespan(homes) + BARRIER + is_python * INTERPRETER * sum(map(len, homes))
        if self._lane is not None:
            self._lane += [Stretch(start - self._since, False), Stretch(took, self.threads > 2)]
            self._since = start + took
        self.saved += time.perf_counter() - began - took

    def side_by_side(self, calls: Sequence[Callable[[], Any]], threads: int | None = None) -> list[Any]:
        """A call that waits for an earlier one is taken to start with it, which flatters the projection a little."""
        threads = min(threads or len(calls), len(calls))
        if threads == 1:
            return [call() for call in calls]
        results, began, outer = [], self.now(), (self._lane, self._since)
        lanes = [[Stretch(THREAD_START * (threads - 1), False)] for _ in range(threads)]
        with using(at_hand_beside(threads - 1)):
            for k, call in enumerate(calls):
                self._lane, self._since = lanes[k % threads], self.now()
                results.append(call())
                self._lane.append(Stretch(self.now() - self._since, False))
        (self._lane, self._since), took = outer, by_turns(lanes)
        self.saved += self.now() - began - took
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
    parser.add_argument("--repeats", type=int, default=1, help="of each row, of which the quickest counts")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        model = dlpsolve.read(model_file(arguments.model, Path(folder)), relax=True)
    rows = [(1, False), (2, False), *((count, True) for count in arguments.threads)]
    # The rows take turns, so that a slow minute of the machine falls on all.
    rounds = [[timed(model, *row) for row in rows] for _ in range(arguments.repeats)]
    print("| threads | set-up | iterations | ending | all | speed-up | slowest run |\n" + "| --- " * 7 + "|")
    alone = None
    for (threads, is_replayed), *runs in zip(rows, *rounds, strict=True):
        runs.sort(key=lambda run: run[0].total())
        (seconds, iterations), (slowest, _) = runs[0], runs[-1]
        alone = alone or seconds.total()
        cells = [f"{threads}, {'projected' if is_replayed else 'measured'}", f"{seconds['set-up']:.2f}"]
        cells += [f"{seconds['iterations']:.2f} ({iterations})", f"{seconds['ending']:.2f}", f"{seconds.total():.2f}"]
        print("|", " | ".join(cells), f"| {alone / seconds.total():.1f} | {slowest.total():.2f} |")


if __name__ == "__main__":
    main()
