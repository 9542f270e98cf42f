"""What the command costs beyond solving: starting, writing a large result, and answering a signal.

    python -m benchmarks.startup [--runs N] [--model FILE]

The model, if given, should take several seconds to solve; it is interrupted at moments spread over its run.
"""

import argparse
import compileall
import json
import os
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import dlpsolve
from dlpsolve import Result
from dlpsolve.formats.result import document, write_csv, write_json
from dlpsolve.model.result import NamedVector
from dlpsolve.model.status import Status
from dlpsolve.report.page import Page
from dlpsolve.report.solution import print_result

EXAMPLES = Path(__file__).parents[1] / "examples"
COMMAND = [sys.executable, "-m", "dlpsolve"]
BASELINE = "import numpy, scipy.sparse, scipy.linalg"
NAMES = 1_000_000


def seconds_of(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def start_up(runs: int) -> None:
    commands = {BASELINE: [sys.executable, "-c", BASELINE], "dlpsolve --help": [*COMMAND, "--help"]}
    for name in ("plants.mps", "reservoirs.mps", "warehouse.mps", "production.yaml"):
        commands[f"dlpsolve solve {name}"] = [*COMMAND, "solve", str(EXAMPLES / name)]
    compileall.compile_dir(Path(dlpsolve.__file__).parent, quiet=1)  # as an installer does
    rounds = [{label: seconds_of(command) for label, command in commands.items()} for _ in range(runs)]
    medians = {label: statistics.median(times[label] for times in rounds) for label in commands}
    print(f"{'whole process, median':44}{'seconds':>8}{'beyond':>8}")
    for label, median in medians.items():
        print(f"{label:44}{median:8.3f}{median - medians[BASELINE]:+8.3f}")


def writing() -> None:
    rng = np.random.default_rng(0)
    names = [f"x{k}" for k in range(NAMES)]
    values, prices = (NamedVector(names, rng.normal(size=NAMES)) for _ in range(2))
    result = Result(status=Status.OPTIMAL, values=values, reduced_costs=prices)
    print(f"\n{f'{NAMES:,} columns written':44}{'seconds':>8}")
    with open(os.devnull, "w") as sink:
        for label, write in (
            ("json", lambda: write_json(document(result), sink)),
            ("csv", lambda: write_csv(result, sink)),
            ("table", lambda: print_result(Page(sink), result, heading=False, summary=False, duality=False)),
        ):
            start = time.perf_counter()
            write()
            print(f"{label:44}{time.perf_counter() - start:8.3f}")


def stopping(model: str) -> None:
    command = [*COMMAND, "solve", model, "-q", "--format", "json"]
    whole = seconds_of(command)
    print(f"\n{f'SIGTERM during a run of {whole:.1f} s':44}{'seconds':>8}  to the end")
    for share in (0.1, 0.25, 0.4, 0.6, 0.8):
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            time.sleep(share * whole)
            sent = time.perf_counter()
            process.send_signal(signal.SIGTERM)
            text = process.communicate()[0]
        delay, result = time.perf_counter() - sent, json.loads(text)
        point = "with a point" if result["values"] else "no point yet"
        print(f"{f'after {share:.0%}':44}{delay:8.3f}  {result['status']}, {point}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--model")
    arguments = parser.parse_args()
    start_up(arguments.runs)
    writing()
    if arguments.model:
        stopping(arguments.model)


if __name__ == "__main__":
    main()
