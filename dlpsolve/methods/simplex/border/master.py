"""The master LP: the least of the cuts' model of f within a box around a centre (Marsten's boxstep method).

    min theta :  cut(z) <= theta,  feasibility cut(z) <= 0,  the master's own rows,  |z - centre| <= radius

It is solved in the variables (z - centre) / radius, with each row scaled to a largest entry of 1.
"""

from typing import NamedTuple

import numpy as np

from dlpsolve.methods.simplex.border.blocks import Cut
from dlpsolve.methods.simplex.rounds import optimise
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variants import VARIANTS
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.structure.structure import general


class Proposal(NamedTuple):
    z: Vector
    fall: float  # of f from the centre, as the cuts promise it


class Master:
    def __init__(self, model: Model, is_border: Mask, rows: Indices) -> None:
        self.cuts: list[Cut] = []
        self.lower, self.upper, self.cost = model.lower[is_border], model.upper[is_border], model.c[is_border]
        self._rows = model.A[:, is_border][rows].toarray()
        self._row_lower, self._row_upper = model.row_lower[rows], model.row_upper[rows]

    def allows(self, z: Vector, tolerance: float) -> bool:
        activity = self._rows @ z
        return bool((activity >= self._row_lower - tolerance).all() and (activity <= self._row_upper + tolerance).all())

    def step(self, centre: Cut, radius: Vector, margin: float = 0) -> Proposal | None:
        """None if no point of the box keeps from each feasibility cut by this share of its range over the box."""
        count, unit = len(radius), np.abs(centre.slope * radius).max() or 1.0  # of theta - f(centre)
        of_f = np.array([not cut.is_feasibility for cut in self.cuts] + [False] * len(self._rows))
        matrix, row_lower, row_upper = self._constraints(centre.at, radius)
        limits = np.flatnonzero(~of_f[: len(self.cuts)])
        row_upper[limits] -= margin * np.abs(matrix[limits]).sum(axis=1)
        lower, upper = self._box(centre.at, radius)
        solution = _solved(
            np.append(np.zeros(count), 1),
            np.column_stack([matrix, -unit * of_f]),
            (row_lower, row_upper + of_f * centre.value),
            (np.append(lower, -count), np.append(upper, count)),
        )
        if solution is None:
            return None
        return Proposal(np.clip(centre.at + radius * solution[:-1], self.lower, self.upper), -unit * solution[-1])

    def nearest(self, z: Vector, radius: Vector) -> Vector | None:
        """In the 1-norm, among the points of the box that the feasibility cuts, as yet the only ones, allow."""
        matrix, row_lower, row_upper = self._constraints(z, radius)
        lower, upper = self._box(z, radius)
        parts = _solved(
            np.ones(2 * len(z)),
            np.hstack([matrix, -matrix]),
            (row_lower, row_upper),
            (np.zeros(2 * len(z)), np.concatenate([upper, -lower])),
        )
        if parts is None:
            return None
        return np.clip(z + radius * (parts[: len(z)] - parts[len(z) :]), self.lower, self.upper)

    def _constraints(self, z: Vector, radius: Vector) -> tuple[Vector, Vector, Vector]:
        """The cuts and then the master's own rows, with their lower and upper bounds."""
        values, activity = np.array([cut.value + cut.slope @ (z - cut.at) for cut in self.cuts]), self._rows @ z
        return (
            np.vstack([*(cut.slope for cut in self.cuts), self._rows]) * radius,
            np.concatenate([np.full(len(values), -np.inf), self._row_lower - activity]),
            np.concatenate([-values, self._row_upper - activity]),
        )

    def _box(self, z: Vector, radius: Vector) -> tuple[Vector, Vector]:
        return np.maximum((self.lower - z) / radius, -1), np.minimum((self.upper - z) / radius, 1)


def _solved(cost: Vector, matrix: Vector, rows: tuple[Vector, Vector], box: tuple[Vector, Vector]) -> Vector | None:
    """Rows that the whole box meets are left out, which is most of the old cuts."""
    reach = np.abs(matrix) @ np.maximum(-box[0], box[1])
    if not np.isfinite(reach).all() or (rows[0] > reach).any() or (rows[1] < -reach).any():
        return None
    binds = (rows[0] > -reach) | (rows[1] < reach)
    scale = np.abs(matrix[binds]).max(axis=1, initial=0)
    lp = Model(cost, matrix[binds] / scale[:, None], rows[0][binds] / scale, rows[1][binds] / scale, *box)
    simplex = Simplex(lp, general(*lp.shape), Monitor(lambda _: 0.0))
    simplex.start_from(None)
    outcome = optimise(simplex, VARIANTS["dual"], 0.0)
    return outcome.x if outcome.status == Status.OPTIMAL else None
