"""Border columns as a small dense master over sparse blocks (Benders's decomposition)."""

from dlpsolve.methods.simplex.border.search import search, threshold

__all__ = ["search", "threshold"]
