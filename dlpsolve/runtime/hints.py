"""What a solve of a like model has found. A method may use it or not; it never decides an answer."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from dlpsolve.model.arrays import Indices, Vector


class Point(NamedTuple):
    """With the signs of `Outcome`."""

    x: Vector
    y: Vector


class Turns(NamedTuple):
    """An elimination order, kept by unknown (the columns, then the rows) so that it outlasts another presolve."""

    turn: Indices  # -1 for a column that was eliminated first, and for what was not in the system
    cost: float  # predicted for that order
    prepared: Any = None  # linalg/ldl/prepared.py: all that was made of the order, should the very matrix come again


@dataclass(eq=False)
class Hints:
    """About the model that the method is given."""

    point: Point | None = None
    turns: Turns | None = None  # the method replaces these by its own
