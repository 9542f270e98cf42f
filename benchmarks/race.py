"""Races dlpsolve against the peers, one process at a time, and prints a Markdown table of solve seconds.

A model is a file or FAMILY-SIZE, and `MODEL:PEER,PEER` races only those peers on it. A peer is stopped once it is
slower than the best peer so far, or than `--cut` times dlpsolve. If all are stopped, the ratio is a lower bound.
"""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

from benchmarks.processes import Run, model_file, run_dlpsolve, run_peer

MODELS = ("energy-2190", "production-2000", "control-2000", "recourse-2000", "commodity-1000", "chain-100000")
PEERS = ("piqp", "clarabel", "highs-hipo", "highs-ipx", "highs")


def race(model: Path, peers: list[str], limit: float, own: Run) -> tuple[dict[str, str], Run | None]:
    """Each peer's cell of the table, and the fastest run that agrees with dlpsolve's checked objective."""
    cells, fastest = {}, None
    for peer in peers:
        run = run_peer(peer, model, limit)
        if run is None:
            cells[peer] = f">{limit:.1f}"
        elif run.solved and math.isclose(run.objective or 0, own.objective or 0, rel_tol=1e-5, abs_tol=1e-5):
            cells[peer] = f"{run.seconds:.2f} ({run.iterations})"
            fastest = min(run, fastest or run, key=lambda run: run.seconds)
            limit = fastest.seconds
        else:
            cells[peer] = "no optimum"
    return cells, fastest


def draw(ratios: dict[str, str], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 1 + 0.3 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    bars = axes.barh(list(ratios), [float(ratio.lstrip(">")) for ratio in ratios.values()], color="#2a6fb0")
    axes.bar_label(bars, list(ratios.values()), padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.set_xlabel("fastest peer's solve time / dlpsolve's")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)


def row(model: Path, peers: list[str], arguments: argparse.Namespace) -> tuple[list[str], str]:
    own = run_dlpsolve(model)
    if not own.solved:
        raise SystemExit(f"dlpsolve did not solve {model}")
    limit = min(arguments.time_limit, arguments.cut * own.seconds)
    cells, fastest = race(model, peers, limit, own)
    ratio = f"{fastest.seconds / own.seconds:.1f}" if fastest else f">{limit / own.seconds:.1f}"
    times = [f"{own.seconds:.2f} ({own.iterations})", *(cells.get(peer, "") for peer in arguments.peers)]
    return [*times, ratio, f"{own.peak_mb:.0f}", f"{fastest.peak_mb:.0f}" if fastest else ""], ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS)
    parser.add_argument("--peers", type=lambda names: names.split(","), default=list(PEERS))
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--cut", type=float, default=math.inf)
    parser.add_argument("--folder", type=Path, help="keeps the generated models")
    parser.add_argument("--chart", help="a PNG or SVG file for the ratios")
    arguments, ratios = parser.parse_args(), {}
    print("| model | dlpsolve |", " | ".join(arguments.peers), "| ratio | peak MB | fastest peer's MB |")
    print("| --- " * (len(arguments.peers) + 5) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for entry in arguments.models:
            name, _, chosen = entry.partition(":")
            model = model_file(name, arguments.folder or Path(scratch))
            label = model.name.split(".")[0]
            cells, ratios[label] = row(model, chosen.split(",") if chosen else arguments.peers, arguments)
            print("|", " | ".join([label, *cells]), "|", flush=True)
    mean = statistics.geometric_mean(max(float(ratio.lstrip(">")), 0.01) for ratio in ratios.values())
    print(f"\ngeometric mean of the ratios: {mean:.2f}")
    if arguments.chart:
        draw(ratios, arguments.chart)


if __name__ == "__main__":
    main()
