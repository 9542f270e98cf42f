"""`dlpsolve-cbc` speaks CBC's command line and solution file, so that PuLP, Pyomo and linopy can drive it."""

from dlpsolve.cli.cbc.entry import main

__all__ = ["main"]
