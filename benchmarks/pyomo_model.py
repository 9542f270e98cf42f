"""A hydro-thermal dispatch model written by Pyomo, with ramping, reservoirs and a fuel allowance for each week.

The allowances are rows of middling degree, which a search for stages must set aside.

    python -m benchmarks.pyomo_model OUT.lp [--hours 1680] [--seed 1]
"""

import argparse

import numpy as np
import pyomo.environ as pyo

from benchmarks.families import drifting

PLANTS, RESERVOIRS, HOURS_A_WEEK = 8, 3, 168


def dispatch(hours: int, seed: int = 1) -> pyo.ConcreteModel:
    rng, model = np.random.default_rng(seed), pyo.ConcreteModel()
    demand = 600 * (1 - 0.2 * np.cos(np.arange(hours) * np.pi / 12) + 0.05 * drifting(rng, hours, 1, 0.9)[:, 0])
    inflow = np.clip(20 + 8 * drifting(rng, hours, RESERVOIRS, 0.98), 0, None)
    prices, plants, lakes, periods = rng.uniform(20, 90, PLANTS), range(PLANTS), range(RESERVOIRS), range(hours)
    model.output = output = pyo.Var(plants, periods, bounds=(0, 110))
    model.level = level = pyo.Var(lakes, periods, bounds=(0, 3000))
    model.release = release = pyo.Var(lakes, periods, bounds=(0, 120))
    model.shed = shed = pyo.Var(periods, bounds=(0, None))
    model.cost = pyo.Objective(
        expr=sum(prices[p] * output[p, t] for p, t in output) + 3000 * pyo.quicksum(shed.values())
    )
    model.rows = rows = pyo.ConstraintList()
    for t in periods:
        rows.add(sum(output[:, t]) + sum(release[:, t]) + shed[t] == demand[t])
        for lake in lakes:
            before = (level[lake, t - 1] if t else 1000) + (release[lake - 1, t] if lake else 0)
            rows.add(level[lake, t] == before + inflow[t, lake] - release[lake, t])
        for plant in plants if t else ():
            rows.add(pyo.inequality(-25, output[plant, t] - output[plant, t - 1], 25))
    for first in range(0, hours, HOURS_A_WEEK):
        week = periods[first : first + HOURS_A_WEEK]
        for plant in np.argsort(prices)[:2].tolist():
            rows.add(sum(output[plant, t] for t in week) <= 80 * len(week))
    return model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out")
    parser.add_argument("--hours", type=int, default=1680)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    dispatch(args.hours, args.seed).write(args.out)


if __name__ == "__main__":
    main()
