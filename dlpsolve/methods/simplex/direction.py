"""Which way time runs along a chain. The pattern cannot tell, and local bases carry their columns forward in time."""

import numpy as np

from dlpsolve.model.model import Model
from dlpsolve.structure.structure import Kind, Structure


def is_chain(structure: Structure) -> bool:
    return structure.kind in (Kind.DYNAMIC, Kind.ALMOST_BLOCK_DIAGONAL)


def runs_backward(model: Model, structure: Structure) -> bool:
    """A stock draws on the stage before and serves the stage after.

    So each column between two stages votes by which of them it helps to meet their bounds, as it leaves its own.
    """
    if not is_chain(structure):
        return False
    moves = np.isfinite(model.lower).astype(float) - (np.isinf(model.lower) & np.isfinite(model.upper))
    activity = model.A @ np.where(moves > 0, model.lower, np.where(moves < 0, model.upper, 0))
    needs = (activity < model.row_lower).astype(float) - (activity > model.row_upper)
    stages = structure.row_blocks[model.A.indices]
    inside = stages >= 0
    owners = np.repeat(np.arange(model.shape[1]), np.diff(model.A.indptr))[inside]
    helps = (np.sign(model.A.data) * needs[model.A.indices])[inside] * moves[owners]
    middles = np.bincount(owners, stages[inside]) / np.maximum(np.bincount(owners), 1)
    return bool(helps @ np.sign(stages[inside] - middles[owners]) < 0)
