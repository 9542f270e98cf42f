"""From a Pyomo model to the matrices of a `Model`."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp
from pyomo import core
from pyomo.common.gc_manager import PauseGC
from pyomo.contrib.solver.common.util import IncompatibleModelError, get_objective
from pyomo.network import Port
from pyomo.repn.linear import LinearRepnVisitor
from pyomo.repn.quadratic import QuadraticRepnVisitor
from pyomo.repn.util import InvalidNumber, categorize_valid_components

from dlpsolve.interfaces.common import NamesOf, integer_refusal
from dlpsolve.interfaces.rows import Rows, column_bounds
from dlpsolve.model.model import Model

_UNDERSTOOD = {
    *(core.Block, core.Constraint, core.Objective, core.Var, core.Param, core.Expression, core.Suffix),
    *(core.Set, core.RangeSet, core.ExternalFunction, Port),
}


@dataclass(frozen=True)
class Translation:
    model: Model
    variables: list[Any]  # of each column
    constraints: list[Any]  # of each row
    has_objective: bool


class _Columns:
    """Pyomo's expression walkers report each free variable to it. One that nothing uses gets no column."""

    def __init__(self) -> None:
        self.var_map: dict[int, Any] = {}
        self.var_order: dict[int, int] = {}  # the column of each, by its id

    def add(self, variable: Any) -> None:
        self.var_map[id(variable)] = variable
        self.var_order.setdefault(id(variable), len(self.var_order))


def translate(block: Any, relax: bool) -> Translation:
    with PauseGC():
        _refuse_other_components(block)
        columns, objective = _Columns(), get_objective(block)
        constraints = list(block.component_data_objects(core.Constraint, active=True, descend_into=True))
        terms = QuadraticRepnVisitor({}, var_recorder=columns).walk_expression(
            0 if objective is None else objective.expr
        )
        if terms.nonlinear is not None:
            raise IncompatibleModelError(f"the objective {objective.name} is neither linear nor quadratic")
        _refuse_missing_numbers(terms, objective)
        rows = _rows(constraints, columns)
        variables = list(columns.var_map.values())
        _refuse_integers(variables, relax)
        costs = np.zeros(len(variables))
        costs[[columns.var_order[key] for key in terms.linear]] = list(terms.linear.values())
        model = Model(
            costs,
            rows.matrix(len(variables)),
            rows.lower,
            rows.upper,
            *column_bounds(variable.bounds for variable in variables),
            Q=_hessian(terms.quadratic, columns.var_order),
            offset=terms.constant,
            sense="minimize" if objective is None or objective.is_minimizing() else "maximize",
            row_names=NamesOf(constraints, partial(_name_in, block)),
            column_names=NamesOf(variables, partial(_name_in, block)),
        )
    return Translation(model, variables, constraints, objective is not None)


def _name_in(block: Any, component: Any) -> str:
    """A component knows its name only while its block lives, so a result's names must hold on to the block."""
    return str(component.name)


def _refuse_other_components(block: Any) -> None:
    """An SOS constraint or a disjunction must not be dropped in silence."""
    _, unknown = categorize_valid_components(block, active=True, valid=_UNDERSTOOD, targets=set())
    for kind, components in unknown.items():
        found = f"the {kind.__name__} {next(iter(components)).name}"
        raise IncompatibleModelError(
            f"dlpsolve solves continuous models with linear constraints, and cannot take {found}"
        )


def _refuse_integers(variables: list[Any], relax: bool) -> None:
    integers = [variable for variable in variables if not variable.is_continuous()]
    if integers and not relax:
        raise IncompatibleModelError(integer_refusal(len(integers), integers[0].name, 'options={"relax": True}'))


def _refuse_missing_numbers(terms: Any, component: Any) -> None:
    numbers = terms.constant, *terms.linear.values(), *(getattr(terms, "quadratic", None) or {}).values()
    if InvalidNumber in map(type, numbers):
        raise IncompatibleModelError(f"{component.name} uses a parameter or fixed variable that has no valid value")


def _rows(constraints: list[Any], columns: _Columns) -> Rows:
    rows, walker = Rows(), LinearRepnVisitor({}, var_recorder=columns)
    for constraint in constraints:
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        terms = walker.walk_expression(body)
        if terms.nonlinear is not None:
            raise IncompatibleModelError(f"the constraint {constraint.name} is not linear")
        _refuse_missing_numbers(terms, constraint)
        sides = (None if side is None else side - terms.constant for side in (lower, upper))
        rows.add(map(columns.var_order.__getitem__, terms.linear), terms.linear.values(), *sides)
    return rows


def _hessian(products: dict[tuple[int, int], float] | None, position: dict[int, int]) -> sp.coo_array | None:
    """The Q of x'Qx/2, from the coefficient of each product."""
    if not products:
        return None
    i, j = np.array([(position[first], position[second]) for first, second in products]).T
    half = sp.coo_array((np.array(list(products.values()), float), (i, j)), shape=(len(position), len(position)))
    return half + half.T
