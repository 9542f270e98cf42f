"""Bellman's dynamic programming, for a chain of blocks that each pass one number to the next."""

from dlpsolve.methods.bellman.solve import solve

__all__ = ["solve"]
