"""Reductions that keep the structure, each with its undo."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.core.limits import Limits
from dlpsolve.core.model import Model
from dlpsolve.core.outcome import Outcome
from dlpsolve.structure.structure import Structure


@dataclass(frozen=True, eq=False)
class Reduction:
    model: Model
    rows: Indices  # the original position of each row that is left
    columns: Indices
    verdict: Outcome | None = None  # about the original model, when presolve settled it

    def undo(self, outcome: Outcome) -> Outcome:
        """An outcome of the reduced model as one of the original. May be called many times."""
        return outcome


def presolve(model: Model, structure: Structure, limits: Limits) -> Reduction:
    return Reduction(model, np.arange(model.shape[0], dtype=np.int32), np.arange(model.shape[1], dtype=np.int32))
