"""The penalty function at a point.

    F(q, x) = q c'x + |excess|^2 / 2,    where the excess is how far Gx - q * shift lies outside its bounds.

The shift is zero on the paper's trajectory. The multipliers at a minimiser are -excess / q.
"""

import numpy as np

from dlpsolve.methods.penalty.program import Program
from dlpsolve.model.arrays import Mask, Vector


class Penalty:
    """The distances from the bounds are carried along, since recomputing them would drown a small excess."""

    def __init__(self, program: Program, q: float) -> None:
        self.program = program
        self.values = np.clip(0, program.lower, program.upper)
        self.restart(q, np.zeros(len(self.values)))

    def restart(self, q: float, shift: Vector) -> None:
        self.q, self.shift, self.values = q, shift, self.program.expand(self.values)
        self.over_lower = (self.values - self.program.lower) - q * shift
        self.over_upper = (self.values - self.program.upper) - q * shift

    def advance(self, move: Vector, q: float | None = None) -> None:
        """Adds Gd to the values, and may change q."""
        self.values += move
        if q is not None:
            move, self.q = move + (self.q - q) * self.shift, q
        self.over_lower += move
        self.over_upper += move

    @property
    def x(self) -> Vector:
        return self.values[: self.program.columns]

    def excess(self) -> Vector:
        return np.minimum(self.over_lower, 0) + np.maximum(self.over_upper, 0)

    def violated(self) -> Mask:
        return (self.over_lower <= 0) | (self.over_upper >= 0)

    def room(self) -> Vector:
        """How far inside its bounds each variable is."""
        return np.maximum(np.minimum(self.over_lower, -self.over_upper), 0)

    def multipliers(self) -> Vector:
        return self.excess() / -self.q

    def gradient(self) -> Vector:
        return self.q * self.program.cost + self.program.gather(self.excess())

    def value(self) -> float:
        excess = self.excess()
        return float(self.q * (self.program.cost @ self.x) + excess @ excess / 2)
