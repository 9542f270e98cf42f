"""A multi-period model as both forms of the file describe it, before it becomes a matrix."""

from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from dlpsolve.model.arrays import Vector

# One number for every period, or one for each.
Series: TypeAlias = float | Vector

FREE, CYCLIC = "free", "cyclic"


@dataclass(frozen=True, eq=False)
class Variable:
    lower: Series
    upper: Series = np.inf
    cost: Series = 0.0
    quadratic: Series = 0.0
    history: tuple[float, ...] = ()  # the values at t = -1, -2, ...


@dataclass(frozen=True, eq=False)
class Term:
    variable: str
    coefficient: Series
    delay: int = 0


@dataclass(frozen=True, eq=False)
class Row:
    terms: list[Term]
    lower: Series
    upper: Series


@dataclass(frozen=True, eq=False)
class State:
    """In `path` the t-th bounds are those of x[t+1], and the t-th costs those of x[t]. `final` is for x[horizon]."""

    path: Variable
    initial: float | str
    final: Variable


@dataclass(frozen=True, eq=False)
class System:
    horizon: int
    states: dict[str, State]
    controls: dict[str, Variable]
    dynamics: dict[str, Row]  # in the order of the states; see `transition`
    constraints: dict[str, Row]
    designs: dict[str, Variable] = field(default_factory=dict)
    totals: dict[str, Row] = field(default_factory=dict)

    def period_rows(self) -> list[Row]:
        return [*self.dynamics.values(), *self.constraints.values()]

    def history(self, name: str) -> tuple[float, ...]:
        return (self.states[name].path if name in self.states else self.controls[name]).history

    def entries(self) -> int:
        """Rows, columns and nonzeros together."""
        rows = [*self.period_rows(), *self.totals.values()]
        return self.horizon * (len(self.states) + len(self.controls) + sum(1 + len(row.terms) for row in rows))


def transition(state: str, terms: list[Term], constant: Series) -> Row:
    """x[t+1] - terms = constant, in which x[t+1] is a term with a delay of -1."""
    moved = [Term(term.variable, -term.coefficient, term.delay) for term in terms]
    return Row([Term(state, 1.0, -1), *moved], constant, constant)
