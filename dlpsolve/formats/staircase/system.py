"""A multi-period model as both forms of the file describe it, before it becomes a matrix.

Each name stands for a family, with a member for each combination of its sets. With scenarios, every family but the
designs has `scenario` as its last set.
"""

from dataclasses import dataclass, field, replace
from math import prod

import numpy as np

from dlpsolve.formats.staircase.indexed import PERIOD, SCENARIO, Indexed, joint_sizes
from dlpsolve.formats.staircase.sets import Sets
from dlpsolve.model.arrays import Indices, Vector

FREE, CYCLIC = "free", "cyclic"
ENTRIES_A_NAME = 8  # the name of a series or a total takes as much memory as so many nonzeros
NEXT = -1  # the delay of x[t+1]
ZERO, ONE, INFINITY = Indexed.of(0.0), Indexed.of(1.0), Indexed.of(np.inf)


@dataclass(frozen=True, eq=False)
class Variable:
    sets: tuple[str, ...]
    lower: Indexed
    upper: Indexed = INFINITY
    cost: Indexed = ZERO
    quadratic: Indexed = ZERO
    history: Indexed = ZERO  # its axis of periods runs t = -1, -2, ...


@dataclass(frozen=True, eq=False)
class State:
    """In `path` the t-th bounds are those of x[t+1], and the t-th costs those of x[t]. `final` is for x[horizon]."""

    path: Variable
    initial: Indexed | str
    final: Variable


@dataclass(frozen=True, eq=False)
class Term:
    """coefficient * variable[members, t - delay], summed over the axes that its row does not have."""

    variable: str
    members: Indexed  # positions in the variable's family
    coefficient: Indexed = ONE
    delay: int = 0

    def __neg__(self) -> "Term":
        return replace(self, coefficient=-self.coefficient)

    def pattern(self) -> Indexed:
        """Where the coefficient is other than zero in some period."""
        axes = tuple(axis for axis in self.coefficient.axes if axis != PERIOD)
        return Indexed(axes, np.asarray(self.coefficient.along((PERIOD, *axes)).any(axis=0)))


@dataclass(frozen=True, eq=False)
class Row:
    """lower <= the sum of the terms <= upper, for some members of a family."""

    members: Indexed
    terms: list[Term]
    lower: Indexed
    upper: Indexed

    def nonzeros(self) -> int:
        """In one period."""
        count = 0
        for term in self.terms:
            pattern = term.pattern()
            others = (
                size for axis, size in joint_sizes(self.members, term.members).items() if axis not in pattern.axes
            )
            count += int(np.count_nonzero(pattern.array)) * prod(others)
        return count


@dataclass(frozen=True, eq=False)
class Total:
    row: Row
    starts: Indices | None = None  # with `per`, the first period of each of its rows

    @property
    def spans(self) -> int:
        return 1 if self.starts is None else len(self.starts)


@dataclass(frozen=True, eq=False)
class System:
    horizon: int
    sets: Sets
    states: dict[str, State]
    controls: dict[str, Variable]
    dynamics: dict[str, list[Row]]  # in the order of the states; one row, or several that share out the members
    constraints: dict[str, Row]
    designs: dict[str, Variable] = field(default_factory=dict)
    totals: dict[str, Total] = field(default_factory=dict)
    probabilities: Vector | None = None
    shared_until: int = 0

    @property
    def scenarios(self) -> int:
        return 1 if self.probabilities is None else len(self.probabilities)

    def own_sets(self, sets: tuple[str, ...]) -> tuple[str, ...]:
        """Those of a family within one scenario."""
        return sets if self.probabilities is None else tuple(name for name in sets if name != SCENARIO)

    def variable(self, name: str) -> Variable:
        return self.states[name].path if name in self.states else self.controls[name]

    def period_rows(self) -> list[Row]:
        return [*(row for rows in self.dynamics.values() for row in rows), *self.constraints.values()]

    def entries(self) -> int:
        """Rows, columns and nonzeros together."""
        rows = [*self.period_rows(), *(total.row for total in self.totals.values())]
        columns = sum(self.sets.count(self.variable(name).sets) for name in (*self.states, *self.controls))
        links = 3 * self.shared_until * sum(self.sets.count(control.sets) for control in self.controls.values())
        spans = ENTRIES_A_NAME * sum((total.spans - 1) * total.row.members.array.size for total in self.totals.values())
        return spans + self.horizon * (columns + sum(row.members.array.size + row.nonzeros() for row in rows)) + links


def transition(state: str, members: Indexed, terms: list[Term], constant: Indexed) -> Row:
    """x[t+1] - terms = constant."""
    return Row(members, [Term(state, members, ONE, NEXT), *(-term for term in terms)], constant, constant)
