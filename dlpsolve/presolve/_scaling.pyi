import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Vector

def permuted(
    start: Indices, index: Indices, value: Vector, columns: Indices, row_position: Indices
) -> tuple[Indices, Indices, Vector]: ...
def balance(
    start: Indices,
    index: Indices,
    value: Vector,
    row_scale: Vector,
    column_scale: Vector,
    row_least: Vector,
    row_most: Vector,
    geometric: bool,
) -> None: ...
def rescale(start: Indices, index: Indices, value: Vector, row_scale: Vector, column_scale: Vector) -> None: ...
def count_exponents(values: Vector, scales: Vector, least: float, counts: NDArray[np.int64]) -> None: ...
