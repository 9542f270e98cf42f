"""Which rows each local basis covers, and where it carries its spare columns."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.linalg.local_bases.border import cut_long_columns
from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.structure.structure import Structure, tree

LEAST_ROWS = 96  # a smaller stage costs more in bookkeeping than in arithmetic
FEWEST_STAGES = 16  # merging stops here, so that a small model keeps its own stages
ROWS_A_PIECE = 12  # each border column adds a row to every stage, so a wide border calls for larger stages
FEWEST_BORDERED_STAGES = 4  # however wide the border: with fewer, local bases would be one LU in all but name


@dataclass(frozen=True, eq=False)
class Staging:
    """A column meets only rows of its home stage and of that stage's ancestors."""

    matrix: Sparse  # its last `pieces` rows and columns come from cutting border columns
    pieces: int
    row_stages: Indices
    homes: Indices
    parents: Indices  # always a later stage, or -1


def stage_rows(structure: Structure, backward: bool = False) -> Indices:
    """A stage for each row: the parts in chain order, each border after the parts that it ties, small ones merged."""
    partition = tree(structure)
    ranks = _children_first(partition.parents, backward)[partition.row_parts]
    for_border = min(ROWS_A_PIECE * structure.coupling_columns, len(ranks) // FEWEST_BORDERED_STAGES)
    least = max(1, min(LEAST_ROWS, len(ranks) // FEWEST_STAGES), for_border)
    stages, stage, filled = [], 0, 0
    for size in np.bincount(ranks).tolist():
        if filled >= least and size:
            stage, filled = stage + 1, 0
        stages.append(stage)
        filled += size
    return np.array(stages, np.int32)[ranks]


def staged(matrix: Sparse, row_stages: Indices) -> Staging:
    """Any numbering of the rows' stages from 0 is valid; it decides only the cost."""
    columns, count = matrix.shape[1], int(row_stages.max(initial=0)) + 1
    if count == 1:
        return Staging(matrix, 0, row_stages, np.zeros(columns, np.int32), np.full(1, -1, np.int32))
    matrix, row_stages = cut_long_columns(matrix, row_stages)
    lengths, met = np.diff(matrix.indptr), row_stages[matrix.indices]
    homes = np.zeros(matrix.shape[1], np.int32)
    homes[lengths > 0] = np.minimum.reduceat(met, matrix.indptr[:-1][lengths > 0])
    parents = _elimination_tree(np.repeat(homes, lengths), met, count)
    return Staging(matrix, matrix.shape[1] - columns, row_stages, homes, parents)


def _children_first(parents: Indices, backward: bool) -> Indices:
    """Each part's rank in a postorder of the tree."""
    above, sizes = parents.tolist(), [1] * len(parents)
    for part in range(len(above) - 1, 0, -1):
        sizes[above[part]] += sizes[part]
    starts, filled = [0] * len(above), [0] * len(above)
    for part, parent in enumerate(above[1:], 1):
        before = sizes[parent] - 1 - filled[parent] - sizes[part] if backward else filled[parent]
        starts[part] = starts[parent] + before
        filled[parent] += sizes[part]
    return np.add(starts, sizes, dtype=np.int32) - 1


def _elimination_tree(earlier: Indices, later: Indices, count: int) -> Indices:
    """The tree in which each `later` stage is an ancestor of its `earlier` one, by Liu's method."""
    crossing = earlier < later
    links = np.unique(later[crossing].astype(np.int64) * count + earlier[crossing])
    parents, roots = [-1] * count, list(range(count))
    for link in links.tolist():
        top, stage = divmod(link, count)
        while (above := roots[stage]) != top:
            roots[stage] = top
            if above == stage:
                parents[stage] = top
                break
            stage = above
    return np.array(parents, np.int32)
