"""The primal-dual interior-point method, on the structure's elimination plan."""

from dlpsolve.methods.interior.solve import solve

__all__ = ["solve"]
