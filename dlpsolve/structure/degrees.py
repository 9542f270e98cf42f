"""Trial borders made of the rows and columns with the most entries."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import computed, over, where
from dlpsolve.structure.graph import Graph
from dlpsolve.structure.kernel import _sweeps
from dlpsolve.structure.layout import largest_border

NO_LIMIT = 2**31 - 1
WIDE_GAP, SMALL_GAP = 2.0, 1.3  # ratios of successive degrees
# A dense factor of order (FEW * edges)^(1/3) costs about as much as a few hundred passes over the matrix.
FEW = 1000
MIXED_SHARE = 1 / 4  # of the largest border, for rows and for columns: a light trial before the two full ones


class Ladder:
    """The degrees above which the rows, or the columns, could be set aside, from the highest down."""

    def __init__(self, counts: Indices, most: int) -> None:
        """`counts` has the number of nodes of each degree."""
        present = np.flatnonzero(counts)[::-1]
        above = np.cumsum(counts[present[:-1]])
        usable = (above <= most) & (present[1:] >= 2)
        self.limits, self.counts = present[1:][usable], above[usable]
        self.gaps = present[:-1][usable] / self.limits

    def lowest(self, most: float, gap: float = 1.0) -> int:
        """The lowest limit that sets aside at most so many nodes, with degrees at least `gap` times as high."""
        fitting = self.limits[(self.counts <= most) & (self.gaps >= gap)]
        return int(fitting[-1]) if len(fitting) else NO_LIMIT

    def next_above(self, limit: int) -> int:
        """The lowest limit at a wide gap that sets aside fewer nodes than this one."""
        higher = self.limits[(self.limits > limit) & (self.gaps >= WIDE_GAP)]
        return int(higher[-1]) if len(higher) else NO_LIMIT


class Degrees:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._most = graph, largest_border(graph.size)
        by_piece = over(_sweeps.degree_counts, graph.degrees, graph.is_row)
        counts = np.zeros((2, max(own.shape[1] for own in by_piece)), np.int32)
        for own in by_piece:
            counts[:, : own.shape[1]] += own
        self._columns, self._rows = (Ladder(own, self._most) for own in counts)
        self._few = (FEW * graph.edges) ** (1 / 3)

    @cached_property
    def outliers(self) -> Indices:
        """The few nodes above a wide gap in the degrees."""
        return self._above(*self._outlying())

    def lighter_borders(self) -> Iterator[Indices]:
        """Other limits that set aside fewer nodes than the outliers.

        In a small model a period's own busiest rows or columns are few enough to pass for outliers.
        """
        choices = (
            dict.fromkeys((ladder.next_above(limit), limit, ladder.lowest(self._few, SMALL_GAP)))
            for ladder, limit in zip((self._rows, self._columns), self._outlying(), strict=True)
        )
        most = len(self.outliers)
        return (border for limits in product(*choices) if len(border := self._above(*limits)) < most)

    def past_small_gaps(self) -> Indices:
        return self._beyond_outliers(self._most, self._most, SMALL_GAP)

    def without_gaps(self) -> Iterator[Indices]:
        """More nodes than any border has: those that are not needed go back to their blocks."""
        yield self._beyond_outliers(MIXED_SHARE * self._most, MIXED_SHARE * self._most)
        yield self._beyond_outliers(self._most, 0)
        yield self._beyond_outliers(0, self._most)

    def _beyond_outliers(self, most_rows: float, most_columns: float, gap: float = 1.0) -> Indices:
        rows, columns = self._outlying()
        return self._above(
            min(rows, self._rows.lowest(most_rows, gap)), min(columns, self._columns.lowest(most_columns, gap))
        )

    def _outlying(self) -> tuple[int, int]:
        return self._rows.lowest(self._few, WIDE_GAP), self._columns.lowest(self._few, WIDE_GAP)

    def _above(self, row_limit: int, column_limit: int) -> Indices:
        """In order of rising degree, in which they are most likely to be absorbed into a block again."""
        degrees = self._graph.degrees
        nodes = where(computed(lambda own: own > min(row_limit, column_limit), degrees))
        nodes = nodes[degrees[nodes] > np.where(self._graph.is_row[nodes], row_limit, column_limit)]
        return nodes[np.argsort(degrees[nodes], kind="stable")]
