from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Sparse, Vector
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Partition

class Survey:
    quick: float
    substitutable: float
    def __init__(self, model: Model) -> None: ...

class PostsolveStack:
    def postsolve(
        self,
        x: Vector,
        y: Vector,
        z: Vector,
        column_states: NDArray[np.int8],
        row_states: NDArray[np.int8],
        *,
        has_basis: bool,
        with_bounds: bool,
        with_costs: bool,
    ) -> None: ...

class Reducer:
    stack: PostsolveStack
    removed: int
    busy: bool
    offset: float
    infeasibility: tuple[int, float] | None
    def __init__(
        self, model: Model, find_partition: Callable[[], tuple[Partition, bool]], threads: int, most_entries: int
    ) -> None: ...
    def start(self) -> None: ...
    def start_round(self) -> None: ...
    def examine(self, most_lines: int) -> None: ...
    def substitute_columns(self) -> None: ...
    def fix_dominated_columns(self) -> None: ...
    def merge_parallel_rows(self) -> None: ...
    def merge_parallel_columns(self) -> None: ...
    def rows(self) -> tuple[Indices, Vector, Vector]: ...
    def columns(self) -> tuple[Indices, Vector, Vector]: ...
    def matrix(self, rows: Indices, columns: Indices) -> tuple[Vector, Vector, Indices, Indices]: ...

def expanded(values: Vector, positions: Indices, size: int, threads: int) -> Vector: ...
def reduced_costs(
    matrix: Sparse, slope: Vector, y: Vector, drop_tolerance: float, positions: Indices, size: int, threads: int
) -> Vector: ...
