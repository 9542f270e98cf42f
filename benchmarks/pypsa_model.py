"""A capacity-expansion model written by PyPSA: buses on a ring of lines, with cyclic storage and an emission cap.

python -m benchmarks.pypsa_model OUT.mps [OUT.lp ...] [--hours 1460] [--buses 6] [--seed 1]
"""

import argparse
from pathlib import Path

import numpy as np
import pypsa
from numpy.random import Generator

from benchmarks.families import drifting

HOURS_A_YEAR = 8760


def network(hours: int, buses: int = 6, seed: int = 1) -> pypsa.Network:
    rng, grid = np.random.default_rng(seed), pypsa.Network()
    grid.set_snapshots(range(hours))
    grid.snapshot_weightings[["objective", "generators"]] = HOURS_A_YEAR / hours
    grid.add("Carrier", ["AC", "wind", "solar", "battery", "hydrogen"])
    grid.add("Carrier", "gas", co2_emissions=0.2)
    names = [f"bus{k}" for k in range(buses)]
    for bus in names:
        _add_bus(grid, rng, bus)
    for k, bus in enumerate(names):
        grid.add(
            "Line", f"line{k}", bus0=names[k - 1], bus1=bus, x=0.1, r=0.01, s_nom_extendable=True, capital_cost=2e4
        )
    yearly_demand = grid.loads_t.p_set.mean().sum() * HOURS_A_YEAR
    grid.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=0.03 * yearly_demand)
    return grid


def _add_bus(grid: pypsa.Network, rng: Generator, bus: str) -> None:
    hours = len(grid.snapshots)
    clock, (load, gusts, clouds) = np.arange(hours) * 2 * np.pi / 24, drifting(rng, hours, 3, 0.95).T
    wind = np.clip(0.35 + 0.25 * gusts, 0, 1).round(3)
    sun = (np.clip(-np.cos(clock), 0, 1) * np.clip(0.7 + 0.2 * clouds, 0, 1)).round(3)
    grid.add("Bus", bus, carrier="AC")
    grid.add("Load", f"{bus} load", bus=bus, p_set=rng.uniform(400, 1200) * (1 - 0.2 * np.cos(clock) + 0.05 * load))
    plants = {
        "wind": {"p_max_pu": wind, "capital_cost": 110e3, "marginal_cost": 0.02},
        "solar": {"p_max_pu": sun, "capital_cost": 45e3, "marginal_cost": 0.01},
        "gas": {"efficiency": 0.4, "capital_cost": 50e3, "marginal_cost": 70},
    }
    for carrier, plant in plants.items():
        grid.add("Generator", f"{bus} {carrier}", bus=bus, carrier=carrier, p_nom_extendable=True, **plant)
    for carrier, duration, efficiency, price in (("battery", 6, 0.95, 90e3), ("hydrogen", 168, 0.6, 140e3)):
        grid.add(
            "StorageUnit",
            f"{bus} {carrier}",
            bus=bus,
            carrier=carrier,
            p_nom_extendable=True,
            capital_cost=price,
            marginal_cost=0.01,
            max_hours=duration,
            efficiency_store=efficiency,
            efficiency_dispatch=efficiency,
            cyclic_state_of_charge=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", nargs="+", type=Path)
    parser.add_argument("--hours", type=int, default=1460)
    parser.add_argument("--buses", type=int, default=6)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    program = network(args.hours, args.buses, args.seed).optimize.create_model()
    for path in args.out:
        program.to_file(path)


if __name__ == "__main__":
    main()
