from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Vector

def gather_cliques(
    pattern: Pattern,
    chosen: Indices,
    position: Indices,
    new_start: Indices,
    index: Indices,
    value: Vector,
    piece: slice,
) -> None: ...
def update_lists(
    pivot_start: Indices,
    child_start: Indices,
    child: Indices,
    entry_start: Indices,
    entry: Indices,
    edge_start: Indices,
    edge: Indices,
    boundary_start: Indices,
    boundary: Indices,
    capacity: int,
) -> tuple[Indices, Indices, Indices]: ...
def redirect(index: Indices, least: int, alias: Indices) -> None: ...
