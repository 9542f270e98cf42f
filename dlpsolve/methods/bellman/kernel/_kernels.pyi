from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dlpsolve.methods.bellman.chain import Chain
from dlpsolve.model.arrays import Indices, Vector

class Ending(IntEnum):
    DONE = 0
    INFEASIBLE = 1
    UNBOUNDED = 2
    STOPPED = 3
    CYCLING = 4
    OVER_BUDGET = 5

class Sweeps:
    done: int
    stored: int
    def __init__(self, chain: Chain, poll: Callable[[], object], mirrored: bool = False) -> None: ...
    def forward(self, end: int, budget: int) -> Ending: ...
    def backward(self, reason: Ending, x: Vector, y: Vector, passed: float = 0, multiplier: float = 0) -> Ending: ...
    def functions(self, first: int, end: int) -> tuple[NDArray[np.int64], Vector]: ...

def crossing_members(
    indptr: Indices, indices: Indices, row_blocks: Indices, column_blocks: Indices, blocks: int
) -> Indices: ...
def order_by_block(blocks: Indices, links: Indices, links_lead: bool) -> tuple[Indices, Indices, Indices]: ...
def gather_columns(
    indptr: Indices, indices: Indices, data: Vector, order: Indices, row_places: Indices
) -> tuple[Indices, Indices, Vector]: ...
