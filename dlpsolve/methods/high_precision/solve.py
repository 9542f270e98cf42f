"""From the regularised program's solution to a verdict. A certificate too thin to hold makes the data give way."""

from dataclasses import dataclass, replace
from decimal import Context, localcontext

import numpy as np

from dlpsolve.check.certificates import resolution
from dlpsolve.check.verdict import LARGE
from dlpsolve.methods.high_precision.active_set import solution
from dlpsolve.methods.high_precision.parameters import DIGITS, HORIZON, MOST_PRODUCTS, MOST_UNKNOWNS
from dlpsolve.methods.high_precision.program import Decimals, Program, decimals, program_of, zeros
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Structure


def takes(model: Model) -> bool:
    return sum(model.shape) <= MOST_UNKNOWNS


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    search = _Search(monitor, options.tolerance)
    try:
        with localcontext(Context(prec=DIGITS)):
            outcome = search.verdict(program_of(model, resolution(options.tolerance)))
    except Stopped as stop:
        outcome = Outcome(stop.status)
    return replace(outcome, iterations=search.pivots)


@dataclass
class _Search:
    monitor: Monitor
    tolerance: float
    pivots: int = 0
    products: int = 0

    def verdict(self, program: Program) -> Outcome:
        x, y = slice(program.columns), slice(program.columns, None)
        point = solution(program, self._book_pivot)
        far = np.where(np.abs(point) * HORIZON > 1, point, 0)
        change = program.regularisation * point
        is_slight = np.abs(change) <= program.leeway
        if far[y].any():
            if self._holds(proof := Outcome(Status.INFEASIBLE, ray=_direction(far[y]))):
                return proof
            if not is_slight[y].all():
                return Outcome(Status.FAILED)
            shift = np.append(zeros(program.columns), change[y])
            program = replace(program, lower=program.lower - shift, upper=program.upper - shift)
        if far[x].any():
            start = solution(replace(program, c=zeros(program.columns)), self._book_pivot)
            if self._holds(proof := Outcome(Status.UNBOUNDED, _rounded(start[x]), ray=_direction(far[x]))):
                return proof
            if not is_slight[x].all():
                return Outcome(Status.FAILED)
            program = replace(program, c=program.c + change[x])
        if far.any():
            point = solution(program, self._book_pivot)
        if not _survives_rounding(program, point[x], self.tolerance):
            return Outcome(Status.FAILED)
        return Outcome(Status.OPTIMAL, _rounded(point[x]), _rounded(point[y]))

    def _holds(self, outcome: Outcome) -> bool:
        return self.monitor.error(outcome) <= self.tolerance

    def _book_pivot(self, products: int) -> None:
        if status := self.monitor.stop(self.pivots):
            raise Stopped(status)
        self.pivots, self.products = self.pivots + 1, self.products + products
        if self.products > MOST_PRODUCTS:
            raise Stopped(Status.FAILED)


def _survives_rounding(program: Program, x: Decimals, tolerance: float) -> bool:
    """Far enough out, the curvature makes the nearest doubles much worse than the optimum."""
    Q, error = program.K[: len(x), : len(x)], decimals(_rounded(x)) - x
    return float(error @ Q @ error) <= LARGE * tolerance * (1 + abs(float(program.c @ x + x @ Q @ x / 2)))


def _rounded(numbers: Decimals) -> Vector:
    return np.where(np.abs(numbers) > HORIZON, numbers, 0).astype(float)


def _direction(far: Decimals) -> Vector:
    return (far / np.abs(far).max()).astype(float)
