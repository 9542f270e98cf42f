"""Races dlpsolve against the peers, one process at a time, and prints a Markdown table of solve seconds.

A model is a file or FAMILY-SIZE. `MODEL:PEER` runs that peer first. A peer is stopped once it is slower than the best
peer so far, so a good guess saves time.
"""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

from benchmarks.processes import Run, model_file, run_dlpsolve, run_peer

DEFAULT_MODELS = (
    *("energy-2190:highs-hipo", "production-2000:highs-hipo", "control-2000:piqp"),
    *("recourse-2000:piqp", "commodity-1000:highs-ipx", "chain-100000:piqp"),
)
DEFAULT_PEERS = "highs,highs-ipx,highs-hipo,piqp,clarabel"


def race(model: Path, peers: list[str], limit: float, own: Run, cut: float) -> tuple[dict[str, str], Run | None]:
    """Each peer's cell of the table, and the fastest run that agrees with dlpsolve's checked objective."""
    cells, fastest = {}, None
    for peer in peers:
        run = run_peer(peer, model, limit)
        if run is None:
            cells[peer] = f">{limit:.1f}"
        elif not (
            run.solved and abs((run.objective or 0) - (own.objective or 0)) <= 1e-5 * (1 + abs(own.objective or 0))
        ):
            cells[peer] = "no optimum"
        else:
            cells[peer] = f"{run.seconds:.2f} ({run.iterations})"
            fastest = min(run, fastest or run, key=lambda run: run.seconds)
            limit = min(fastest.seconds, cut * own.seconds)
    return cells, fastest


def draw(ratios: dict[str, float], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 1 + 0.3 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    axes.bar_label(axes.barh(list(ratios), list(ratios.values()), color="#2a6fb0"), fmt="%.1fx", padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.set_xlabel("fastest peer's solve time / dlpsolve's")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=DEFAULT_MODELS)
    parser.add_argument("--peers", default=DEFAULT_PEERS)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument(
        "--cut",
        type=float,
        default=math.inf,
        help="once a peer has finished, stop the others at this multiple of dlpsolve's time",
    )
    parser.add_argument("--folder", type=Path, help="keeps the generated models")
    parser.add_argument("--chart", help="a PNG or SVG file for the ratios")
    arguments = parser.parse_args()
    peers, ratios = arguments.peers.split(","), {}
    print("| model | dlpsolve |", " | ".join(peers), "| ratio | peak MB | fastest peer's MB |")
    print("| --- " * (len(peers) + 5) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for entry in arguments.models:
            name, _, favourite = entry.partition(":")
            model = model_file(name, arguments.folder or Path(scratch))
            label, own = model.name.split(".")[0], run_dlpsolve(model)
            if not own.solved:
                raise SystemExit(f"dlpsolve did not solve {model}")
            cells, fastest = race(
                model, sorted(peers, key=lambda peer: peer != favourite), arguments.time_limit, own, arguments.cut
            )
            ratios[label] = (fastest.seconds if fastest else arguments.time_limit) / own.seconds
            row = [label, f"{own.seconds:.2f} ({own.iterations})", *(cells[peer] for peer in peers)]
            row += [f"{'' if fastest else '>'}{ratios[label]:.1f}", f"{own.peak_mb:.0f}"]
            print("|", " | ".join([*row, f"{fastest.peak_mb:.0f}" if fastest else ""]), "|", flush=True)
    print(f"\ngeometric mean of the ratios: {statistics.geometric_mean(ratios.values()):.2f}")
    if arguments.chart:
        draw(ratios, arguments.chart)


if __name__ == "__main__":
    main()
