"""The named series of a multi-period model, which turn a solution into a plan."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Vector


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Each has the series of the first, a stride further on."""

    names: list[str]
    probabilities: Vector
    first: "Timeline"  # under names without the scenario
    column_stride: int
    row_stride: int


@dataclass(frozen=True, eq=False)
class Timeline:
    """Where each series of a staircase file, such as `make[chair,wet]`, lies among the columns and rows."""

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
    total_starts: list[int] = field(default_factory=list)  # the first period of each total
    scenarios: Scenarios | None = None
    dates: NDArray[np.datetime64] | None = None  # at which each period begins, and the last ends
    date_heading: str | None = None
