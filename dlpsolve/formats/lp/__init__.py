"""The CPLEX LP format, with quadratic objectives."""

from dlpsolve.formats.lp.reader import read_lp

__all__ = ["read_lp"]
