"""Solves one file with each of some peers, at their default tolerances, and prints a JSON line of times for each.

HiGHS reads the file for every peer, and integer columns are relaxed.
"""

import argparse
import json
import math
import multiprocessing
import resource
import signal
import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from benchmarks.processes import agree

Answer = tuple[bool, float, int]  # solved, objective, iterations
HIGHS_OPTIONS: dict[str, dict[str, str]] = {
    "highs": {},
    "highs-ipx": {"solver": "ipx", "run_crossover": "off"},
    "highs-hipo": {"solver": "hipo", "run_crossover": "off"},
    "highs-ipx-vertex": {"solver": "ipx"},
    "highs-hipo-vertex": {"solver": "hipo"},
}
PEERS = (*HIGHS_OPTIONS, "piqp", "piqp-multistage", "clarabel")


def highs_solver(highs: highspy.Highs, peer: str, limit: float) -> Callable[[], Answer]:
    for name, value in {**HIGHS_OPTIONS[peer], "time_limit": limit, "solve_relaxation": True}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"HiGHS refused {name}={value}: highspy and highspy-extras must be the same version")

    def solve() -> Answer:
        highs.run()
        info, solved = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solved, info.objective_function_value, max(info.ipm_iteration_count, 0) or info.simplex_iteration_count

    return solve


class Arrays:
    """The model as a minimisation."""

    def __init__(self, highs: highspy.Highs) -> None:
        model = highs.getModel()
        lp, triangle, size = model.lp_, model.hessian_, model.lp_.num_col_
        self.sign, self.offset = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1, lp.offset_
        entries = lp.a_matrix_
        self.A = sp.csc_matrix((entries.value_, entries.index_, entries.start_), shape=(lp.num_row_, size)).tocsr()
        self.c, self.Q = self.sign * np.array(lp.col_cost_), sp.csc_matrix((size, size))
        if triangle.dim_:
            lower = sp.csc_matrix((triangle.value_, triangle.index_, triangle.start_), shape=(size, size))
            self.Q = (self.sign * lower.T).tocsc()
        bounds = lp.row_lower_, lp.row_upper_, lp.col_lower_, lp.col_upper_
        self.row_lower, self.row_upper, self.lower, self.upper = map(np.array, bounds)
        self.equal = self.row_lower == self.row_upper


def piqp_solver(lp: Arrays, multistage: bool) -> Callable[[], Answer]:
    import piqp

    equal, ranged = lp.equal, ~lp.equal
    rows = lp.A[equal].tocsc(), lp.row_lower[equal], lp.A[ranged].tocsc(), lp.row_lower[ranged], lp.row_upper[ranged]

    def solve() -> Answer:
        solver = piqp.SparseSolver()
        if multistage:
            solver.settings.kkt_solver = piqp.KKTSolver.sparse_multistage
        solver.setup(lp.Q, lp.c, *rows, lp.lower, lp.upper)
        solved = solver.solve() == piqp.PIQP_SOLVED
        return solved, lp.sign * solver.result.info.primal_obj + lp.offset, solver.result.info.iter

    return solve


def clarabel_solver(lp: Arrays, limit: float) -> Callable[[], Answer]:
    import clarabel

    unit, equal, ranged = sp.identity(len(lp.c), format="csr"), lp.equal, ~lp.equal
    sides = sp.vstack([lp.A[ranged], -lp.A[ranged], unit, -unit], "csr")
    bounds = np.concatenate([lp.row_upper[ranged], -lp.row_lower[ranged], lp.upper, -lp.lower])
    sides, bounds = sides[np.isfinite(bounds)], bounds[np.isfinite(bounds)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, limit
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(len(bounds))]
    rows = sp.vstack([lp.A[equal], sides], "csc"), np.concatenate([lp.row_lower[equal], bounds])

    def solve() -> Answer:
        found = clarabel.DefaultSolver(lp.Q, lp.c, *rows, cones, settings).solve()
        return str(found.status) == "Solved", lp.sign * found.obj_val + lp.offset, found.iterations

    return solve


def read(path: str) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        raise SystemExit(f"cannot read {path}")
    return highs


def solver_for(peer: str, highs: highspy.Highs, limit: float) -> Callable[[], Answer]:
    """The part that is timed."""
    if peer in HIGHS_OPTIONS:
        return highs_solver(highs, peer, limit)
    lp = Arrays(highs)
    return clarabel_solver(lp, limit) if peer == "clarabel" else piqp_solver(lp, peer == "piqp-multistage")


def timed(solve: Callable[[], Answer]) -> dict[str, Any]:
    start = time.perf_counter()
    solved, objective, iterations = solve()
    return {"solved": solved, "objective": objective, "iterations": iterations, "seconds": time.perf_counter() - start}


def in_child(peer: str, highs: highspy.Highs, limit: float) -> dict[str, Any]:
    """Empty if the time ran out. PIQP has no time limit, and the others overrun theirs, so a signal ends the child."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def work() -> None:
        solve = solver_for(peer, highs, limit)
        signal.setitimer(signal.ITIMER_REAL, limit)
        sender.send(timed(solve) | {"peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024})

    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    child.join()
    if receiver.poll():
        return dict(receiver.recv())
    if child.exitcode != -signal.SIGALRM:
        raise SystemExit(f"{peer} ended with code {child.exitcode}")
    return {}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers", type=lambda names: names.split(","), help=f"some of {','.join(PEERS)}")
    parser.add_argument("model")
    parser.add_argument("--time-limit", type=float, default=300.0)
    parser.add_argument("--objective", type=float, default=math.nan, help="a peer that finds it sets the time limit")
    arguments = parser.parse_args()
    if unknown := set(arguments.peers) - set(PEERS):
        parser.error(f"no peer is called {unknown.pop()}")
    highs, limit = read(arguments.model), arguments.time_limit
    for peer in arguments.peers:
        run = in_child(peer, highs, limit)
        print(json.dumps({"peer": peer, **run}), flush=True)
        if run and run["solved"] and agree(run["objective"], arguments.objective):
            limit = min(limit, run["seconds"])


if __name__ == "__main__":
    main()
