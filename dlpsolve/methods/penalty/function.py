"""The penalty function at a point, with the factor of its Hessian.

    F(q, x) = q c'x + |excess|^2 / 2,    where the excess is how far Gx - q * shift lies outside its bounds.

The shift is zero on the paper's trajectory. The multipliers at a minimiser are -excess / q.
"""

import numpy as np

from dlpsolve.core.arrays import Mask, Vector
from dlpsolve.linalg.update import Updater
from dlpsolve.methods.penalty.program import Program

MOST_UPDATES = 200  # before rounding has added up to a fresh factorisation's worth
UPDATES_PER_FACTORISATION = 4  # that cost about the same


class Hessian:
    """C = G' diag(violated + damping) G, kept as the augmented system so that A'A is never formed."""

    def __init__(self, program: Program) -> None:
        self.program, self.updater = program, Updater(program.system)
        self.violated, self.damping = np.ones(len(program.lower), bool), 0.0
        self.updates_left = 0

    def use(self, violated: Mask, damping: float) -> None:
        changed = np.flatnonzero(violated != self.violated)
        if damping == self.damping and len(changed) < min(self.updates_left, UPDATES_PER_FACTORISATION):
            for variable in changed.tolist():
                weight = violated[variable] + damping
                self.updater.change(variable, weight if variable < self.program.columns else 1 / weight)
            self.updates_left -= len(changed)
        else:
            diagonal = violated + damping
            np.reciprocal(diagonal[self.program.columns :], out=diagonal[self.program.columns :])
            self.updater.factor(diagonal)
            self.updates_left = MOST_UPDATES
        self.violated, self.damping = violated.copy(), damping

    def forget(self) -> None:
        """Someone else has factored the system."""
        self.updates_left = 0

    def solve(self, gradient: Vector) -> Vector:
        """Gd for the direction d with C d = -gradient."""
        vector = np.zeros(len(self.violated))
        vector[: len(gradient)] = gradient
        self.program.system.solve(vector)
        return self.program.expand(vector)

    def fit(self, excess: Vector, refinements: int) -> Vector:
        """The shortest Gd that cancels the violated variables' excess, as far as least squares can."""
        move = np.zeros(len(excess))
        for _ in range(1 + refinements):
            move += self.solve(self.program.gather((excess + move) * self.violated))
        return move


class Penalty:
    """The distances from the bounds are carried along, since recomputing them would drown a small excess."""

    def __init__(self, program: Program, q: float) -> None:
        self.program, self.q = program, q
        self.values = np.clip(0, program.lower, program.upper)
        self.shift = np.zeros(len(self.values))
        self.restart(q, self.shift)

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

    def multipliers(self) -> Vector:
        return self.excess() / -self.q

    def gradient(self) -> Vector:
        return self.q * self.program.cost + self.program.gather(self.excess())

    def value(self) -> float:
        excess = self.excess()
        return float(self.q * (self.program.cost @ self.x) + excess @ excess / 2)

    def infeasibility(self) -> float:
        return float(np.maximum(self.program.lower - self.values, self.values - self.program.upper).max(initial=0))
