from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dlpsolve.core.arrays import Vector
from dlpsolve.methods.bellman.chain import Chain

class Ending(IntEnum):
    DONE = 0
    INFEASIBLE = 1
    UNBOUNDED = 2
    STOPPED = 3
    CYCLING = 4
    OVER_BUDGET = 5

class Sweeps:
    done: int
    starts: NDArray[np.int64]
    anchors: Vector
    levels: Vector
    x: Vector
    y: Vector
    def __init__(self, chain: Chain, poll: Callable[[], object]) -> None: ...
    def forward(self, end: int, budget: int) -> Ending: ...
    def backward(self, reason: Ending) -> Ending: ...
    def pieces(self, first: int, end: int) -> Vector: ...
