"""Seeded benchmark models of any size.

    python -m benchmarks.families FAMILY SIZE OUT.mps [--seed N] [--shuffle]

SIZE is the number of stages or blocks. Names carry no structure (R0, C0, ...), and --shuffle also hides it from the
order of the rows and columns.
"""

import argparse
from collections.abc import Callable

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

import dlpsolve
from dlpsolve import Model
from dlpsolve.model.names import Numbered

INF = np.inf
Indices = NDArray[np.int64]
Entries = list[list[NDArray[np.float64]]]


class Builder:
    """Collects a minimisation model from broadcast arrays of columns, rows and entries."""

    def __init__(self) -> None:
        self.columns: list[NDArray[np.float64]] = []
        self.rows: list[NDArray[np.float64]] = []
        self.entries: Entries = []
        self.hessian: Entries = []

    def var(self, shape: tuple[int, ...], cost: ArrayLike = 0, lo: ArrayLike = 0, up: ArrayLike = INF) -> Indices:
        return _append(self.columns, shape, cost, lo, up)

    def con(self, shape: tuple[int, ...], lo: ArrayLike = -INF, up: ArrayLike = INF) -> Indices:
        return _append(self.rows, shape, lo, up)

    def add(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        self.entries.append([a.ravel() for a in np.broadcast_arrays(rows, columns, values)])

    def multiply(self, first: ArrayLike, second: ArrayLike, weights: ArrayLike) -> None:
        """Adds `weights * first * second / 2` to the objective."""
        self.hessian.append([a.ravel() for a in np.broadcast_arrays(first, second, weights)])

    def model(self, shuffle: Generator | None = None) -> Model:
        columns, rows = np.concatenate(self.columns), np.concatenate(self.rows)
        m, n = len(rows), len(columns)
        row_order, order = (shuffle.permutation(size) if shuffle else np.arange(size) for size in (m, n))
        half = _assemble(self.hessian, order, order) / 2 if self.hessian else None
        cost, lower, upper = columns[order].T
        return Model(
            cost,
            _assemble(self.entries, row_order, order),
            *rows[row_order].T,
            lower,
            upper,
            Q=None if half is None else half + half.T,
            name="MODEL",
            row_names=Numbered("R", m),
            column_names=Numbered("C", n),
        )


def _append(store: list[NDArray[np.float64]], shape: tuple[int, ...], *fields: ArrayLike) -> Indices:
    start = sum(len(part) for part in store)
    store.append(np.stack([np.broadcast_to(f, shape).ravel() for f in fields], axis=1).astype(float))
    return start + np.arange(len(store[-1])).reshape(shape)


def _assemble(entries: Entries, row_order: Indices, column_order: Indices) -> sp.csc_array:
    rows, columns, values = (np.concatenate(part) for part in zip(*entries, strict=True))
    places = np.argsort(row_order).astype(np.int32)[rows], np.argsort(column_order).astype(np.int32)[columns]
    return sp.csc_array((values, places), shape=(len(row_order), len(column_order)))


def drifting(rng: Generator, steps: int, width: int, memory: float) -> NDArray[np.float64]:
    """Unit-variance autoregressive noise, one column a series."""
    noise = rng.standard_normal((steps, width))
    for t in range(1, steps):
        noise[t] = memory * noise[t - 1] + np.sqrt(1 - memory**2) * noise[t]
    return noise


def energy(lp: Builder, rng: Generator, hours: int) -> None:
    """Capacity expansion with storage on a ring: a staircase, coupling columns and one coupling row."""
    nodes, years = 5, hours / 8760
    shape, clock = (hours, nodes), np.arange(hours)[:, None] * 2 * np.pi / 24
    demand = rng.uniform(50, 150, nodes) * (1 - 0.2 * np.cos(clock) + 0.05 * drifting(rng, hours, nodes, 0.9))
    wind = np.clip(0.35 + 0.25 * drifting(rng, hours, nodes, 0.97), 0, 1).round(3)
    sun = (np.clip(-np.cos(clock), 0, 1) * np.clip(0.7 + 0.2 * drifting(rng, hours, nodes, 0.9), 0, 1)).round(3)
    balance = lp.con(shape, demand, demand)

    def limited(use: Indices, price: float, availability: ArrayLike = 1.0) -> None:
        capacity, limit = lp.var((nodes,), price * years * rng.uniform(0.9, 1.1, nodes)), lp.con(shape, up=0)
        lp.add(limit, use)
        lp.add(limit, capacity, -np.asarray(availability))

    for running_cost, price, availability in ((0.02, 110e3, wind), (0.01, 45e3, sun), (70, 50e3, 1.0)):
        output = lp.var(shape, running_cost)
        lp.add(balance, output)
        limited(output, price, availability)
    lp.add(lp.con((1,), up=0.05 * demand.sum()), output)  # emission cap on the last plant, gas
    for efficiency, power_price, energy_price in ((0.95, 12e3, 14e3), (0.6, 60e3, 150)):
        level, charge, discharge = lp.var(shape), lp.var(shape), lp.var(shape, 0.01)
        state = lp.con(shape, 0, 0)
        lp.add(state, level)
        lp.add(state[1:], level[:-1], -1)
        lp.add(state, charge, -efficiency)
        lp.add(state, discharge, 1 / efficiency)
        lp.add(balance, discharge)
        lp.add(balance, charge, -1)
        limited(level, energy_price)
        limited(charge, power_price)
        limited(discharge, power_price)
    flow = lp.var(shape, lo=-40, up=40)
    lp.add(balance, flow, -1)
    lp.add(np.roll(balance, 1, axis=1), flow)


def production(lp: Builder, rng: Generator, periods: int) -> None:
    """Multi-level production and inventory planning: a sparse staircase."""
    items, machines = 40, 10
    season = 1 + 0.5 * np.sin(np.arange(periods)[:, None] * 2 * np.pi / 52 + rng.uniform(0, 2, items))
    demand = rng.uniform(5, 20, (periods, items)) * season
    make = lp.var((periods, items), rng.uniform(1, 3, (periods, items)))
    stock = lp.var((periods, items), rng.uniform(0.02, 0.1, items), up=400)
    lost = lp.var((periods, items), rng.uniform(40, 80, items), up=demand)
    balance = lp.con((periods, items), demand, demand)
    lp.add(balance, make)
    lp.add(balance, lost)
    lp.add(balance, stock, -1)
    lp.add(balance[1:], stock[:-1], 0.99)
    for item in range(items // 2):
        parts = rng.choice(np.arange(item + 1, items), 2, replace=False)
        lp.add(balance[:, parts], make[:, [item]], -rng.uniform(0.2, 0.8, 2))
    hours = rng.uniform(0.5, 2, (machines, items)) * (rng.random((machines, items)) < 0.3)
    capacity = lp.con((periods, machines), up=hours.sum(axis=1) * 17)
    lp.add(capacity[:, :, None], make[:, None, :], hours)
    lp.add(capacity, lp.var((periods, machines), 8, up=40), -1)


def control(lp: Builder, rng: Generator, steps: int) -> None:
    """Least-absolute tracking of x(t+1) = A x(t) + B u(t) + s(t): a staircase with dense blocks."""
    states, controls, outputs = 20, 8, 6
    a = 0.97 * np.linalg.qr(rng.standard_normal((states, states)))[0]
    b, c = rng.standard_normal((states, controls)) / 3, rng.standard_normal((outputs, states)) / 3
    x = lp.var((steps, states), lo=-INF)
    push, pull = (lp.var((steps, controls), 0.2, up=0.5) for _ in range(2))
    shock, target = 0.3 * rng.standard_normal((steps, states)), 2 * drifting(rng, steps, outputs, 0.95)
    state, track = lp.con((steps, states), shock, shock), lp.con((steps, outputs), target, target)
    lp.add(state, x)
    lp.add(state[1:, :, None], x[:-1, None, :], -a)
    lp.add(state[:, :, None], push[:, None, :], -b)
    lp.add(state[:, :, None], pull[:, None, :], b)
    lp.add(track[:, :, None], x[:, None, :], c)
    lp.add(track, lp.var((steps, outputs), 1))
    lp.add(track, lp.var((steps, outputs), 1), -1)


def recourse(lp: Builder, rng: Generator, scenarios: int) -> None:
    """Two-stage plant sizing under random demand: block-angular with coupling columns."""
    plants, markets, routes = 20, 30, 4
    size = lp.var((plants,), rng.uniform(4, 8, plants))
    lp.add(lp.con((1,), up=markets * 11), size)
    source = np.stack([rng.choice(plants, routes, replace=False) for _ in range(markets)])
    freight = rng.uniform(1, 6, (markets, routes)) * rng.uniform(0.8, 1.2, (scenarios, markets, routes))
    ship = lp.var((scenarios, markets, routes), freight / scenarios)
    demand = rng.uniform(5, 15, markets) * rng.lognormal(0, 0.3, (scenarios, markets))
    served, supply = lp.con((scenarios, markets), lo=demand), lp.con((scenarios, plants), up=0)
    lp.add(served[:, :, None], ship)
    lp.add(served, lp.var((scenarios, markets), 30 / scenarios))
    lp.add(supply[:, source], ship)
    lp.add(supply, size, -rng.uniform(0.7, 1, (scenarios, plants)))


def commodity(lp: Builder, rng: Generator, goods: int) -> None:
    """Multicommodity flow on shared arcs: block-angular with coupling rows."""
    nodes, arcs = 40, 160
    tail = np.arange(arcs) % nodes
    head = (tail + np.where(np.arange(arcs) < nodes, 1, rng.integers(2, nodes, arcs))) % nodes
    flow = lp.var((goods, arcs), rng.uniform(1, 10, arcs) * rng.uniform(0.7, 1.3, (goods, arcs)))
    supply = rng.integers(0, 4, (goods, nodes)).astype(float)
    supply[np.arange(goods), rng.integers(0, nodes, goods)] -= supply.sum(axis=1)
    conservation = lp.con((goods, nodes), supply, supply)  # one dependent row a block, as users write it
    lp.add(conservation[:, tail], flow)
    lp.add(conservation[:, head], flow, -1)
    shared = lp.con((arcs,), up=goods * rng.uniform(0.8, 2, arcs))
    lp.add(shared, flow)
    lp.add(shared, lp.var((arcs,), 40), -1)


def chain(lp: Builder, rng: Generator, blocks: int) -> None:
    """Bellman's slightly intertwined matrix: 3 x 3 blocks, each tied to the next by one entry."""
    x, limit = lp.var((blocks, 3), -1), lp.con((blocks, 3), up=rng.uniform(5, 10, (blocks, 3)))
    lp.add(limit[:, :, None], x[:, None, :], rng.uniform(0.1, 2, (blocks, 3, 3)))
    lp.add(limit[:-1, 2], x[1:, 0], rng.uniform(0.5, 2, blocks - 1))


def tracking(lp: Builder, rng: Generator, steps: int) -> None:
    """Least-squares tracking with bounded controls whose changes cost too: a staircase QP with dense blocks."""
    states, controls, outputs = 20, 8, 6
    a = 0.97 * np.linalg.qr(rng.standard_normal((states, states)))[0]
    b, c = rng.standard_normal((states, controls)) / 3, rng.standard_normal((outputs, states)) / 3
    shock, target = 0.3 * rng.standard_normal((steps, states)), 2 * drifting(rng, steps, outputs, 0.95)
    # One block of columns, so that they come in stage order unless shuffled.
    reach = np.repeat([0.5, INF], [controls, states])
    stage = lp.var((steps, controls + states), np.pad(-target @ c, ((0, 0), (controls, 0))), -reach, reach)
    u, x = stage[:, :controls], stage[:, controls:]
    state = lp.con((steps, states), shock, shock)
    lp.add(state, x)
    lp.add(state[1:, :, None], x[:-1, None, :], -a)
    lp.add(state[:, :, None], u[:, None, :], -b)
    lp.multiply(x[:, :, None], x[:, None, :], c.T @ c)
    lp.multiply(u, u, 0.2)
    for first, second, weight in ((u[1:], u[1:], 0.1), (u[:-1], u[:-1], 0.1), (u[1:], u[:-1], -0.2)):
        lp.multiply(first, second, weight)


FAMILIES: dict[str, Callable[[Builder, Generator, int], None]] = {
    family.__name__: family for family in (energy, production, control, recourse, commodity, chain, tracking)
}


def generate(family: str, size: int, seed: int = 1, shuffle: bool = False) -> Model:
    builder, rng = Builder(), np.random.default_rng(seed)
    FAMILIES[family](builder, rng, size)
    return builder.model(rng if shuffle else None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    parser.add_argument("out")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--shuffle", action="store_true")
    args = parser.parse_args()
    dlpsolve.write(generate(args.family, args.size, args.seed, args.shuffle), args.out)


if __name__ == "__main__":
    main()
