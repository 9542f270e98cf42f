"""Time and memory to load a staircase model with ten variables a period and ten CSV series, by horizon.

python -m benchmarks.staircase_loading [HORIZON...]
python -m benchmarks.staircase_loading --members 10 100 1000    # 8,760 hours of each, from a long table with dates
"""

import argparse
import multiprocessing
import resource
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml

from dlpsolve import read

PRODUCTS = ("a", "b", "c")
HOURS = 8760
SERIES = (*(f"{kind}_{product}" for kind in ("demand", "cost", "price") for product in PRODUCTS), "hours")


def write_model(folder: Path, horizon: int) -> Path:
    """Three products, each with a stock, production and late deliveries, share the hours of one shop."""

    def column(name: str) -> dict[str, str]:
        return {"csv": "series.csv", "column": name}

    def balance(p: str) -> dict[str, object]:
        return {"terms": {f"stock_{p}": 0.99, f"make_{p}": 1, f"buy_{p}[-1]": 1}, "constant": column(f"demand_{p}")}

    document = {
        "version": 1,
        "horizon": horizon,
        "states": {f"stock_{p}": {"initial": 10, "lower": 0, "cost": 0.1} for p in PRODUCTS},
        "controls": {f"make_{p}": {"cost": column(f"cost_{p}")} for p in PRODUCTS}
        | {f"buy_{p}": {"cost": column(f"price_{p}"), "history": [0]} for p in PRODUCTS}
        | {"overtime": {"cost": 4}},
        "dynamics": {f"stock_{p}": balance(p) for p in PRODUCTS},
        "constraints": {
            "shop": {"terms": {f"make_{p}": 1 for p in PRODUCTS} | {"overtime": -1}, "upper": column("hours")}
        },
        "totals": {"agreement": {"terms": {"overtime": 1}, "upper": horizon}},
    }
    scales = np.array([-10] * 3 + [3] * 3 + [6] * 3 + [28])
    numbers = scales * np.random.default_rng(1).uniform(0.5, 1.5, (horizon, len(SERIES)))
    np.savetxt(folder / "series.csv", numbers, "%.4f", ",", header=",".join(SERIES), comments="")
    (folder / "model.yaml").write_text(yaml.safe_dump(document))
    return folder / "model.yaml"


def write_indexed_model(folder: Path, members: int) -> Path:
    """Each member has a stock, production and purchases, and its demand in each hour is one row of a table."""
    rng, names = np.random.default_rng(1), [f"p{k}" for k in range(members)]
    with open(folder / "demand.csv", "w") as file:
        file.write("hour,product,demand\n")
        for hour in np.datetime64("2030-01-01T00:00") + 60 * rng.permutation(HOURS):
            date, demands = str(hour), rng.uniform(5, 15, members).tolist()
            file.writelines(f"{date},{name},{demand:.3f}\n" for name, demand in zip(names, demands, strict=True))
    document = {
        "version": 1,
        "horizon": HOURS,
        "time": {"start": "2030-01-01", "step": "1h", "column": "hour"},
        "sets": {"product": {"csv": "demand.csv", "column": "product"}},
        "parameters": {"demand[product]": {"csv": "demand.csv", "column": "demand"}},
        "states": {"stock[product]": {"initial": 0, "lower": 0, "cost": 0.1}},
        "controls": {"make[product]": {"cost": 3}, "buy[product]": {"cost": 6}},
        "dynamics": {"stock": "0.99 * stock + make + buy - demand"},
        "constraints": {"shop": f"sum(make, product) <= {10 * members}"},
    }
    (folder / "model.yaml").write_text(yaml.safe_dump(document))
    return folder / "model.yaml"


def measure(path: Path) -> tuple[float, float, float]:
    """Seconds by the clock and of the processor, with those of importing scipy, and the peak of this process in MB."""
    start, work = time.perf_counter(), time.process_time()
    read(path)
    seconds, work = time.perf_counter() - start, time.process_time() - work
    return seconds, work, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("horizons", nargs="*", type=int, default=[10, 25_000, 50_000, 100_000, 200_000, 400_000])
    parser.add_argument("--members", nargs="+", type=int)
    arguments = parser.parse_args()
    write = write_indexed_model if arguments.members else write_model
    print(f"{'members' if arguments.members else 'periods':>9} {'seconds':>8} {'CPU':>8} {'peak MB':>8}")
    for size in arguments.members or arguments.horizons:
        # Each job gets a process of its own, so that the peak is that of one load.
        with tempfile.TemporaryDirectory() as folder, multiprocessing.Pool(1, maxtasksperchild=1) as pool:
            seconds, work, peak = pool.apply(measure, (pool.apply(write, (Path(folder), size)),))
        print(f"{size:>9,} {seconds:>8.2f} {work:>8.2f} {peak:>8.0f}", flush=True)


if __name__ == "__main__":
    main()
