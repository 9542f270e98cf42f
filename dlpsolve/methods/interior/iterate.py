"""The interior point and its residuals. kernel/passes.h describes the layout of the arrays."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.locality import home_ranges
from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.kernel._passes import Kernel
from dlpsolve.methods.standard_form import NONNEGATIVE, StandardForm
from dlpsolve.parallel import computed, dot, inverse, joined, largest
from dlpsolve.runtime.homes import Ranges, grouped, merged


class Arrays:
    def __init__(self, form: StandardForm, ranges: Ranges | None, threads: int) -> None:
        rows, columns = len(form.b), len(form.c)
        variables = rows + columns
        self.chunk_start, home = _chunks(ranges or _even_ranges(columns, rows, threads), columns)
        self.homes = grouped(home % threads, threads)
        self.chunk_sides = np.searchsorted(form.side_variable, self.chunk_start).astype(np.int32)
        self.side_index = computed(lambda own: own + np.int32(rows) * (own >= columns), form.side_variable)
        self.value, self.dual, self.residual = np.zeros((3, variables + rows + len(form.side_variable)))
        self.diagonal, self.row_theta = np.zeros(variables), np.zeros(rows)


def _even_ranges(columns: int, rows: int, threads: int) -> Ranges:
    lengths = np.diff(np.outer([columns, rows], np.arange(threads + 1)) // threads).ravel()
    return merged(lengths, np.tile(np.arange(threads, dtype=np.int32), 2))


def _chunks(ranges: Ranges, columns: int) -> Ranges:
    """A chunk lies within one range, and is all columns or all rows."""
    edges = np.union1d(ranges.start, [0, columns])
    pieces = [np.arange(first, end, P.CHUNK) for first, end in pairwise(edges)]
    start = np.concatenate([*pieces, edges[-1:]]).astype(np.int32)
    return Ranges(start, ranges.home[np.searchsorted(ranges.start, start[:-1], "right") - 1])


class _Sums(NamedTuple):
    complementarity: float  # v'z
    cost: float  # c'x
    bound: float  # b'y less the sides' bounds times their multipliers
    primal_effect: float  # |y|'|r_p|
    dual_effect: float  # |v|'|r_d|
    curvature: float  # x'Qx / 2


@dataclass(frozen=True)
class Measures:
    mu: float
    complementarity: float
    objective: float
    dual_objective: float
    primal_residual: float  # the largest entry of r_p and r_w
    dual_residual: float
    largest_value: float
    largest_dual: float
    absolute_gap: float  # the complementarity, and what the residuals could move the objectives by
    primal: float  # these three are relative
    dual: float
    gap: float

    @property
    def strict_error(self) -> float:
        """Nearer to what the check will find, since no large bound or cost excuses the residuals of other rows."""
        primal = self.primal_residual / (1 + min(P.TERM_SHARE * self.largest_value, P.MOST_TERM_UNITS))
        dual = self.dual_residual / (1 + min(P.TERM_SHARE * self.largest_dual, P.MOST_TERM_UNITS))
        return max(primal, dual, self.error)

    @property
    def error(self) -> float:
        total = self.primal + self.dual + self.gap
        return max(self.primal, self.dual, self.gap) if math.isfinite(total) else math.inf


class Iterate:
    """`form` follows the numbering of `system`."""

    def __init__(self, form: StandardForm, system: System) -> None:
        self.form, self.system, self.team = form, system, system.team
        self.rows, self.columns = len(form.b), len(form.c)
        self.size = self.rows + self.columns
        threads = system.threads if self.size >= P.LEAST_PARALLEL_SIZE else 1
        self.arrays = Arrays(form, home_ranges(system.analysis) if threads > 1 else None, threads)
        self.kernel = Kernel(form, self.arrays, threads)
        self.x, self.y = self.arrays.value[: self.columns], self.arrays.value[self.columns : self.size]
        pairs = int(np.count_nonzero(form.kind == NONNEGATIVE)) + len(form.side_variable)
        passes = P.PASS_COST * len(self.arrays.value)
        self.cost = system.cost + passes  # predicted nanoseconds of an iteration
        self.time = system.time + passes / threads  # and with the threads' help
        peaks = [largest(form.c), largest(form.b)]
        sums = [pairs, self.cost, system.solve_cost + P.PASSES_PER_SOLVE * passes]
        (all_pairs, cost, corrector), (self.largest_cost, self.largest_rhs) = self.team.combine(sums, peaks)
        self.pairs, self.corrector_share = max(all_pairs, 1), corrector / max(cost, 1)
        self.whole_size = self.team.combine([self.size])[0][0]  # a team must not decide by a member's own size
        self._replicas = inverse(form.numbering)[self.team.replicas] if len(self.team.replicas) else self.team.replicas

    def lay_out(self, variables: NDArray, y: NDArray, sides: NDArray, out: NDArray | None = None) -> NDArray:
        """As a primal array, from entries for (x, s), for y and for the sides."""
        return joined([variables[: self.columns], y, variables[self.columns :], sides], out)

    def measure(self) -> Measures:
        form = self.form
        self.system.multiply(self.arrays.value[: self.size], self.arrays.residual[: self.size])
        linear, peaks = self.kernel.residuals()
        own = _Sums._make([*linear, 0.0 if form.Q is None else dot(self.x, form.Q @ self.x) / 2])
        totals, (primal, dual, largest_value, largest_dual) = self.team.combine(self._without_replicas(own), peaks)
        sums = _Sums._make(totals)
        objective = sums.cost + sums.curvature + form.offset
        gap = sums.complementarity + sums.primal_effect + sums.dual_effect
        return Measures(
            mu=sums.complementarity / self.pairs,
            complementarity=sums.complementarity,
            objective=objective,
            dual_objective=sums.bound - sums.curvature + form.offset,
            primal_residual=primal,
            dual_residual=dual,
            largest_value=largest_value,
            largest_dual=largest_dual,
            absolute_gap=gap,
            primal=primal / (1 + max(self.largest_rhs, P.TERM_SHARE * largest_value)),
            dual=dual / (1 + max(self.largest_cost, P.TERM_SHARE * largest_dual)),
            gap=gap / (1 + abs(objective)),
        )

    def _without_replicas(self, sums: _Sums) -> _Sums:
        """Takes off the terms of both objectives that another member of the team counts."""
        form, replicas = self.form, self._replicas
        if not len(replicas):
            return sums
        columns, rows = replicas[replicas < self.columns], replicas[replicas >= self.columns] - self.columns
        sides = np.flatnonzero(np.isin(form.side_variable, replicas))
        bound = form.b[rows] @ self.y[rows] - form.side_bound[sides] @ self.arrays.dual[self.size + self.rows + sides]
        curvature = 0 if self.system.curvature is None else self.system.curvature[columns] @ self.x[columns] ** 2 / 2
        cost = form.c[columns] @ self.x[columns]
        return sums._replace(
            cost=sums.cost - float(cost), bound=sums.bound - float(bound), curvature=sums.curvature - float(curvature)
        )
