"""Trial borders made of the rows and columns with the most entries."""

from collections.abc import Iterator

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.structure.graph import Graph, where
from dlpsolve.structure.layout import largest_border

NO_LIMIT = 2**31 - 1


class Ladder:
    """The degrees above which the rows, or the columns, could be set aside, from the highest down."""

    def __init__(self, degrees: Indices, most: int) -> None:
        counts = np.bincount(degrees)
        present = np.flatnonzero(counts)[::-1]
        above = np.cumsum(counts[present[:-1]])
        usable = (above <= most) & (present[1:] >= 2)
        self.limits, self.counts = present[1:][usable], above[usable]
        self.gaps = present[:-1][usable] / self.limits

    def lowest(self, most: float, gap: float = 1.0) -> int:
        """The lowest limit that sets aside at most so many nodes, with degrees at least `gap` times as high."""
        fitting = self.limits[(self.counts <= most) & (self.gaps >= gap)]
        return int(fitting[-1]) if len(fitting) else NO_LIMIT


class Degrees:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._most = graph, largest_border(graph.size)
        self._rows, self._columns = (Ladder(graph.degrees[side], self._most) for side in (graph.is_row, ~graph.is_row))
        # A dense factor of this order costs about as much as a few hundred passes over the matrix.
        self._few = (1000 * graph.edges) ** (1 / 3)

    def outliers(self) -> Indices:
        """The few nodes above a wide gap in the degrees."""
        return self._above(*self._outlying())

    def larger_borders(self) -> Iterator[Indices]:
        """Borders that go further than the outliers, in the rows, the columns or both; smallest first."""
        rows, columns = self._outlying()
        choices = set()
        for most, gap in ((self._most, 1.5), (self._most / 8, 1.0), (self._most, 1.0)):
            fewer_rows = min(rows, self._rows.lowest(most, gap))
            fewer_columns = min(columns, self._columns.lowest(most, gap))
            choices |= {(fewer_rows, columns), (rows, fewer_columns), (fewer_rows, fewer_columns)}
        borders = [self._above(*limits) for limits in sorted(choices - {(rows, columns)})]
        return iter(sorted(borders, key=len))

    def _outlying(self) -> tuple[int, int]:
        return self._rows.lowest(self._few, gap=2), self._columns.lowest(self._few, gap=2)

    def _above(self, row_limit: int, column_limit: int) -> Indices:
        """In order of rising degree, in which they are most likely to be absorbed into a block again."""
        degrees = self._graph.degrees
        nodes = where(degrees > min(row_limit, column_limit))
        nodes = nodes[degrees[nodes] > np.where(self._graph.is_row[nodes], row_limit, column_limit)]
        return nodes[np.argsort(degrees[nodes], kind="stable")]
