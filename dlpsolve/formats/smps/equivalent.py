"""The deterministic equivalent: a copy of a stage's rows and columns for each of its nodes, stage after stage."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.smps.core_file import Core, Field, Target
from dlpsolve.formats.smps.names import NodeNames
from dlpsolve.formats.smps.stage import Stage
from dlpsolve.formats.smps.tree import Tree
from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.model import Model, changed, with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.model.partition import Partition
from dlpsolve.runtime.limits import Limits


def equivalent(core: Core, tree: Tree, limits: Limits) -> Model:
    model = changed(_model(core, tree, limits), offset=_offset(core, tree))
    return with_origin(model, Origin(partition=_partition(core, tree), stochastic=True))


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


def _partition(core: Core, tree: Tree) -> Partition:
    """Each node is a part, whose rows and columns are the border of its subtree."""
    starts = np.cumsum([0, *map(len, tree.levels)])
    parents = np.concatenate(
        [[-1], *(start + level.parents for start, level in zip(starts, tree.levels[1:], strict=False))]
    )
    nodes = [start + np.arange(len(level)) for start, level in zip(starts, tree.levels, strict=False)]

    def owners(by_stage: list[np.ndarray]) -> Indices:
        copies = [parts.repeat(len(members)) for parts, members in zip(nodes, by_stage, strict=True)]
        return np.concatenate(copies, dtype=np.int32)

    return Partition(parents.astype(np.int32), np.zeros(len(parents), np.int8), owners(core.rows), owners(core.columns))
