"""Importing this package registers `SolverFactory("dlpsolve")`, in both of Pyomo's factories."""

from dlpsolve.interfaces.pyomo.factory import Dlpsolve

__all__ = ["Dlpsolve"]
