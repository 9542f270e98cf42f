"""The dynamic simplex method of Propoi and Krivonozhko, with crossover, warm starts and ranging on its local bases."""

from dlpsolve.methods.simplex.crossover import crossover
from dlpsolve.methods.simplex.ranging import ranges
from dlpsolve.methods.simplex.solve import Run, solve
from dlpsolve.methods.simplex.warm_start import matched

__all__ = ["Run", "crossover", "matched", "ranges", "solve"]
