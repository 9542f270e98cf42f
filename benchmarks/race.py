"""Races dlpsolve against the peers, an earlier commit or its own other options, one process at a time.

    race DATA/real --cut 8                          the five peers
    race DATA/real --commit 398eb3e --repeats 3     an earlier commit, which is compiled first
    race energy-2190 --flags="--structure none"     other options

A model is a file, a folder of them, or FAMILY-SIZE. The table is Markdown, with solve seconds (iterations). A peer is
stopped once it is slower than the best peer so far, or than `--cut` times dlpsolve; the ratio is then a lower bound.
"""

import argparse
import math
import shlex
import statistics
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.commits import built
from benchmarks.processes import Run, agree, model_file, run_dlpsolve, run_peers

MODELS = ("energy-2190", "production-2000", "control-2000", "recourse-2000", "commodity-1000", "chain-100000")
PEERS = ("highs", "piqp", "highs-hipo", "clarabel", "highs-ipx")


@dataclass(frozen=True)
class Entry:
    """How one rival did. One that was stopped has only a lower bound on its seconds."""

    cell: str
    seconds: float = math.inf
    run: Run | None = None


def entry(run: Run | None, own: Run, limit: float) -> Entry:
    if run is None or run.seconds >= limit:
        return Entry(f">{limit:.1f}", limit)
    if run.solved and agree(run.objective or 0, own.objective or 0):
        return Entry(f"{run.seconds:.2f} ({run.iterations})", run.seconds, run)
    return Entry("no optimum")


def race(model: Path, peers: list[str], limit: float, own: Run) -> tuple[dict[str, str], Run | None]:
    """Each peer's cell of the table, and the fastest run that agrees with dlpsolve's checked objective."""
    cells, fastest = {}, None
    for peer, run in zip(peers, run_peers(peers, model, limit, own.objective), strict=True):
        found = entry(run, own, limit)
        cells[peer] = found.cell
        if found.run:
            fastest, limit = found.run, found.seconds
    return cells, fastest


def quickest(starts: list[Callable[[], Run]], repeats: int) -> list[Run]:
    """They take turns, so that a slow minute of the machine falls on all. One that fails is not run again."""
    best = [start() for start in starts]
    for _ in range(repeats - 1):
        best = [min(run, start(), key=_seconds) if run.solved else run for run, start in zip(best, starts, strict=True)]
    return best


def _seconds(run: Run) -> float:
    return run.seconds


class Table:
    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        self.arguments, limit = arguments, ("--time-limit", str(arguments.time_limit))
        self.rivals: dict[str, Callable[[Path], Run]] = {}
        for commit in arguments.commit:
            self.rivals[commit] = partial(_run, flags=limit, tree=built(commit, folder))
        for flags in arguments.flags:
            self.rivals[f"`{flags}`"] = partial(_run, flags=(*limit, *shlex.split(flags)))
        self.peers = arguments.peers or ([] if self.rivals else list(PEERS))
        self.ratios: dict[str, dict[str, str]] = {name: {} for name in [*self.rivals, *["peers"] * bool(self.peers)]}

    def heading(self) -> list[str]:
        groups = [[name] for name in self.rivals] + [self.peers] * bool(self.peers)
        return ["model", "dlpsolve", "MB", *(cell for names in groups for cell in (*names, "MB", "ratio"))]

    def row(self, model: Path) -> list[str]:
        arguments, label = self.arguments, model.name.split(".")[0]
        starts = [partial(start, model) for start in (run_dlpsolve, *self.rivals.values())]
        own, *others = quickest(starts, arguments.repeats)
        if not own.solved:
            raise SystemExit(f"dlpsolve did not solve {model}")
        cells = [label, f"{own.seconds:.2f} ({own.iterations})", f"{own.peak_mb:.0f}"]
        for name, run in zip(self.rivals, others, strict=True):
            found = entry(run, own, arguments.time_limit)
            cells += [found.cell, *self._compare(name, label, own, found.run, found.seconds)]
        if self.peers:
            limit = min(arguments.time_limit, arguments.cut * own.seconds)
            times, fastest = race(model, self.peers, limit, own)
            cells += [*times.values(), *self._compare("peers", label, own, fastest, limit)]
        return cells

    def _compare(self, name: str, label: str, own: Run, other: Run | None, bound: float) -> list[str]:
        if other is None and bound == math.inf:
            return ["", ""]
        ratio = f"{other.seconds / own.seconds:.2f}" if other else f">{bound / own.seconds:.1f}"
        self.ratios[name][label] = ratio
        return [f"{other.peak_mb:.0f}" if other else "", ratio]


def _run(model: Path, flags: tuple[str, ...], tree: Path | None = None) -> Run:
    return run_dlpsolve(model, *flags, tree=tree)


def models(names: list[str], folder: Path) -> Iterator[Path]:
    for name in names:
        if Path(name).is_dir():
            yield from sorted(path for path in Path(name).iterdir() if {".mps", ".lp"} & set(path.suffixes))
        else:
            yield model_file(name, folder)


def draw(ratios: dict[str, str], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 1 + 0.25 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    bars = axes.barh(list(ratios), [float(ratio.lstrip(">")) for ratio in ratios.values()], color="#2a6fb0")
    axes.bar_label(bars, list(ratios.values()), padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.set_xlabel("the fastest rival's solve time / dlpsolve's")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="*", default=MODELS)
    parser.add_argument("--peers", type=lambda names: names.split(","), help="by default all, if there is no rival")
    parser.add_argument("--commit", action="append", default=[])
    parser.add_argument("--flags", action="append", default=[], help="a rival that is dlpsolve with these")
    parser.add_argument("--repeats", type=int, default=1, help="of dlpsolve's runs, of which the quickest counts")
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--cut", type=float, default=math.inf)
    parser.add_argument("--folder", type=Path, help="keeps the generated models and the compiled commits")
    parser.add_argument("--chart", help="a PNG or SVG file for the last column of ratios")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        table = Table(arguments, folder := arguments.folder or Path(scratch))
        print("|", " | ".join(table.heading()), "|\n" + "| --- " * len(table.heading()) + "|")
        for model in models(arguments.models, folder):
            print("|", " | ".join(table.row(model)), "|", flush=True)
    for name, ratios in table.ratios.items():
        numbers = [max(float(ratio.lstrip(">")), 0.01) for ratio in ratios.values()] or [math.nan]
        print(f"\n{name}: the geometric mean of {len(ratios)} ratios is {statistics.geometric_mean(numbers):.2f}")
    if arguments.chart:
        draw(list(table.ratios.values())[-1], arguments.chart)


if __name__ == "__main__":
    main()
