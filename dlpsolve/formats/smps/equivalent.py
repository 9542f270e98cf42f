"""The deterministic equivalent: a copy of a stage's rows and columns for each of its nodes, stage after stage."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.sharing import own_blocks
from dlpsolve.formats.smps.core_file import Core, Field, Target
from dlpsolve.formats.smps.names import NodeNames
from dlpsolve.formats.smps.stage import Stage
from dlpsolve.formats.smps.tree import Tree
from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.model import Model, changed, with_origin
from dlpsolve.model.origin import Origin, Share
from dlpsolve.model.partition import Partition
from dlpsolve.runtime.limits import Limits


def equivalent(core: Core, tree: Tree, share: tuple[int, int] | None, limits: Limits) -> Model:
    """With a share, only the root and the subtrees of one rank."""
    own = own_blocks(len(tree.levels[1]), share)
    tops = (tree.ancestors(stage)[1] for stage in range(1, core.stages))
    kept = [np.ones(1, bool), *((own.start <= top) & (top < own.stop) for top in tops)]
    model = changed(_model(core, tree.pruned(kept) if share else tree, limits), offset=_offset(core, tree))
    positions = Share(_positions(core.rows, kept), _positions(core.columns, kept)) if share else None
    return with_origin(model, Origin(partition=_partition(core, tree, kept), stochastic=True, share=positions))


def _model(core: Core, tree: Tree, limits: Limits) -> Model:
    vectors, matrices, hessians = [], [], []
    for number in range(core.stages):
        limits.check()
        stage = Stage(core, tree, number)
        vectors.append((stage.costs(), *stage.row_bounds(), stage.copies(Field.LOWER), stage.copies(Field.UPPER)))
        matrices.append(stage.matrix())
        if core.model.Q is not None:
            hessians.append(stage.hessian_half(core.model.Q))
    costs, *bounds = (np.concatenate(parts, axis=None) for parts in zip(*vectors, strict=True))
    matrix, half = _stacked(matrices), _stacked(hessians) if hessians else None
    limits.check()
    return Model(
        costs,
        matrix,
        *bounds,
        Q=None if half is None else half + half.T,
        sense=core.model.sense,
        name=core.model.name,
        row_names=NodeNames(core.model.row_names, core.rows, tree),
        column_names=NodeNames(core.model.column_names, core.columns, tree),
    )


def _stacked(parts: list[Sparse]) -> Sparse:
    """Empties the list, so that no more than two copies of the matrix exist at a time."""
    whole = sp.vstack(parts, format="csr")
    parts.clear()
    return whole.tocsc()


def _offset(core: Core, tree: Tree) -> float:
    last = core.stages - 1
    target = Target(Field.CONSTANT, last)
    if not any(target in draw.targets for draw in tree.draws):
        return core.model.offset
    return -float(tree.levels[last].probabilities @ tree.values(last)[target])


def _partition(core: Core, tree: Tree, kept: list[Mask]) -> Partition:
    """Each node is a part, whose rows and columns are the border of its subtree."""
    starts = np.cumsum([0, *map(len, tree.levels)])
    parents = np.concatenate(
        [[-1], *(start + level.parents for start, level in zip(starts, tree.levels[1:], strict=False))]
    )
    nodes = [start + np.flatnonzero(mask) for start, mask in zip(starts, kept, strict=False)]

    def owners(by_stage: list[np.ndarray]) -> Indices:
        copies = [parts.repeat(len(members)) for parts, members in zip(nodes, by_stage, strict=True)]
        return np.concatenate(copies, dtype=np.int32)

    return Partition(parents.astype(np.int32), np.zeros(len(parents), np.int8), owners(core.rows), owners(core.columns))


def _positions(by_stage: list[np.ndarray], kept: list[Mask]) -> Indices:
    """Where the rows or columns of the kept nodes lie in the whole model."""
    start, positions = 0, []
    for members, mask in zip(by_stage, kept, strict=True):
        positions.append(start + np.flatnonzero(mask)[:, None] * len(members) + np.arange(len(members)))
        start += len(mask) * len(members)
    return np.concatenate(positions, axis=None).astype(np.int32)
