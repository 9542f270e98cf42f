"""The rows and columns of all the nodes of one stage. Each array has a line for each node."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.mps.bounds import row_bounds
from dlpsolve.formats.smps.core_file import Core, Field
from dlpsolve.formats.smps.tree import Tree
from dlpsolve.model.arrays import Sparse, Vector


class Stage:
    def __init__(self, core: Core, tree: Tree, number: int) -> None:
        self._core, self._tree, self._number = core, tree, number
        self._rows, self._columns = core.rows[number], core.columns[number]
        self._level, self._values = tree.levels[number], tree.values(number)

    def copies(self, field: Field) -> Vector:
        members = self._rows if field in (Field.RHS, Field.RANGE) else self._columns
        copies = np.tile(self._core.vector(field)[members], (len(self._level), 1))
        for target, values in self._values.items():
            if target.field == field:
                copies[:, members.searchsorted(max(target.row, target.column))] = values
        return copies

    def costs(self) -> Vector:
        return self.copies(Field.COST) * self._level.probabilities[:, None]

    def row_bounds(self) -> tuple[Vector, Vector]:
        return row_bounds(self._core.kinds[self._rows], self.copies(Field.RHS), self.copies(Field.RANGE))

    def matrix(self) -> Sparse:
        """The pattern is the core's, and every random entry, which may be absent there."""
        width = self._core.model.shape[1]
        fixed = self._core.by_rows[self._rows].tocoo()
        random = {t: values for t, values in self._values.items() if t.field == Field.MATRIX}
        fixed_keys = fixed.row.astype(np.int64) * width + fixed.col
        random_keys = np.array([self._rows.searchsorted(t.row) * width + t.column for t in random], np.int64)
        keys = np.union1d(fixed_keys, random_keys)
        data = np.zeros((len(self._level), len(keys)))
        data[:, keys.searchsorted(fixed_keys)] = fixed.data
        for position, values in zip(keys.searchsorted(random_keys), random.values(), strict=True):
            data[:, position] = values
        return self._repeated(*np.divmod(keys, width), data, len(self._rows))

    def hessian_half(self, hessian: Sparse) -> Sparse:
        """The rows of H, where Q = H + H'. A product of two stages' columns is paid at the later one's nodes."""
        entries = hessian.tocsr()[self._columns].tocoo()
        other = self._core.periods.of_columns[entries.col]
        here = other <= self._number
        weights = (entries.data * np.where(other == self._number, 0.5, 1))[here]
        data = np.outer(self._level.probabilities, weights)
        return self._repeated(entries.row[here], entries.col[here], data, len(self._columns))

    def _repeated(self, rows: np.ndarray, columns: np.ndarray, data: Vector, height: int) -> Sparse:
        """A pattern, sorted by row, for each node; a column of the core becomes its copy on the node's path."""
        core, nodes = self._core, len(self._level)
        indices, start = np.empty(data.shape, np.int32), 0
        for stage, ancestors in enumerate(self._tree.ancestors(self._number)):
            members, here = core.columns[stage], core.periods.of_columns[columns] == stage
            within = members.searchsorted(columns[here]).astype(np.int32)
            indices[:, here] = (start + ancestors * len(members))[:, None] + within
            start += len(self._tree.levels[stage]) * len(members)
        pointers = np.append(0, np.tile(np.bincount(rows, minlength=height), nodes)).cumsum().astype(np.int32)
        width = sum(len(level) * len(members) for level, members in zip(self._tree.levels, core.columns, strict=True))
        return sp.csr_array((data.ravel(), indices.ravel(), pointers), shape=(nodes * height, width))
