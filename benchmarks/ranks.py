"""Single-threaded MPI ranks against one process with as many threads: time, memory, traffic and the tree's fronts.

`solve` is without reading, and `whole` is the command from launch to exit. `busy` is the CPU time of the solve without
the waits for other ranks, and still means something on a machine that has fewer free cores than there are ranks.
Rank 0 detects and presolves on the waiting ranks' cores, unless `--bind` keeps each rank to one; rank 1 then detects.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import dlpsolve
from benchmarks.iterations import peak_mb
from benchmarks.processes import model_file
from dlpsolve.driver.solve import run
from dlpsolve.model.result import Result
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Step

HEADINGS = (
    *("model", "run", "objective", "finish", "iterations", "solve s", "ratio", "whole s", "ratio", "busy s"),
    *("peak MB", "root", "widest front", "messages an iteration", "bytes an iteration"),
)


def figures_of(result: Result) -> dict[str, Any]:
    objective = f"{result.objective:.10g}" if result.status == "optimal" else result.status
    finish, seconds = result.finish or "", result.seconds["solve"]
    return {"objective": objective, "finish": finish, "iterations": result.iterations, "solve": seconds}


def as_process(path: str, threads: int) -> None:
    model, began = dlpsolve.read(path, relax=True), time.process_time()
    figures = figures_of(dlpsolve.solve(model, threads=threads))
    print(json.dumps(figures | {"busy": [time.process_time() - began], "peaks": [peak_mb()], "tree": [""] * 4}))


def as_rank(path: str) -> None:
    from dlpsolve.mpi.communicator import Ranks
    from dlpsolve.mpi.leader import Leader, serve

    ranks = Ranks()
    leader, traffic, fronts = Leader(ranks), [], [0]

    def listen(event: Event) -> None:
        if isinstance(event, Step) and leader.member is not None:
            traffic.append((ranks.traffic.messages, ranks.traffic.bytes))
            fronts[1:] = [len(node.front) for node in leader.member.tree.nodes]

    model, began = None if ranks.rank else dlpsolve.read(path, relax=True), time.process_time()
    if model is None:
        serve(ranks, Limits())
    else:
        result = run(model, leader.adopt(Options(threads=1)), Limits(), listen, leader.dispatch, leader.search)
        leader.dismiss(0)
    if gathered := ranks.gather((time.process_time() - began - ranks.traffic.waiting, peak_mb())):
        busy, peaks = zip(*gathered, strict=True)
        rates = [round((last - first) / len(traffic[1:])) for first, last in zip(traffic[0], traffic[-1], strict=True)]
        print(
            json.dumps(figures_of(result) | {"busy": busy, "peaks": peaks, "tree": [fronts[-1], max(fronts), *rates]})
        )


def measure(launcher: list[str], arguments: list[str]) -> dict[str, Any]:
    command, began = [*launcher, sys.executable, "-m", "benchmarks.ranks", *arguments], time.perf_counter()
    output = subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout
    return json.loads(output) | {"whole": time.perf_counter() - began}


def compare(path: Path, count: int, repeats: int, bind: bool) -> None:
    """The two run in turns, so that a slow spell of the machine meets both. The pair of the median ratio is shown."""
    mpiexec = ["mpiexec", "-n", str(count), *["-bind-to", "core"] * bind]
    pairs = [
        (measure([], [str(path), "--as-process", str(count)]), measure(mpiexec, [str(path), "--as-rank"]))
        for _ in range(repeats)
    ]
    alone, shared = sorted(pairs, key=lambda pair: pair[1]["solve"] / pair[0]["solve"])[repeats // 2]
    for name, found in ((f"{count} threads", alone), (f"{count} ranks", shared)):
        cells = [path.name.split(".")[0], name, found["objective"], found["finish"], found["iterations"]]
        cells += [f"{figure:.2f}" for key in ("solve", "whole") for figure in (found[key], found[key] / alone[key])]
        cells += [", ".join(f"{each:.{digits}f}" for each in found[key]) for key, digits in (("busy", 2), ("peaks", 0))]
        print("|", " | ".join(map(str, [*cells, *found["tree"]])), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=["recourse-20000"], metavar="FILE-OR-FAMILY-SIZE")
    parser.add_argument("--ranks", type=int, nargs="+", default=[2])
    parser.add_argument("--repeats", type=int, default=1, help="pairs of runs, of which the median counts")
    parser.add_argument("--bind", action="store_true")
    parser.add_argument("--as-rank", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--as-process", type=int, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.as_rank:
        as_rank(arguments.models[0])
    elif arguments.as_process:
        as_process(arguments.models[0], arguments.as_process)
    else:
        print("|", " | ".join(HEADINGS), "|\n" + "| --- " * len(HEADINGS) + "|")
        with tempfile.TemporaryDirectory() as folder:
            for name in arguments.models:
                for count in arguments.ranks:
                    compare(model_file(name, Path(folder)), count, arguments.repeats, arguments.bind)


if __name__ == "__main__":
    main()
