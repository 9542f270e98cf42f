"""Windows of a chain, and independent blocks, solved apart and glued into a basis of the whole.

Without the rows that tie one window to the next, the model falls into parts whose bases are small and whose pivots stay
within them. Their optimal bases, with the logicals of the tying rows, are a dual feasible basis of the whole, in which
only the tying rows are infeasible.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from dlpsolve.methods.simplex import parameters
from dlpsolve.methods.simplex.direction import is_chain
from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.phases import dual_phase_one, perturb_costs
from dlpsolve.methods.simplex.simplex import Overtaken, Simplex
from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.basis import BASIC
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status
from dlpsolve.parallel import side_by_side, where
from dlpsolve.runtime.trace import Note, ignore
from dlpsolve.structure.graph import Components, Graph
from dlpsolve.structure.structure import Structure, general

TYING = -1  # in place of a row's part


def parts_of(model: Model, structure: Structure) -> Indices | None:
    """The part of each row. None where the model is too small, or too tightly tied, for parts to pay.

    Border columns that leave one part would take values that suit windows without stores, and have to move again.
    """
    rows = model.shape[0]
    if structure.blocks < 2 or rows < 2 * parameters.PART_ROWS:
        return None
    is_tying = structure.row_blocks < 0
    if is_chain(structure):
        stages = -(-parameters.WINDOW_ROWS * structure.blocks // rows)
        is_tying |= _spans_groups(model.A, np.where(structure.column_blocks < 0, -1, structure.column_blocks // stages))
    if is_tying.sum() > parameters.MOST_TYING * rows or structure.coupling_rows > parameters.MOST_BORDER_ROWS * rows:
        return None
    components = _components(model, is_tying)
    sizes = np.bincount(components)
    if sizes.max() > parameters.MOST_IN_A_PART * rows:
        return None
    parts = np.full(rows, TYING, np.int32)
    parts[~is_tying] = np.unique((np.cumsum(sizes) - sizes) // parameters.PART_ROWS, return_inverse=True)[1][components]
    return parts if parts.max() > 0 else None


def _spans_groups(matrix: Sparse, column_groups: Indices) -> Mask:
    """Whether each row meets columns of two groups. The group -1 does not count."""
    groups = np.repeat(column_groups, np.diff(matrix.indptr))
    rows, groups = matrix.indices[groups >= 0], groups[groups >= 0]
    highest = np.full(matrix.shape[0], -1, groups.dtype)
    np.maximum.at(highest, rows, groups)
    return np.bincount(rows[groups < highest[rows]], minlength=matrix.shape[0]) > 0


def _components(model: Model, is_tying: Mask) -> Indices:
    """Of the other rows, which are joined by the columns that they share."""
    components = Components(Graph.of(model), where(is_tying))
    return components.paint(np.arange(len(components.sizes), dtype=np.int32), TYING)[: len(is_tying)][~is_tying]


class Part:
    def __init__(self, whole: Simplex, rows: Indices, matrix: Sparse) -> None:
        model, columns = whole.model, np.flatnonzero(np.bincount(matrix.indices))
        self.variables = np.concatenate([columns, model.shape[1] + rows])  # their numbers in the whole
        self.share = len(rows) / model.shape[0]
        bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
        own = Model(model.c[columns], matrix[:, columns], *bounds)
        self.simplex = simplex = Simplex(own, general(*own.shape), replace(whole.monitor, emit=ignore))
        simplex.cost_unit, simplex.tolerance = whole.cost_unit, whole.tolerance
        simplex.start_from(None)
        self.is_solved = False

    def make_dual_feasible(self) -> bool:
        """False if it cannot be: without the tying rows, the part has no least cost."""
        simplex, variables = self.simplex, self.simplex.variables
        simplex.restore()
        dual_phase_one(simplex)
        if (variables.dual_infeasibilities()[~variables.boxed()] > parameters.PERTURBATION * simplex.tolerance).any():
            return False
        perturb_costs(simplex)
        return True

    def solve(self, rival: float) -> None:
        """Or pivots until it proves infeasible, which the whole will then find at once."""
        self.simplex.rival = rival * self.share
        self.simplex.run(Loop.DUAL)
        self.is_solved = True


class Windows:
    """The parts do not depend on the number of threads, and so neither does the basis."""

    def __init__(self, whole: Simplex, row_parts: Indices, threads: int) -> None:
        self._whole, self._threads = whole, threads
        by_row = whole.model.A.tocsr()
        selections = [np.flatnonzero(row_parts == part).astype(np.int32) for part in range(row_parts.max() + 1)]
        self._parts = [Part(whole, rows, by_row[rows]) for rows in selections]
        self._is_started = False
        tying = np.count_nonzero(row_parts == TYING)
        whole.monitor.emit(Note(f"{tying:,} rows that tie the stages wait, and the rest is solved first"))

    @property
    def pivots(self) -> int:
        return sum(part.simplex.tableau.pivots for part in self._parts)

    def solve(self) -> bool:
        """Whether the whole now has the glued basis and its perturbed costs. After Overtaken it may be called again."""
        try:
            if not self._is_started and not all(side_by_side([partial(_start, each) for each in self._shares()])):
                return self._ended(False)
            self._is_started = True
            left = side_by_side([partial(_solve, each, self._whole.rival) for each in self._shares()])
        except Stopped as stop:
            self._ended(False)
            if stop.status != Status.FAILED:
                raise
            return False
        if any(left):
            self._whole.forecast.left = max(left)
            raise Overtaken
        self._glue()
        return self._ended(True)

    def _shares(self) -> list[list[Part]]:
        unsolved = [part for part in self._parts if not part.is_solved]
        return [unsolved[first :: self._threads] for first in range(min(self._threads, len(unsolved)))]

    def _ended(self, is_glued: bool) -> bool:
        while self._parts:
            self._whole.tableau.book(self._parts.pop().simplex.tableau)
        return is_glued

    def _glue(self) -> None:
        whole, variables = self._whole, self._whole.variables
        weights = np.ones((len(variables.state), 2))
        variables.state[variables.columns :] = BASIC
        for part in self._parts:
            own = part.simplex.variables
            variables.state[part.variables], variables.cost[part.variables] = own.state, own.cost
            weights[part.variables] = part.simplex.tableau.edge_weights()
        whole.tableau.install()
        whole.tableau.set_edge_weights(weights)
        variables.rest_nonbasics()
        whole.tableau.load()


def _start(parts: list[Part]) -> bool:
    return all(part.make_dual_feasible() for part in parts)


def _solve(parts: list[Part], rival: float) -> float:
    """0, or the nanoseconds that the whole is forecast to need, if they are more than the rival's."""
    for part in parts:
        try:
            part.solve(rival)
        except Overtaken:
            return part.simplex.forecast.left / part.share
    return 0.0
