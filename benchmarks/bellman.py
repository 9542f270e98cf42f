"""Bellman's method against the peers, on the paper's chain and a year of quarter-hours, and its growth with size."""

import argparse
import multiprocessing
import pickle
import re
import tempfile
from pathlib import Path

import numpy as np

import dlpsolve
from benchmarks.families import generate
from benchmarks.processes import model_file, run_dlpsolve
from benchmarks.race import race

PEERS = ("piqp", "highs", "clarabel", "highs-ipx", "highs-hipo")
QUARTER_HOURS = 365 * 96
BATTERY = f"""
version: 1
sense: maximize
horizon: {QUARTER_HOURS}
states:
  energy: {{initial: 2, lower: 0, upper: 4, final: {{lower: 2}}}}
controls:
  charge: {{upper: 0.25, cost: {{csv: prices.csv, column: paid}}}}
  discharge: {{upper: 0.25, cost: {{csv: prices.csv, column: earned}}}}
dynamics:
  energy: {{terms: {{energy: 0.9999, charge: 0.95, discharge: -1.05}}}}
"""


def write_battery(folder: Path) -> tuple[Path, Path]:
    """A four-hour battery against a noisy daily cycle of prices, as YAML and, for the peers, as MPS."""
    cycle = 50 + 20 * np.sin(np.arange(QUARTER_HOURS) * 2 * np.pi / 96)
    prices = cycle + np.random.default_rng(1).normal(0, 10, QUARTER_HOURS)
    np.savetxt(folder / "prices.csv", np.c_[-prices, prices], "%.2f", ",", header="paid,earned", comments="")
    (folder / "battery.yaml").write_text(BATTERY)
    dlpsolve.write(dlpsolve.read(folder / "battery.yaml"), folder / "battery.mps")
    return folder / "battery.yaml", folder / "battery.mps"


def print_race(name: str, model: Path, peers_model: Path, peers: list[str]) -> None:
    own = min((run_dlpsolve(model) for _ in range(3)), key=lambda run: run.seconds)
    cells, fastest = race(peers_model, peers, 60, own)
    ratio = f"{fastest.seconds / own.seconds:.1f}" if fastest and own.solved else ""
    print(f"| {name} | {own.seconds:.2f} |", " | ".join(cells.values()), f"| {ratio} |", flush=True)


def solve_saved(path: Path) -> tuple[float, float]:
    """The solve seconds and the peak MB of a process that holds nothing but the model."""
    result = dlpsolve.solve(pickle.loads(path.read_bytes()))
    assert (result.status, result.methods) == ("optimal", ["bellman"])
    # getrusage would count the parent's peak too.
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return result.seconds["solve"], int(peak) / 1024


def print_growth(sizes: list[int], folder: Path) -> None:
    print("\n| blocks | seconds | peak MB | time ratio | memory ratio |\n" + "| --- " * 5 + "|")
    first = None
    for size in sizes:
        (folder / "chain.pickle").write_bytes(pickle.dumps(generate("chain", size, shuffle=True)))
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            seconds, peak = min(pool.apply(solve_saved, [folder / "chain.pickle"]) for _ in range(3))
        first = first or (seconds, peak)
        print(f"| {size} | {seconds:.2f} | {peak:.0f} | {seconds / first[0]:.1f} | {peak / first[1]:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", nargs="*", default=PEERS, help="none skips the races")
    parser.add_argument("--sizes", nargs="*", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--folder", type=Path, help="keeps the generated chain")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch, peers = Path(name), list(arguments.peers)
        if peers:
            print("| model | dlpsolve |", " | ".join(peers), "| ratio |\n" + "| --- " * (len(peers) + 3) + "|")
            chain = model_file("chain-100000", arguments.folder or scratch)
            print_race("chain-100000", chain, chain, peers)
            print_race("battery", *write_battery(scratch), peers)
        print_growth(arguments.sizes, scratch)


if __name__ == "__main__":
    main()
