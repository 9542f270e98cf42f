"""The paper's matrix C = G' diag(weights) G, where a violated variable weighs 1 and any other next to nothing.

It is factored as the augmented system, so that A'A is never formed.
"""

import numpy as np

from dlpsolve.linalg.ldl.bennett import Updater
from dlpsolve.methods.penalty.parameters import MOST_UPDATES, PROXIMAL, REFINEMENTS, UPDATES_PER_FACTORISATION
from dlpsolve.methods.penalty.program import Program
from dlpsolve.model.arrays import Mask, Vector


class Hessian:
    def __init__(self, program: Program) -> None:
        self.program, self.updater = program, Updater(program.system)
        self.updates_left = 0
        self.latest_work = "-"  # on the factor, for the trace

    def use(self, weights: Vector) -> None:
        """Brings the factor up to date, by rank-one updates if few weights have changed."""
        columns = self.program.columns
        diagonal = np.append(weights[:columns], 1 / weights[columns:])
        changed = np.flatnonzero(diagonal != self.updater.diagonal)
        if len(changed) < min(self.updates_left, UPDATES_PER_FACTORISATION):
            for variable in changed.tolist():
                self.updater.change(variable, diagonal[variable])
            self.updates_left -= len(changed)
            self.latest_work = "updated" if len(changed) else "kept"
        else:
            self.updater.factor(diagonal)
            self.updates_left, self.latest_work = MOST_UPDATES, "new"

    def forget(self) -> None:
        """Notes that the system is about to be factored for another purpose."""
        self.updates_left = 0

    def solve(self, gradient: Vector) -> Vector:
        """Gd for the direction d with C d = -gradient."""
        vector = np.zeros(len(self.program.lower))
        vector[: len(gradient)] = gradient
        self.program.system.solve(vector)
        return self.program.expand(vector)

    def cancel(self, excess: Vector, violated: Mask) -> Vector:
        """The shortest Gd that cancels the violated variables' excess, as far as least squares can."""
        self.use(np.where(violated, 1 + PROXIMAL, PROXIMAL))
        move = np.zeros(len(excess))
        for _ in range(1 + REFINEMENTS):
            move += self.solve(self.program.gather((excess + move) * violated))
        return move
