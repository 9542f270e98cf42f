"""The named form: designs, states, controls, dynamics, constraints and totals."""

import re
from collections.abc import Callable, Collection

import numpy as np

from dlpsolve.formats.staircase.document import DECIMAL_COMMA
from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.series import SeriesReader
from dlpsolve.formats.staircase.system import CYCLIC, FREE, Row, Series, State, System, Term, Variable, transition
from dlpsolve.formats.text import quoted

SECTIONS = ("designs", "states", "controls", "dynamics", "constraints", "totals")
DESIGN_KEYS = ("lower", "upper", "cost", "quadratic")
CONTROL_KEYS = (*DESIGN_KEYS, "history")
STATE_KEYS = (*CONTROL_KEYS, "initial", "final")
FINAL_KEYS = (*DESIGN_KEYS, "equals")
DYNAMICS_KEYS = ("terms", "constant")
ROW_KEYS = ("terms", "lower", "upper", "equals")

_DELAYED = re.compile(r"(.*?)\s*\[\s*-\s*([0-9]{1,9})\s*\]")


def read(sections: dict[str, Entry], series: SeriesReader, sense: str) -> System:
    members = {key: sections[key].members() if key in sections else {} for key in SECTIONS}
    _check_names(members)
    return _Reader(series, sense).system(members)


def read_initial(entry: Entry) -> float | str:
    if isinstance(word := entry.node.value, str) and word.lower() in (FREE, CYCLIC):
        return word.lower()
    return entry.number(expected=f"a number, '{FREE}' or '{CYCLIC}'")


def _check_names(members: dict[str, dict[str, Entry]]) -> None:
    """So that no two columns or rows of the model get the same name."""
    sections: dict[str, str] = {}
    state_rows = {f"{state}.{suffix}" for state in members["states"] for suffix in ("next", "cycle")}
    for section in ("designs", "states", "controls", "constraints", "totals"):
        for name, entry in members[section].items():
            if not name.strip() or "[" in name or "]" in name:
                raise entry.error("a name may not be empty or hold square brackets")
            if section in ("constraints", "totals"):
                if name in state_rows:
                    raise entry.error("this name is kept for the rows of the state")
            elif sections.setdefault(name, section) != section:
                raise entry.error(f"the name is already used under '{sections[name]}'")
    for name, entry in members["dynamics"].items():
        if name not in members["states"]:
            raise entry.error(f"{quoted(name)} is not a state; {suggestion(name, members['states'])}")
    for name, entry in members["states"].items():
        if name not in members["dynamics"]:
            raise entry.error("the state has no equation under 'dynamics'")


class _Reader:
    def __init__(self, series: SeriesReader, sense: str) -> None:
        self._series, self._sense = series, sense
        self._known_past: dict[str, int | None] = {}  # by variable, the length of its history; None for a design
        self._longest_delay: dict[str, int] = {}

    def system(self, members: dict[str, dict[str, Entry]]) -> System:
        designs = {name: self._design(entry) for name, entry in members["designs"].items()}
        states = {name: self._state(entry) for name, entry in members["states"].items()}
        controls = {name: self._control(entry) for name, entry in members["controls"].items()}
        self._known_past.update(dict.fromkeys(designs))
        self._known_past.update({name: len(state.path.history) for name, state in states.items()})
        self._known_past.update({name: len(control.history) for name, control in controls.items()})
        dynamics = {name: self._dynamics(name, members["dynamics"][name]) for name in states}
        constraints = {name: self._row(entry, self._series.read) for name, entry in members["constraints"].items()}
        totals = {name: self._row(entry, Entry.number) for name, entry in members["totals"].items()}
        self._check_histories(members["states"] | members["controls"])
        return System(self._series.horizon, states, controls, dynamics, constraints, designs, totals)

    def _design(self, entry: Entry) -> Variable:
        return self._variable(entry, DESIGN_KEYS, 0.0, Entry.number)

    def _control(self, entry: Entry) -> Variable:
        return self._variable(entry, CONTROL_KEYS, 0.0, self._series.read)

    def _state(self, entry: Entry) -> State:
        fields = entry.fields(STATE_KEYS, required=("initial",))
        path = self._variable(entry, STATE_KEYS, -np.inf, self._series.read)
        final = self._variable(fields["final"], FINAL_KEYS, -np.inf, Entry.number) if "final" in fields else None
        return State(path, read_initial(fields["initial"]), final or Variable(-np.inf))

    def _variable(self, entry: Entry, keys: Collection[str], lower: float, read: Callable[..., Series]) -> Variable:
        fields = entry.fields(keys)
        cost, quadratic = (read(fields[key]) if key in fields else 0.0 for key in ("cost", "quadratic"))
        if np.any(quadratic < 0 if self._sense == "minimize" else quadratic > 0):
            sign = "negative" if self._sense == "minimize" else "positive"
            raise fields["quadratic"].error(
                f"a {sign} weight makes the objective non-convex in a model to {self._sense}"
            )
        past = fields["history"].items("a list of the values at t = -1, -2, ...") if "history" in fields else []
        return Variable(*_bounds(fields, lower, read), cost, quadratic, tuple(item.number() for item in past))

    def _dynamics(self, state: str, entry: Entry) -> Row:
        fields = entry.fields(DYNAMICS_KEYS)
        constant = self._series.read(fields["constant"]) if "constant" in fields else 0.0
        return transition(state, self._terms(fields["terms"]) if "terms" in fields else [], constant)

    def _row(self, entry: Entry, read: Callable[..., Series]) -> Row:
        fields = entry.fields(ROW_KEYS, required=("terms",))
        if len(fields) == 1:
            raise entry.error("expected a bound: 'lower', 'upper' or 'equals'")
        return Row(self._terms(fields["terms"]), *_bounds(fields, -np.inf, read))

    def _terms(self, entry: Entry) -> list[Term]:
        return [self._term(key, member) for key, member in entry.members().items()]

    def _term(self, key: str, entry: Entry) -> Term:
        delayed = _DELAYED.fullmatch(key)
        name, delay = (delayed[1], int(delayed[2])) if delayed else (key, 0)
        if name not in self._known_past:
            if "[" in name:
                raise entry.error('expected a name, or a delay such as "order[-2]"; a term cannot look ahead')
            raise entry.error(f"{quoted(name)} is not a state, control or design; {suggestion(name, self._known_past)}")
        known = self._known_past[name]
        if known is None and delayed:
            raise entry.error("a design is the same in every period, so it has no delay")
        if known is not None and delay > known:
            raise entry.error(
                f"this delay needs a 'history' of {quoted(name)} back to t = -{delay}, and it has {known}"
            )
        self._longest_delay[name] = max(delay, self._longest_delay.get(name, 0))
        return Term(name, self._series.read(entry), delay)

    def _check_histories(self, variables: dict[str, Entry]) -> None:
        """A history may be longer than it need be, but then [2,5] could as well mean two and a half."""
        for name, entry in variables.items():
            history, needed = entry.members().get("history"), self._longest_delay.get(name, 0)
            if history and 0 < needed < (self._known_past[name] or 0) and history.may_have_decimal_commas():
                raise history.error(f"there are more values than the delays use, perhaps from {DECIMAL_COMMA}")


def _bounds(fields: dict[str, Entry], default_lower: float, read: Callable[..., Series]) -> tuple[Series, Series]:
    if "equals" in fields:
        if "lower" in fields or "upper" in fields:
            raise fields["equals"].error("give either 'equals', or 'lower' and 'upper'")
        value = read(fields["equals"])
        return value, value
    lower = read(fields["lower"], bound=True) if "lower" in fields else default_lower
    return lower, read(fields["upper"], bound=True) if "upper" in fields else np.inf
