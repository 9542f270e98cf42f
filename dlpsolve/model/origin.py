"""What a reader knows about a model beyond its numbers."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from dlpsolve.model.partition import Partition

if TYPE_CHECKING:
    from dlpsolve.model.timeline import Timeline


@dataclass(frozen=True, eq=False)
class Origin:
    path: str | None = None
    seconds: float = 0.0  # spent reading
    warnings: tuple[str, ...] = ()
    partition: Partition | None = None  # declared by the file, so that nothing needs detecting
    timeline: "Timeline | None" = None  # the named series of a staircase model
    stochastic: bool = False  # the root's border is the first stage
