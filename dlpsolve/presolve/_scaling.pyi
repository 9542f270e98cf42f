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
def exponent_sum(values: Vector, scales: Vector) -> tuple[int, int]: ...
