"""The named series of a multi-period model, which turn a solution into a plan."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Timeline:
    horizon: int
