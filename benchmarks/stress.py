"""Solves seeded small LPs whose status is known, and counts the wrong statuses and the failures.

python -m benchmarks.stress [--count 20000] [--first 0] [--method auto] [--no-presolve] [--jobs N]
"""

import argparse
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import dlpsolve
from dlpsolve.runtime.options import METHODS, available_cores
from tests.support.stress_models import KINDS, SCALINGS, stress_case

GRADES = ("right", "wrong", "inaccurate", "failed")
SEEDS_SHOWN = 12


def grade(seed: int, method: str = "auto", presolve: bool = True) -> tuple[str, str, str]:
    """A case's kind, its scaling, and how the solve went. `inaccurate` is an optimum with the wrong objective."""
    case = stress_case(seed)
    result = dlpsolve.solve(case.model, method=method, presolve=presolve, threads=1)
    if result.status != case.status:
        verdict = "wrong" if result.status in KINDS.values() else "failed"
    else:
        verdict = "inaccurate" if result.status == "optimal" and not case.is_accurate(result.objective) else "right"
    return case.kind, case.scaling, verdict


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--method", choices=[name for name in METHODS if name != "bellman"], default="auto")
    parser.add_argument("--no-presolve", action="store_true")
    parser.add_argument("--jobs", type=int, default=available_cores())
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        solve = partial(grade, method=arguments.method, presolve=not arguments.no_presolve)
        grades = dict(zip(seeds, pool.map(solve, seeds, chunksize=100), strict=True))
    report(grades)
    raise SystemExit(any(verdict == "wrong" for *_, verdict in grades.values()))


def report(grades: dict[int, tuple[str, str, str]]) -> None:
    counts, seeds = Counter(), defaultdict(list)
    for seed, (kind, scaling, verdict) in grades.items():
        counts.update((group, verdict) for group in (kind, scaling, "all"))
        seeds[verdict].append(seed)
    print(f"{'':18}" + "".join(f"{verdict:>12}" for verdict in GRADES))
    for group in (*KINDS, *SCALINGS, "all"):
        print(f"{group:18}" + "".join(f"{counts[group, verdict]:12}" for verdict in GRADES))
    for verdict in GRADES[1:]:
        if seeds[verdict]:
            print(f"first seeds {verdict}:", *seeds[verdict][:SEEDS_SHOWN])


if __name__ == "__main__":
    main()
