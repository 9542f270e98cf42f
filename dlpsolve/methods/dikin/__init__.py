"""Dikin's affine scaling, for LPs and convex QPs, on the structure's elimination plan."""

from dlpsolve.methods.dikin.solve import solve

__all__ = ["solve"]
