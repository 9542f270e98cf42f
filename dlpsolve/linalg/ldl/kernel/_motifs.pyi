import numpy as np
from numpy.typing import NDArray

from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Vector

def lanes() -> int: ...
def choose(
    pattern: Pattern,
    first: Indices,
    order: Indices,
    piece: slice,
    parent: Indices,
    count: Indices,
    own: int,
    tasks: float,
    lanes: int,
) -> tuple[Indices, NDArray[np.float32]]: ...

class Motifs:
    table: NDArray[np.int64]
    program: NDArray[np.uint16]
    motif_of: Indices
    def __init__(
        self,
        pattern: Pattern,
        position: Indices,
        node_start: Indices,
        node: Indices,
        clique_start: Indices,
        clique: Indices,
        boundary_start: Indices,
        boundary: Indices,
    ) -> None: ...

def deal(
    table: NDArray[np.int64],
    motif_of: Indices,
    boundary_start: Indices,
    boundary: Indices,
    task_start: Indices,
    lanes: int,
) -> tuple[NDArray[np.int64], Indices, Indices, Indices, dict[str, int]]: ...
def interleave(
    motifs: Motifs,
    pattern: Pattern,
    batches: NDArray[np.int64],
    lane_of: Indices,
    batch_of: Indices,
    columns: Indices,
    rows: Indices,
    values: Vector,
) -> None: ...
