"""Reductions that keep the structure, each with its postsolve."""

from dlpsolve.presolve.reduce import presolve
from dlpsolve.presolve.reduction import Reduction

__all__ = ["Reduction", "presolve"]
