"""The named series of a multi-period model, which turn a solution into a plan."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Timeline:
    """Where each name of a staircase file lies among the model's columns and rows, in the order of time."""

    horizon: int
    # Columns. A state has horizon + 1 of them, a control has horizon.
    designs: dict[str, int]
    states: dict[str, slice]
    controls: dict[str, slice]
    # Rows. The dynamics and the cycles go by the name of their state.
    dynamics: dict[str, slice]
    constraints: dict[str, slice]
    cycles: dict[str, int]
    totals: dict[str, int]
