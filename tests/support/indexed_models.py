"""Seeded models with sets, tables, expressions and scenarios, and their meaning worked out with loops.

An expression is made twice at once: as text for the product, and as a function of the members and the period that
gives coefficients by column. The loops share no code with the product. Unlike its model, theirs has one column for a
shared control and for both ends of a cycle, and none for a known x[0].
"""

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple

import numpy as np
import xlsxwriter

from dlpsolve import Model

CONSTANT = None  # the key of an expression's constant
LAGS = 3


class Expression(NamedTuple):
    text: str
    value: object  # (members by set, t) -> coefficients by column


def added(*parts):
    """Of (factor, coefficients) pairs."""
    total = defaultdict(float)
    for factor, coefficients in parts:
        for column, coefficient in coefficients.items():
            total[column] += factor * coefficient
    return total


def label(name, *indices):
    return f"{name}[{','.join(map(str, indices))}]" if indices else name


class RandomModel:
    """`document` is the file's content, and its tables are written to the folder. `longhand()` is its meaning."""

    def __init__(self, seed, folder, longest=6):
        self.rng, self.folder, self.files = np.random.default_rng(seed), folder, 0
        self.horizon = self.integer(1, longest)
        self.sets = {name: [f"{name}{k}" for k in range(self.integer(1, 3))] for name in "ijk"[: self.integer(1, 3)]}
        self.own_sets = list(self.sets)
        self.document = {"version": 1, "sense": self.pick(["minimize", "maximize"]), "horizon": self.horizon}
        self.document["sets"] = dict(self.sets)
        self.dates = self.add_time() if self.chance(0.6) else None
        self.implied, self.probabilities, self.shared_until = [], {}, 0
        if self.chance(0.7):
            self.add_scenarios()
        self.parameters, self.variables, self.rows = {}, {}, []
        self.document["parameters"] = {}
        for number in range(5):
            self.add_parameter(f"p{number}")
        for kind, least in (("designs", 0), ("states", 0), ("controls", 1)):
            self.document[kind] = {}
            for number in range(self.integer(least, 2)):
                self.add_variable(kind, f"{kind[0]}{number}")
        self.document |= {"dynamics": {}, "constraints": {}, "totals": {}}
        for name in [name for name, variable in self.variables.items() if variable["kind"] == "states"]:
            self.add_dynamics(name)
        for kind, number in product(("constraints", "totals"), range(2)):
            if self.chance(0.8):
                self.add_comparison(kind, f"{kind}{number}")

    def integer(self, least, most):
        return int(self.rng.integers(least, most + 1))

    def chance(self, probability):
        return self.rng.random() < probability

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def some(self, names):
        return [names[k] for k in self.rng.permutation(len(names))[: self.integer(0, min(2, len(names)))]]

    def assignments(self, sets):
        return [dict(zip(sets, members, strict=True)) for members in product(*(self.sets[name] for name in sets))]

    def add_time(self):
        start, hours = datetime(2030, 1, 27) + timedelta(hours=self.integer(0, 100)), self.pick([5, 12, 24])
        self.document["time"] = {"start": start.isoformat(), "step": f"{hours}h", "column": "when"}
        return {t: start + timedelta(hours=hours * t) for t in range(-1, self.horizon + 1)}

    def add_scenarios(self):
        weights = {f"w{k}": self.integer(1, 4) for k in range(self.integer(1, 3))}
        self.probabilities = {name: weight / sum(weights.values()) for name, weight in weights.items()}
        self.document["scenarios"] = {name: f"{weight} / {sum(weights.values())}" for name, weight in weights.items()}
        self.sets["scenario"], self.implied = list(weights), ["scenario"]
        self.document["shared_until"] = self.shared_until = self.integer(0, self.horizon)

    # Parameters, in each form that the file may give them.

    def add_parameter(self, name):
        sets, periodic = self.some(list(self.sets)), self.chance(0.5)
        if self.parameters and self.chance(0.2):
            formula = self.constant(sets, periodic)
            written, value = formula.text, lambda members, t: formula.value(members, t)[CONSTANT]
        else:
            numbers = defaultdict(lambda: self.integer(-4, 4) / 2)
            cycle = self.integer(1, self.horizon + 1) if periodic else 1

            def value(members, t):
                return numbers[(*(members[each] for each in sets), t % cycle)]

            forms = [self.as_map, self.as_long_table, *[self.as_wide_table] * (periodic and len(sets) == 1)]
            written = self.pick(forms)(value, sets, cycle if periodic else None)
        self.parameters[name] = sets, periodic, value
        self.document["parameters"][label(name, *sets)] = written

    def as_map(self, value, sets, cycle, members=None):
        members = members or {}
        if sets:
            return {m: self.as_map(value, sets[1:], cycle, members | {sets[0]: m}) for m in self.sets[sets[0]][::-1]}
        if cycle is None:
            return value(members, 0)
        if self.chance(0.5):
            return {"repeat": [value(members, t) for t in range(cycle)]}
        return [value(members, t) for t in range(self.horizon)]

    def as_long_table(self, value, sets, cycle):
        dated = cycle and self.dates and self.chance(0.7)
        times = self.dates if dated else range(self.horizon if cycle else 1)
        rows = [
            ({"when": self.dates[t]} if dated else {}) | {"v": value(members, t)} | members
            for t in times
            for members in self.assignments(sets)
        ]
        if (dated or not cycle) and sets and self.chance(0.5) and any(row["v"] for row in rows):
            return self.table([row for row in rows if row["v"]], shuffled=True) | {"column": "v", "default": 0}
        return self.table(rows, shuffled=dated or not cycle) | {"column": "v"}

    def as_wide_table(self, value, sets, _):
        rows = [
            {m: value({sets[0]: m}, t) for m in self.sets[sets[0]][::-1]}
            | ({"when": self.dates[t]} if self.dates else {})
            for t in self.dates or range(self.horizon)
        ]
        return self.table(rows, shuffled=bool(self.dates))

    def table(self, rows, shuffled):
        order = self.rng.permutation(len(rows)) if shuffled else range(len(rows))
        lines = [list(rows[0]), *(list(rows[k].values()) for k in order)]
        self.files += 1
        if self.chance(0.9):
            (self.folder / f"{self.files}.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
            return {"csv": f"{self.files}.csv"}
        with xlsxwriter.Workbook(self.folder / f"{self.files}.xlsx", {"default_date_format": "d/m/yy h:mm"}) as book:
            sheet = book.add_worksheet()
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        return {"xlsx": f"{self.files}.xlsx"}

    # Expressions, whose free sets are among those given.

    def subscripts(self, sets, allowed):
        """Members for the sets that may not stay free, and sometimes for others."""
        picked = [name for name in sets if name not in allowed or self.chance(0.05)]
        return {name: self.pick(self.sets[name]) for name in picked}

    def constant(self, allowed, periodic, depth=2):
        usable = [name for name, (_, varies, _) in self.parameters.items() if periodic or not varies]
        if depth and self.chance(0.35):
            return self.compound_constant(allowed, periodic, depth - 1)
        if not usable or self.chance(0.3):
            number = self.integer(1, 6) / 2
            return Expression(str(number), lambda *_: {CONSTANT: number})
        sets, _, value = self.parameters[name := self.pick(usable)]
        picked = self.subscripts(sets, allowed)
        return Expression(label(name, *picked.values()), lambda members, t: {CONSTANT: value(members | picked, t)})

    def compound_constant(self, allowed, periodic, depth):
        if self.chance(0.2):
            return self.summed(lambda sets: self.constant(sets, periodic, depth), allowed, list(self.sets))
        a, b = (self.constant(allowed, periodic, depth) for _ in range(2))
        form, function = self.pick(
            [
                ("({} + {})", lambda a, b: a + b),
                ("({} - {} - 1)", lambda a, b: a - b - 1),
                ("({} * -{} / 4)", lambda a, b: -a * b / 4),
                ("({} / (1 + {} ^ 2) / 2)", lambda a, b: a / (1 + b * b) / 2),
                ("(-{}^2 / 8 + 2^-1^2 * {})", lambda a, b: -(a * a) / 8 + 0.5 * b),
            ]
        )
        return Expression(
            form.format(a.text, b.text),
            lambda *at: {CONSTANT: function(a.value(*at)[CONSTANT], b.value(*at)[CONSTANT])},
        )

    def summed(self, make, allowed, among):
        sets = self.some(among) or among[:1]
        inner = make([*allowed, *sets])

        def value(members, t):
            return added(*((1, inner.value(members | each, t)) for each in self.assignments(sets)))

        return Expression(f"sum({inner.text}, {', '.join(sets)})", value)

    def reference(self, allowed):
        variable = self.variables[name := self.pick(list(self.variables))]
        picked, shift = self.subscripts(variable["sets"], allowed), 0
        if variable["kind"] != "designs" and self.chance(0.4):
            shift = 1 if variable["kind"] == "states" and self.chance(0.5) else -self.integer(1, LAGS)
        text = label(name, *picked.values(), *[shift] * (shift < 0))
        return Expression(
            f"next({text})" if shift > 0 else text, lambda members, t: self.column(name, members | picked, t + shift)
        )

    def linear(self, allowed, depth=3, constants=True):
        draw = self.rng.random() if depth else 0
        if draw < 0.2:
            return self.reference(allowed)
        if draw < 0.4:
            among = list(self.sets) if self.chance(0.1) else self.own_sets
            return self.summed(lambda sets: self.linear(sets, depth - 1, constants), allowed, among)
        a = self.linear(allowed, depth - 1, constants)
        if draw < 0.7:
            factor = self.constant(allowed, True)
            text = self.pick(["{0} * ({1}) / 4", "({1}) / 4 * {0}"]).format(factor.text, a.text)
            return Expression(text, lambda *at: added((factor.value(*at)[CONSTANT] / 4, a.value(*at))))
        b = self.constant(allowed, True) if constants and draw < 0.8 else self.linear(allowed, depth - 1, constants)
        return Expression(f"{a.text} - ({b.text})", lambda *at: added((1, a.value(*at)), (-1, b.value(*at))))

    # Variables and rows.

    def add_variable(self, kind, name):
        declared = self.some(self.own_sets)
        sets, periodic = declared + self.implied * (kind != "designs"), kind != "designs"
        fields = {"cost": self.constant(sets, periodic)}
        if kind != "states":
            fields |= {"lower": self.shifted(sets, periodic, -9), "upper": self.shifted(sets, periodic, 9)}
        elif self.chance(0.5):
            fields |= {"lower": self.shifted(sets, True, -90), "upper": self.shifted(sets, True, 90)}
        variable = self.variables[name] = {"kind": kind, "sets": sets, **fields}
        entry = self.document[kind][label(name, *declared)] = {key: each.text for key, each in fields.items()}
        if periodic:
            variable["history"] = [self.constant(sets, False) for _ in range(LAGS)]
            entry["history"] = [each.text for each in variable["history"]]
        if kind == "states":
            variable["initial"] = self.pick([self.constant(sets, False)] * 3 + ["free", "cyclic"])
            variable["final"] = {"cost": self.constant(sets, False), "upper": self.shifted(sets, False, 60)}
            entry["initial"] = getattr(variable["initial"], "text", variable["initial"])
            entry["final"] = {key: each.text for key, each in variable["final"].items()}

    def shifted(self, allowed, periodic, by):
        inner = self.constant(allowed, periodic)
        return Expression(f"{inner.text} + {by}", lambda *at: {CONSTANT: inner.value(*at)[CONSTANT] + by})

    def column(self, name, members, t):
        variable = self.variables[name]
        indices = [members[each] for each in variable["sets"]]
        if variable["kind"] == "designs":
            return {label(name, *indices): 1}
        if t < 0:
            return variable["history"][-t - 1].value(members, 0)
        if variable["kind"] == "controls":
            return {label(name, *(indices[:-1] if t < self.shared_until else indices), t): 1}
        if t > 0 or variable["initial"] == "free":
            return {label(name, *indices, t): 1}
        if variable["initial"] == "cyclic":
            return self.column(name, members, self.horizon)
        return variable["initial"].value(members, 0)

    def add_dynamics(self, name):
        sets = self.variables[name]["sets"]
        for picked in self.assignments(self.some(sets)[:1]):
            allowed = [each for each in sets if each not in picked or each in self.implied]
            right = self.linear(allowed)
            self.document["dynamics"][label(name, *picked.values())] = right.text
            for members, t in product(self.assignments(sets), range(self.horizon)):
                if picked.items() <= members.items():
                    row = added((1, self.column(name, members, t + 1)), (-1, right.value(members, t)))
                    self.rows.append((label(f"{name}.next", *members.values(), t), row, 0, 0))

    def add_comparison(self, kind, name):
        declared, periodic = self.some(self.own_sets), kind == "constraints"
        sets = declared + self.implied
        body, other = (self.linear(sets, constants=periodic) for _ in range(2))
        low, high = self.shifted(sets, periodic, -8), self.shifted(sets, periodic, 8)
        forms = [
            ("{body} <= {high}", 0, None, high),
            ("{low} <= {body}", 0, low, None),
            ("{low} <= {body} <= {high}", 0, low, high),
            ("{high} >= {body} >= {low}", 0, low, high),
            ("{body} >= {other} + {low}", -1, low, None),
            ("{body} - ({high}) <= {other}", -1, None, high),
        ]
        form, factor, lower, upper = (
            ("{body} == {other} + {high}", -1, high, high) if self.chance(0.05) else self.pick(forms)
        )
        written = form.format(body=body.text, other=other.text, low=low.text, high=high.text)
        per = None if periodic else self.pick([None, 1, 2, 4, *["day", "week", "month"] * bool(self.dates)])
        self.document[kind][label(name, *declared)] = {"row": written, "per": per} if per else written
        for members in self.assignments(sets):
            for number, times in enumerate(self.spans(1 if periodic else per)):
                row = added(*((f, each.value(members, t)) for f, each in ((1, body), (factor, other)) for t in times))
                least = lower.value(members, times[0])[CONSTANT] if lower else -np.inf
                most = upper.value(members, times[0])[CONSTANT] if upper else np.inf
                self.rows.append((label(name, *members.values(), *[number] * bool(periodic or per)), row, least, most))

    def spans(self, per):
        spans = defaultdict(list)
        for t in range(self.horizon):
            if isinstance(per, str):
                date = self.dates[t]
                spans[{"day": date.date(), "week": date.isocalendar().week, "month": date.month}[per]].append(t)
            else:
                spans[t // per if per else 0].append(t)
        return list(spans.values())

    def longhand(self):
        """Its first rows are those of the file, under the product's names; the bounds of the variables follow."""
        rows, objective = list(self.rows), []

        def bound(fields, members, t, column):
            ends = (("lower", -np.inf), ("upper", np.inf))
            numbers = [fields[key].value(members, t)[CONSTANT] if key in fields else none for key, none in ends]
            rows.append((f"bound {len(rows)}", column, *numbers))

        def pay(fields, members, t, column):
            weight = self.probabilities.get(members.get("scenario"), 1)
            objective.append((weight * fields["cost"].value(members, t)[CONSTANT], column))

        for name, variable in self.variables.items():
            is_state = variable["kind"] == "states"
            for members in self.assignments(variable["sets"]):
                for t in range(1 if variable["kind"] == "designs" else self.horizon):
                    bound(variable, members, t, self.column(name, members, t + is_state))
                    pay(variable, members, t, self.column(name, members, t))
                if is_state:
                    bound(variable["final"], members, 0, self.column(name, members, self.horizon))
                    pay(variable["final"], members, 0, self.column(name, members, self.horizon))
                    if variable["initial"] == "free":
                        bound(variable, members, 0, self.column(name, members, 0))
        costs = added(*objective)
        columns = [column for column in costs if column is not CONSTANT]
        return Model(
            [costs[column] for column in columns],
            [[row.get(column, 0) for column in columns] for _, row, _, _ in rows],
            [lower - row.get(CONSTANT, 0) for _, row, lower, _ in rows],
            [upper - row.get(CONSTANT, 0) for _, row, _, upper in rows],
            lower=-np.inf,
            offset=costs[CONSTANT],
            sense=self.document["sense"],
            row_names=[name for name, *_ in rows],
            column_names=columns,
        )
