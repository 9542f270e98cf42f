"""Run by mpiexec: many solves for the price of one launch. Rank 0 pickles their results into the folder given."""

import pickle
import sys
from pathlib import Path
from unittest import mock

import numpy as np
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve.driver.solve import run
from dlpsolve.model.model import with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.model.partition import Link, Partition
from dlpsolve.model.result import Result
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Note, Step

EXAMPLES = Path(__file__).parents[2] / "examples"


def stores(count: int = 300, periods: int = 6) -> dlpsolve.Model:
    """Declared by period, where the ties are wide. Each store is tied only to the next, by a joint limit."""
    rng, stage = np.random.default_rng(0), np.arange(count * (periods + 1)) // count
    balance = sp.kron(sp.eye_array(periods, periods + 1, k=1) - sp.eye_array(periods, periods + 1), sp.eye_array(count))
    limit = sp.eye_array(count - 1, len(stage)) + sp.eye_array(count - 1, len(stage), k=1)
    matrix = sp.vstack([limit, balance + sp.eye_array(*balance.shape) / 10])
    rows = np.append(np.zeros(count - 1, int), stage[: count * periods])
    model = dlpsolve.Model(rng.normal(size=len(stage)), matrix, -1.0, rng.uniform(1, 2, len(rows)), 0.0, 5.0)
    return with_origin(model, Origin(partition=Partition.flat(rows, np.maximum(stage - 1, 0), periods, Link.CHAIN)))


MODELS = {
    "cut across its stages": stores,
    "recourse": lambda: generate("recourse", 40, shuffle=True),
    "commodity": lambda: generate("commodity", 12, shuffle=True),
    "production": lambda: generate("production", 40, shuffle=True),
    "energy": lambda: generate("energy", 96, shuffle=True),
    "chain": lambda: generate("chain", 30, shuffle=True),
    "reservoirs": lambda: dlpsolve.read(EXAMPLES / "reservoirs.mps"),
    "sizing": lambda: dlpsolve.read(EXAMPLES / "sizing.yaml"),
    "quadratic": lambda: dlpsolve.read(EXAMPLES / "tracking.yaml"),
    "three scenarios": lambda: dlpsolve.read(EXAMPLES / "farmer"),
    "chains in scenarios": lambda: dlpsolve.read(EXAMPLES.parent / "tests/compatibility/with_sets/hydro.yaml"),
}


def summary(result: Result) -> dict:
    kept = {key: getattr(result, key) for key in ("status", "objective", "iterations", "finish", "warnings")}
    return kept | {"x": np.asarray(result.values), "y": np.asarray(result.duals)}


def main(folder: Path) -> None:
    from dlpsolve.mpi.communicator import Ranks
    from dlpsolve.mpi.leader import Leader, serve

    ranks = Ranks()
    if ranks.rank:
        serve(ranks, Limits())
        return
    leader = Leader(ranks)

    def solve(name: str, **options) -> dict:
        found: dict = {"notes": ""}

        def listen(event: Event) -> None:
            if isinstance(event, Note):
                found["notes"] += event.text + "\n"
            elif isinstance(event, Step) and leader.member and leader.member.tree.nodes:
                found["root"] = len(leader.member.tree.nodes[-1].front)

        return (
            summary(run(MODELS[name](), Options(**options), Limits(), listen, leader.dispatch, leader.search)) | found
        )

    results = {name: solve(name) for name in MODELS}
    with (
        mock.patch("dlpsolve.driver.detection.MOST_FOR_LONG_SHOTS", 0),
        mock.patch("dlpsolve.mpi.leader.find_structure", None),
    ):
        results |= {f"{name}, searched by rank 1": solve(name, threads=1) for name in ("energy", "recourse")}
    results["again"] = solve("energy")
    results["on disk"] = solve("production", memory_limit=60_000, scratch=str(folder))
    results["started"] = solve("energy", start=dlpsolve.solve(MODELS["energy"](), method="interior"))
    dlpsolve.solve(MODELS["energy"](), checkpoint=folder / "process.ckpt", iteration_limit=7)
    results["resumed"] = solve("energy", checkpoint=folder / "process.ckpt")
    results["cut short"] = solve("energy", checkpoint=folder / "ranks.ckpt", iteration_limit=7)
    dlpsolve.solve(MODELS["reservoirs"](), checkpoint=folder / "presolved.ckpt", iteration_limit=9)
    results["resumed otherwise"] = solve("reservoirs", checkpoint=folder / "presolved.ckpt", presolve=False)
    (folder / "results.pickle").write_bytes(pickle.dumps(results))
    leader.dismiss(0)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
