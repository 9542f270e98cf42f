from dlpsolve.model.arrays import Indices, Vector

def gather_cliques(
    start: Indices, member: Indices, value: Vector, chosen: Indices, position: Indices
) -> tuple[Indices, Indices, Vector]: ...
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
