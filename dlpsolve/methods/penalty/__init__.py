"""Chebotarev's penalty trajectory method, on the structure's elimination plan."""

from dlpsolve.methods.penalty.solve import solve

__all__ = ["solve"]
