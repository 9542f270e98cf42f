"""Solves seeded small LPs and QPs whose answers are known, and counts the wrong ones and the failures.

python -m benchmarks.stress [--first 0] [--count 20000] [--method auto] [--no-presolve] [--family NAME] [--jobs N]
python -m benchmarks.stress --first SEED --write case.mps [--method ...] [--family NAME]

tests/support/stress_models.py has the families, and stress_judge.py the grades. Exits with 1 if any answer is wrong.
"""

import argparse
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import dlpsolve
from dlpsolve.driver.context import Job
from dlpsolve.driver.result import assemble
from dlpsolve.driver.solve import decide
from dlpsolve.methods.registry import METHODS
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.resources import available_cores
from dlpsolve.runtime.trace import ignore
from dlpsolve.structure.structure import general
from tests.support.stress_drafts import KINDS
from tests.support.stress_judge import GRADES, grade
from tests.support.stress_models import FAMILIES, Case, stress_case

FAULTS = "wrong", "inaccurate", "failed"
SEEDS_SHOWN = 8
ONE_BLOCK = 9  # rows or columns of a draft, so that bellman takes every case, if need be as a single block


class Graded(NamedTuple):
    kind: str
    family: str
    objective: str  # LP or QP
    grade: str


def case_for(seed: int, method: str = "auto", family: str | None = None) -> Case:
    size = {"largest": ONE_BLOCK} if method == "bellman" else {}
    return stress_case(seed, linear=method != "auto" and not METHODS[method].takes_quadratic, family=family, **size)


def graded(seed: int, method: str = "auto", presolve: bool = True, family: str | None = None) -> Graded:
    """What `dlpsolve.solve` does, less the explanation of a certificate, which costs more solves than the answer."""
    case = case_for(seed, method, family)
    job = Job(
        case.model, general(*case.model.shape), Options(method=method, presolve=presolve, threads=1), Limits(), ignore
    )
    try:
        result = assemble(job, decide(job))
    except Exception as error:
        error.add_note(f"in the stress case with seed {seed}")
        raise
    mark = grade(case, result.status, result.objective)
    return Graded(case.kind, case.family, "LP" if case.model.Q is None else "QP", mark)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--method", choices=["auto", *METHODS], default="auto")
    parser.add_argument("--no-presolve", action="store_true")
    parser.add_argument("--family", choices=FAMILIES)
    parser.add_argument("--kind", choices=KINDS, help="keep only the seeds of this kind, one in seven")
    parser.add_argument("--jobs", type=int, default=available_cores())
    parser.add_argument("--write", metavar="FILE", help="write the first case, and solve nothing")
    arguments = parser.parse_args()
    if arguments.write:
        dlpsolve.write(case_for(arguments.first, arguments.method, arguments.family).model, arguments.write)
        return
    seeds = range(arguments.first, arguments.first + arguments.count)
    if arguments.kind:
        seeds = seeds[(list(KINDS).index(arguments.kind) - arguments.first) % len(KINDS) :: len(KINDS)]
    solve = partial(graded, method=arguments.method, presolve=not arguments.no_presolve, family=arguments.family)
    with single_threaded_blas(), ProcessPoolExecutor(arguments.jobs) as pool:
        grades = {}
        for seed, each in zip(seeds, pool.map(solve, seeds, chunksize=100), strict=True):
            grades[seed] = each
            if each.grade in FAULTS:
                print(f"seed {seed}:", ", ".join(each), file=sys.stderr, flush=True)
    report(grades)
    raise SystemExit(any(each.grade in ("wrong", "inaccurate") for each in grades.values()))


def report(grades: dict[int, Graded]) -> None:
    counts, seeds = Counter(), defaultdict(list)
    for seed, each in grades.items():
        counts.update((group, each.grade) for group in (each.kind, each.family, each.objective, "all"))
        seeds[each.grade, each.family].append(seed)
    print(f"{'':22}" + "".join(f"{mark:>12}" for mark in GRADES))
    for group in (*KINDS, *FAMILIES, "LP", "QP", "all"):
        print(f"{group:22}" + "".join(f"{counts[group, mark]:12}" for mark in GRADES))
    for mark in FAULTS:
        for family in filter(lambda family: seeds[mark, family], FAMILIES):
            print(f"{mark}, {family}:", *seeds[mark, family][:SEEDS_SHOWN])


if __name__ == "__main__":
    main()
