"""The named form: designs, states, controls, dynamics, constraints and totals."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.formats.staircase.document import DECIMAL_COMMA
from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.indexed import SCENARIO, Indexed, combined
from dlpsolve.formats.staircase.linear import Symbol
from dlpsolve.formats.staircase.rows import RowReader, read_bounds
from dlpsolve.formats.staircase.scope import Scope
from dlpsolve.formats.staircase.system import CYCLIC, ENTRIES_A_NAME, FREE, INFINITY, ZERO, State, System, Variable
from dlpsolve.formats.staircase.values import Place

SECTIONS = ("designs", "states", "controls", "dynamics", "constraints", "totals")
DESIGN_KEYS = ("lower", "upper", "cost", "quadratic")
CONTROL_KEYS = (*DESIGN_KEYS, "history")
STATE_KEYS = (*CONTROL_KEYS, "initial", "final")
FINAL_KEYS = (*DESIGN_KEYS, "equals")

_HISTORY = "a list of the values at t = -1, -2, ..."
_VARIABLES = {"designs": DESIGN_KEYS, "states": STATE_KEYS, "controls": CONTROL_KEYS}


@dataclass(frozen=True)
class Declared:
    sets: tuple[str, ...]
    entry: Entry


def read(sections: dict[str, Entry], scope: Scope, sense: str, check_size: Callable[[int], None]) -> System:
    """`check_size` sees what the declarations alone multiply to, before any value is worked out."""
    declared = {key: _declarations(key, sections.get(key), scope) for key in SECTIONS if key != "dynamics"}
    _check_names(declared, scope)
    check_size(_least_entries(declared, scope))
    for section, keys in _VARIABLES.items():
        for name, each in declared[section].items():
            history = each.entry.fields(keys).get("history")
            scope.variables[name] = Symbol(section[:-1], each.sets, len(history.items(_HISTORY)) if history else 0)
    scope.check_parameters()
    variables, rows = _VariableReader(scope, sense), RowReader(scope)
    equations = sections["dynamics"].members() if "dynamics" in sections else {}
    system = System(
        scope.horizon,
        scope.sets,
        designs={name: variables.design(each) for name, each in declared["designs"].items()},
        states={name: variables.state(each) for name, each in declared["states"].items()},
        controls={name: variables.control(each) for name, each in declared["controls"].items()},
        dynamics=rows.dynamics(equations, {name: each.entry for name, each in declared["states"].items()}),
        constraints={name: rows.constraint(each.entry, each.sets) for name, each in declared["constraints"].items()},
        totals={name: rows.total(each.entry, each.sets) for name, each in declared["totals"].items()},
        probabilities=scope.probabilities,
        shared_until=scope.shared_until,
    )
    _check_histories(system, declared["states"] | declared["controls"], scope)
    return system


def read_initial(entry: Entry, scope: Scope, sets: tuple[str, ...]) -> Indexed | str:
    if isinstance(word := entry.node.value, str) and word.lower() in (FREE, CYCLIC):
        return word.lower()
    return scope.values.read(entry, Place(sets, periodic=False, expected=f"a number, '{FREE}' or '{CYCLIC}'"))


def _declarations(section: str, entries: Entry | None, scope: Scope) -> dict[str, Declared]:
    declared: dict[str, Declared] = {}
    for key, entry in (entries.members() if entries else {}).items():
        name, sets = scope.sets.declaration(key, entry)
        if name in declared:
            raise entry.error(f"the name is already used in line {declared[name].entry.node.line}")
        if section != "designs":
            sets = (*(each for each in sets if each not in scope.implied_sets), *scope.implied_sets)
        elif scope.implied_sets and SCENARIO in sets:
            raise entry.error("a design is shared by all scenarios; what differs between them is a state or control")
        declared[name] = Declared(sets, entry)
    return declared


def _check_names(declared: dict[str, dict[str, Declared]], scope: Scope) -> None:
    """So that a name means one thing, and no two columns or rows of the model get the same."""
    sections = dict.fromkeys(scope.parameters, "parameters")
    for section in _VARIABLES:
        for name, each in declared[section].items():
            if sections.setdefault(name, section) != section:
                raise each.entry.error(f"the name is already used under '{sections[name]}'")
    kept = {f"{state}.{suffix}": "state" for state in declared["states"] for suffix in ("next", "cycle")}
    kept |= {f"{control}.shared": "control" for control in declared["controls"] if scope.implied_sets}
    for name, each in (*declared["constraints"].items(), *declared["totals"].items()):
        if name in kept:
            raise each.entry.error(f"this name is kept for the rows of the {kept[name]}")
    for name, each in declared["totals"].items():
        has_brackets = each.sets or (each.entry.is_mapping and "per" in each.entry.members())
        if has_brackets and name in declared["constraints"]:
            raise each.entry.error("the name is already used under 'constraints'")


def _least_entries(declared: dict[str, dict[str, Declared]], scope: Scope) -> int:
    entries = 0
    for section, members in declared.items():
        periods = 1 if section in ("designs", "totals") else scope.horizon
        for each in members.values():
            entries += scope.sets.count(each.sets) * (periods + ENTRIES_A_NAME * bool(each.sets))
    return entries


def _check_histories(system: System, variables: dict[str, Declared], scope: Scope) -> None:
    """A history may be longer than it need be, but then [2,5] could as well mean two and a half."""
    needed = dict.fromkeys(scope.variables, 0)
    for row in (*system.period_rows(), *(total.row for total in system.totals.values())):
        for term in row.terms:
            needed[term.variable] = max(needed[term.variable], term.delay)
    for name, each in variables.items():
        history = each.entry.members().get("history")
        if history and 0 < needed[name] < scope.variables[name].history and history.may_have_decimal_commas():
            raise history.error(f"there are more values than the delays use, perhaps from {DECIMAL_COMMA}")


class _VariableReader:
    def __init__(self, scope: Scope, sense: str) -> None:
        self._scope, self._sense = scope, sense

    def design(self, declared: Declared) -> Variable:
        """Its costs may differ by scenario, and then their expectation counts."""
        place = Place(declared.sets, periodic=False)
        costs = replace(place, sets=(*place.sets, *self._scope.implied_sets))
        design = self._variable(declared.entry, DESIGN_KEYS, ZERO, place, costs)
        return replace(design, cost=self._expected(design.cost), quadratic=self._expected(design.quadratic))

    def control(self, declared: Declared) -> Variable:
        return self._variable(declared.entry, CONTROL_KEYS, ZERO, Place(declared.sets))

    def state(self, declared: Declared) -> State:
        sets, fields = declared.sets, declared.entry.fields(STATE_KEYS, required=("initial",))
        path, final = self._variable(declared.entry, STATE_KEYS, -INFINITY, Place(sets)), Variable(sets, -INFINITY)
        if "final" in fields:
            final = self._variable(fields["final"], FINAL_KEYS, -INFINITY, Place(sets, periodic=False))
        return State(path, read_initial(fields["initial"], self._scope, sets), final)

    def _variable(
        self, entry: Entry, keys: Collection[str], lower: Indexed, place: Place, costs: Place | None = None
    ) -> Variable:
        fields, values = entry.fields(keys), self._scope.values
        cost, quadratic = (
            values.read(fields[key], costs or place) if key in fields else ZERO for key in ("cost", "quadratic")
        )
        if np.any(quadratic.array < 0 if self._sense == "minimize" else quadratic.array > 0):
            sign = "negative" if self._sense == "minimize" else "positive"
            cause = f"a {sign} weight makes the objective non-convex in a model to {self._sense}"
            raise fields["quadratic"].error(cause)
        past = fields.get("history")
        history = values.by_period(past, past.items(_HISTORY), place) if past else ZERO
        return Variable(place.sets, *read_bounds(fields, lower, values, place), cost, quadratic, history)

    def _expected(self, value: Indexed) -> Indexed:
        if self._scope.probabilities is None or SCENARIO not in value.axes:
            return value
        return combined(np.multiply, value, Indexed((SCENARIO,), self._scope.probabilities)).summed(SCENARIO)
