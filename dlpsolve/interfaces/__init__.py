"""dlpsolve under the calling conventions of other tools.

The modules `pypsa`, `linopy`, `pyomo`, `pulp` and `cvxpy` are public, each with the names in its `__all__`.
"""
