"""`solve(model)` in place of linopy's `model.solve()`."""

from dlpsolve.interfaces.linopy.solver import reduced_costs, solve

__all__ = ["reduced_costs", "solve"]
