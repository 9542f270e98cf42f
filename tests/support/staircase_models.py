"""Seeded staircase documents with every feature, and their meaning worked out period by period."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import yaml

from dlpsolve import Model, read

EXAMPLES = Path(__file__).parents[2] / "examples"

PLAN = """\
version: 1
name: plan
sense: minimize
horizon: 4
designs:
  shed: {cost: 2}
states:
  stock: {initial: 10, lower: 0, cost: 0.5, final: {lower: 10}}
controls:
  make: {upper: 50, cost: [3, 3, 4, 5]}
  order: {cost: 6, history: [5]}
dynamics:
  stock: {terms: {stock: 0.98, make: 1, "order[-1]": 1}, constant: [-30, -40, -70, -20]}
constraints:
  labour: {terms: {make: 2, order: 0.1}, upper: 90}
  room: {terms: {stock: 1, shed: -1}, upper: 0}
totals:
  budget: {terms: {order: 6}, upper: 300}
"""
FACTORY = """\
version: 1
name: factory
horizon: 4
time: {start: 2030-01-07, step: 7d, column: week}
sets:
  product: {csv: products.csv, column: product}
  machine: [saw, lathe]
parameters:
  loss: 0.02
  demand[product]: {csv: weeks.csv}
  unit_cost[product]: {csv: products.csv, column: unit_cost}
  outside[product]: {csv: products.csv, column: price_outside}
  volume[product]: {csv: products.csv, column: volume}
  hours[product, machine]: {csv: routing.csv, column: hours, default: 0}
  capacity[machine]: {saw: 62, lathe: 55}
designs:
  shed: {cost: 1.5}
states:
  stock[product]: {initial: 0, lower: 0, cost: 0.01 * unit_cost, final: {lower: 5}}
controls:
  make[product]: {cost: unit_cost}
  buy[product]: {cost: outside}
dynamics:
  stock: (1 - loss) * stock + make + buy - demand
constraints:
  load[machine]: sum(hours * make, product) <= capacity
  room: sum(volume * next(stock), product) <= shed
"""
HYDRO = """\
version: 1
name: hydro
sense: maximize
horizon: 6
scenarios: {dry: 0.3, normal: 0.5, wet: 0.2}
shared_until: 2
sets:
  dam: [high, low]
parameters:
  inflow[scenario]: {csv: inflow.csv}
  price: {repeat: [30, 55, 42]}
  size[dam]: {high: 60, low: 25}
  head[dam]: {high: 1.2, low: 0.7}
designs:
  turbine[dam]: {cost: -40}
states:
  level[dam]: {initial: size / 2, lower: 0, upper: size, final: {lower: size / 4}}
controls:
  flow[dam]: {cost: price * head}
  spill[dam]: {}
dynamics:
  level[high]: level[high] + inflow - flow[high] - spill[high]
  level[low]: level[low] + flow[high] + spill[high] - flow[low] - spill[low]
constraints:
  fits[dam]: flow <= turbine
totals:
  permit: {row: "flow[low] <= 50", per: 3}
"""
TABLES = {
    "products.csv": """\
product,unit_cost,price_outside,volume
chair,12,30,1
table,40,85,3
shelf,18,41,1.5
""",
    "routing.csv": """\
product,machine,hours
chair,saw,0.5
chair,lathe,1
table,saw,2
table,lathe,1.5
shelf,saw,1.2
""",
    "weeks.csv": """\
week,chair,table,shelf
2030-01-28,30,12,25
2030-01-07,20,10,5
2030-01-14,35,8,10
2030-01-21,50,20,30
2030-02-04,45,15,20
""",
    "inflow.csv": """\
dry,normal,wet
4,10,22
3,12,30
2,9,26
2,8,14
1,7,12
3,9,16
""",
}


def with_tables(folder):
    """The folder, with the tables of FACTORY and HYDRO in it."""
    for name, text in TABLES.items():
        (folder / name).write_text(text)
    return folder


def saved(folder, document):
    """The path of a document, given as text or as data."""
    path = folder / "model.yaml"
    path.write_text(
        document if isinstance(document, str) else yaml.safe_dump(document, sort_keys=False), encoding="utf-8"
    )
    return path


def loaded(folder, document, **options):
    return read(saved(folder, document), **options)


def random_document(seed, quadratic=False, longest=7):
    """Mostly feasible: the bounds lie around a random trajectory."""
    return _Generator(np.random.default_rng(seed), quadratic, longest).document()


class _Generator:
    def __init__(self, rng, quadratic, longest):
        self.rng, self.quadratic, self.horizon = rng, quadratic, int(rng.integers(1, longest + 1))
        self.sense = str(rng.choice(["minimize", "maximize"]))
        self.designs = {f"d{k}": int(rng.integers(0, 4)) for k in range(rng.integers(0, 3))}
        names = [f"x{k}" for k in range(rng.integers(0, 4))] + [f"u{k}" for k in range(rng.integers(1, 4))]
        self.paths = {name: {t: int(rng.integers(0, 5)) for t in range(-4, self.horizon + 1)} for name in names}
        self.longest_delay = int(rng.choice([0, 1, 4]))

    def document(self):
        states = {name: self.state(path) for name, path in self.paths.items() if name[0] == "x"}
        controls = {name: self.periodic(path, 0) for name, path in self.paths.items() if name[0] == "u"}
        return {
            "version": 1,
            "sense": self.sense,
            "horizon": self.horizon,
            "designs": {name: self.around(value) | self.costs(self.number) for name, value in self.designs.items()},
            "states": states,
            "controls": controls,
            "dynamics": {name: self.dynamics(self.paths[name]) for name in states},
            "constraints": {f"c{k}": self.row(lambda values: values) for k in range(self.rng.integers(0, 3))},
            "totals": {f"t{k}": self.row(sum) for k in range(self.rng.integers(0, 3))},
        }

    def number(self):
        return int(self.rng.integers(-3, 4))

    def series(self):
        return self.number() if self.rng.random() < 0.5 else [self.number() for _ in range(self.horizon)]

    def costs(self, draw):
        weight = (np.abs(draw()) * (1 if self.sense == "minimize" else -1)).tolist()
        return {"cost": draw()} | ({"quadratic": weight} if self.quadratic else {})

    def around(self, values):
        below, above = self.rng.integers(0, 4, (2, *np.shape(values)))
        bounds = {"lower": (values - below).tolist(), "upper": (values + above).tolist()}
        if self.rng.random() < 0.1:
            bounds["lower"] = -np.inf
        if self.rng.random() < 0.3:
            del bounds[self.rng.choice(["lower", "upper"])]
        return bounds

    def row_bounds(self, values):
        return {"equals": np.array(values).tolist()} if self.rng.random() < 0.2 else self.around(np.array(values))

    def periodic(self, path, shift):
        values = np.array([path[t + shift] for t in range(self.horizon)])
        return self.around(values) | self.costs(self.series) | {"history": [path[-k] for k in range(1, 5)]}

    def state(self, path):
        initial = [path[0], "free", "cyclic"][self.rng.integers(3)]
        if initial != path[0]:
            path[0] = path[1 if initial == "free" else self.horizon]
        final = self.row_bounds(path[self.horizon]) | self.costs(self.number)
        return self.periodic(path, 1) | {"initial": initial} | ({"final": final} if self.rng.random() < 0.6 else {})

    def terms(self):
        """Some terms, and their sum in each period."""
        terms, values = {}, np.zeros(self.horizon, int)
        for name in self.rng.choice([*self.designs, *self.paths], self.rng.integers(1, 5)).tolist():
            delay = 0 if name in self.designs else int(self.rng.integers(self.longest_delay + 1))
            if (key := f"{name}[-{delay}]" if delay else name) not in terms:
                terms[key] = self.series()
                path = self.paths.get(name) or defaultdict(lambda name=name: self.designs[name])
                values += np.multiply(terms[key], [path[t - delay] for t in range(self.horizon)])
        return terms, values

    def dynamics(self, path):
        terms, values = self.terms()
        return {"terms": terms, "constant": [path[t + 1] - int(values[t]) for t in range(self.horizon)]}

    def row(self, reduce):
        terms, values = self.terms()
        return {"terms": terms} | self.row_bounds(reduce(values) + 9 * (self.rng.random() < 0.05))


class Longhand:
    """The model of a document, one period and one number at a time.

    Unlike the product's, it has no column for a known x[0], one for both ends of a cycle, and rows for all bounds.
    """

    def __init__(self, document):
        self.document, self.horizon = document, document["horizon"]
        self.rows, self.costs, self.weights = [], defaultdict(float), defaultdict(float)
        for name, design in document["designs"].items():
            self.bound({name: 1}, design, 0, lower=0)
            self.pay({name: 1}, design, 0)
        for name, state in document["states"].items():
            self.bound(self.value(name, self.horizon), state.get("final", {}), 0)
            self.pay(self.value(name, self.horizon), state.get("final", {}), 0)
            if state["initial"] == "free":
                self.bound(self.value(name, 0), state, 0)
        for t in range(self.horizon):
            self.period(t)
        for total in document["totals"].values():
            self.bound(_combined((1, self.sum(total["terms"], t)) for t in range(self.horizon)), total, 0)

    def period(self, t):
        for name, control in self.document["controls"].items():
            self.bound(self.value(name, t), control, t, lower=0)
            self.pay(self.value(name, t), control, t)
        for name, state in self.document["states"].items():
            self.bound(self.value(name, t + 1), state, t)
            self.pay(self.value(name, t), state, t)
            equation = self.document["dynamics"][name]
            left = _combined([(1, self.value(name, t + 1)), (-1, self.sum(equation["terms"], t))])
            self.bound(left, {"equals": equation["constant"]}, t)
        for constraint in self.document["constraints"].values():
            self.bound(self.sum(constraint["terms"], t), constraint, t)

    def value(self, name, t):
        """A linear expression: coefficients by column, and the constant under None."""
        if name in self.document["designs"]:
            return {name: 1}
        variable = self.document["states"].get(name) or self.document["controls"][name]
        initial = variable.get("initial", "free")
        if t < 0:
            return {None: variable["history"][-t - 1]}
        if t > 0 or initial == "free":
            return {f"{name}[{t}]": 1}
        return self.value(name, self.horizon) if initial == "cyclic" else {None: initial}

    def sum(self, terms, t):
        parts = ((key.rstrip("]").partition("["), coefficient) for key, coefficient in terms.items())
        return _combined((_at(c, t), self.value(name, t + int(shift or 0))) for (name, _, shift), c in parts)

    def bound(self, expression, entry, t, lower=-np.inf):
        bounds = (
            entry.get("equals", entry.get(key, default)) for key, default in (("lower", lower), ("upper", np.inf))
        )
        self.rows.append((expression, *(_at(bound, t) - expression.get(None, 0) for bound in bounds)))

    def pay(self, expression, entry, t):
        ((column, factor),) = expression.items()
        self.costs[column] += factor * _at(entry.get("cost", 0), t)
        self.weights[column] += factor**2 * _at(entry.get("quadratic", 0), t)

    def model(self):
        names = [name for name in self.costs if name is not None]
        expressions, row_lower, row_upper = zip(*self.rows, strict=True)
        return Model(
            [self.costs[name] for name in names],
            [[expression.get(name, 0) for name in names] for expression in expressions],
            row_lower,
            row_upper,
            lower=-np.inf,
            Q=np.diag([self.weights[name] for name in names]),
            offset=self.costs.get(None, 0) + self.weights.get(None, 0) / 2,
            sense=self.document["sense"],
            column_names=names,
        )


def _at(series, t):
    return series[t] if isinstance(series, list) else series


def _combined(scaled_expressions):
    total = defaultdict(float)
    for factor, expression in scaled_expressions:
        for column, coefficient in expression.items():
            total[column] += factor * coefficient
    return total
