"""What detection finds, whether it holds, and how long it takes: on the shuffled families, or on model files.

python -m benchmarks.detection [MODEL ...] [--scale FACTOR]
"""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.structure.check import violation
from dlpsolve.structure.structure import tree

SIZES = {
    "energy": 2190,
    "production": 2000,
    "control": 2000,
    "recourse": 2000,
    "commodity": 1000,
    "chain": 100_000,
    "tracking": 2000,
}
REPEATS = 3
LINE = "{:<30}{:>11}  {:<23}{:>9}{:>13}{:>7}{:>9}"


def models(paths: list[Path], scale: float) -> Iterator[tuple[str, Model]]:
    for path in paths:
        yield path.name.split(".")[0], dlpsolve.read(path, relax=True)
    for family, size in () if paths else SIZES.items():
        yield f"{family}-{round(size * scale)}", generate(family, round(size * scale), shuffle=True)


def measured(name: str, model: Model) -> str:
    seconds = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        structure = dlpsolve.detect_structure(model)
        seconds.append(time.perf_counter() - start)
    kind = f"{structure.kind}{' (ring)' * structure.ring}"
    border = f"{structure.coupling_rows} + {structure.coupling_columns}"
    holds = "yes" if violation(model, tree(structure)) is None else "NO"
    median = sorted(seconds)[REPEATS // 2]
    return LINE.format(name, f"{model.A.nnz:,}", kind, structure.blocks, border, holds, f"{median:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, metavar="MODEL")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the families' sizes")
    args = parser.parse_args()
    print(LINE.format("model", "nonzeros", "kind", "blocks", "border", "holds", "seconds"))
    for name, model in models(args.paths, args.scale):
        print(measured(name, model), flush=True)


if __name__ == "__main__":
    main()
