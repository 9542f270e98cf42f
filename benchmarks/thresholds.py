"""Times each method on growing models, to show where `auto` should change from one to the next."""

import time
from typing import Any

import dlpsolve
from benchmarks.families import generate

SIZES = {"production": (8, 16, 32), "control": (6, 12), "energy": (16, 48), "recourse": (3, 6, 12), "commodity": (10,)}
EXAMPLES = ("plants.mps", "farmer", "warehouse.mps", "workforce.yaml", "production.yaml", "sizing.yaml")
METHODS = ("auto", "interior", "dynamic-simplex", "penalty")


def milliseconds(model: dlpsolve.Model, **options: Any) -> str:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        result = dlpsolve.solve(model, time_limit=1, **options)
        times.append(time.perf_counter() - start)
        if result.status != "optimal":
            return "-"
    return f"{1000 * min(times):.0f}"


def main() -> None:
    models = {name: dlpsolve.read(f"examples/{name}") for name in EXAMPLES}
    models |= {f"{family}-{size}": generate(family, size) for family, sizes in SIZES.items() for size in sizes}
    print("| model | kind | rows | nonzeros |", " | ".join(METHODS), "|\n" + "| --- " * (4 + len(METHODS)) + "|")
    for name, model in models.items():
        cells = [name, dlpsolve.detect_structure(model).kind, model.shape[0], model.A.nnz]
        cells += [milliseconds(model, method=method) for method in METHODS]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
