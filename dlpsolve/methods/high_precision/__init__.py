"""The last resort for a small LP or QP that double precision cannot decide: an active-set method with 300 digits."""

from dlpsolve.methods.high_precision.solve import solve, takes

__all__ = ["solve", "takes"]
