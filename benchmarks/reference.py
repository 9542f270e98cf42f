"""Solves the models of a data folder and compares the answers with its reference.csv.

Exits 1 if an answer is wrong, or, unless a method is named, if a model is left unsolved.
"""

import argparse
import csv
import gzip
import math
import statistics
import tempfile
from pathlib import Path

import numpy as np

import dlpsolve

SHIFT = 0.1  # seconds, of the shifted geometric mean
AGREEMENT = 1e-6
# reference.csv holds HiGHS's value at a feasibility tolerance of 1e-7. At 1e-10 HiGHS gives this one.
CORRECTIONS = {"structured/delfland.mps.gz": 2.2030894533}


def verdict(result: dlpsolve.Result, row: dict[str, str]) -> str:
    if result.status not in ("optimal", "infeasible", "unbounded"):
        return "unsolved"
    if result.status != row["status"]:
        return "WRONG"
    if result.objective is None:
        return "ok"
    expected = CORRECTIONS.get(row["file"]) or float(row["objective"] or row["published_objective"])
    return "ok" if abs(result.objective - expected) <= AGREEMENT * max(1, abs(expected)) else "WRONG"


def peer_seconds(peer: str, path: Path, limit: float) -> float:
    """A peer that fails counts with the time that it took."""
    from benchmarks.peers import read, solver_for, timed

    with tempfile.NamedTemporaryFile(suffix=".mps") as plain:  # HiGHS goes by the extension
        plain.write(gzip.decompress(path.read_bytes()))
        plain.flush()
        return float(timed(solver_for(peer, read(plain.name), limit))["seconds"])


def shuffled(model: dlpsolve.Model, seed: int) -> dlpsolve.Model:
    rows, columns = map(np.random.default_rng(seed).permutation, model.shape)
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    hessian = None if model.Q is None else model.Q[:, columns][columns]
    matrix = model.A[:, columns][rows]
    return dlpsolve.Model(model.c[columns], matrix, *bounds, Q=hessian, offset=model.offset, sense=model.sense)


def shifted_mean(seconds: list[float]) -> float:
    return statistics.geometric_mean(time + SHIFT for time in seconds) - SHIFT


def chosen_rows(arguments: argparse.Namespace) -> list[dict[str, str]]:
    with open(arguments.data / "reference.csv", newline="") as file:
        return [
            row
            for row in csv.DictReader(file)
            if row["set"] in arguments.sets.split(",")
            and float(row["nonzeros"] or math.inf) <= arguments.most_nonzeros
            and float(row["rows"] or math.inf) <= arguments.most_rows
        ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--sets", default="netlib,kennington,structured,infeasible,qp")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--most-nonzeros", type=float, default=math.inf)
    parser.add_argument("--most-rows", type=float, default=math.inf)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--vertex", action="store_true", help="an optimum without a basis counts as unsolved")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="the order of the rows and columns")
    parser.add_argument("--peer", help="also time this peer of benchmarks.peers on each model")
    arguments = parser.parse_args()
    verdicts, own, peers = [], [], []
    for row in chosen_rows(arguments):
        path = arguments.data / row["file"]
        model = dlpsolve.read(path, relax=True)
        model = model if arguments.shuffle is None else shuffled(model, arguments.shuffle)
        options = {key: getattr(arguments, key) for key in ("method", "time_limit", "threads", "vertex")}
        result = dlpsolve.solve(model, **options)
        lacks_vertex = arguments.vertex and result.status == "optimal" and result.basis is None
        verdicts.append("unsolved" if lacks_vertex else verdict(result, row))
        own.append(result.seconds["solve"])
        line = f"{row['set']:11}{row['name']:30}{verdicts[-1]:9}{result.status:11}{result.iterations:7}{own[-1]:9.3f} s"
        if arguments.peer:
            peers.append(peer_seconds(arguments.peer, path, arguments.time_limit))
            line += f"{peers[-1]:9.3f} s"
        print(line, "+".join(result.methods), result.finish or "", flush=True)
    print(f"{verdicts.count('ok')} of {len(verdicts)} solved, {verdicts.count('WRONG')} wrong;", end=" ")
    print(f"shifted geometric mean {shifted_mean(own):.3f} s")
    if peers:
        print(f"{arguments.peer}: {shifted_mean(peers):.3f} s; ratio {shifted_mean(own) / shifted_mean(peers):.2f}")
    return "WRONG" in verdicts or (arguments.method == "auto" and "unsolved" in verdicts)


if __name__ == "__main__":
    raise SystemExit(int(main()))
