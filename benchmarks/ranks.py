"""An iteration's time, traffic and memory on single-threaded MPI ranks, against one plain process."""

import argparse
import json
import subprocess
import sys

from benchmarks.families import generate
from benchmarks.iterations import ITERATIONS, Stopwatch, measure, peak_mb
from dlpsolve.driver.solve import run
from dlpsolve.mpi.communicator import Ranks
from dlpsolve.mpi.leader import Leader, serve
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Step


def as_rank(family: str, size: int) -> None:
    ranks, stopwatch, traffic = Ranks(), Stopwatch(), []

    def listen(event: Event) -> None:
        stopwatch(event)
        if isinstance(event, Step):
            traffic.append((ranks.messages, ranks.bytes))

    if ranks.rank:
        serve(ranks, lambda: generate(family, size), Limits())
    else:
        leader, options = Leader(ranks, ranks_can_read=False), Options(iteration_limit=ITERATIONS)
        run(generate(family, size, shuffle=True), options, Limits(), listen, leader.dispatch)
        leader.dismiss(0)
    if peaks := ranks.gather(peak_mb()):
        messages, sent = ((last - first) / ITERATIONS for first, last in zip(traffic[0], traffic[-1], strict=True))
        figures = {"shared": len(ranks.shared), "messages": messages, "bytes": sent}
        print(json.dumps(figures | {"iteration": stopwatch.seconds_per_iteration, "peaks": peaks}))


def compare(family: str, size: int, counts: list[int]) -> None:
    alone = measure(family, size, iteration_limit=ITERATIONS, threads=1, presolve=False)
    print(f"| {family}-{size} | no MPI | {1000 * alone['iteration']:.0f} | 1 | {alone['peak_mb']:.0f} | | | |")
    for count in counts:
        command = [
            "mpiexec",
            "-n",
            str(count),
            sys.executable,
            "-m",
            "benchmarks.ranks",
            f"{family}-{size}",
            "--as-rank",
        ]
        found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        cells = [f"{family}-{size}", count, f"{1000 * found['iteration']:.0f}"]
        cells += [f"{alone['iteration'] / found['iteration']:.2f}", ", ".join(f"{peak:.0f}" for peak in found["peaks"])]
        cells += [found["shared"], f"{found['messages']:.1f}", f"{found['bytes']:.0f}"]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=["recourse-20000"], metavar="FAMILY-SIZE")
    parser.add_argument("--ranks", type=int, nargs="+", default=[2])
    parser.add_argument("--as-rank", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.as_rank:
        print("| model | ranks | ms an iteration | speed-up | peak MB by rank | shared | sums | bytes |")
        print("| --- " * 8 + "|")
    for family, size in (name.split("-") for name in arguments.models):
        if arguments.as_rank:
            as_rank(family, int(size))
        else:
            compare(family, int(size), arguments.ranks)


if __name__ == "__main__":
    main()
