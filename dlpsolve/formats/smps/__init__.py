"""SMPS: a stochastic program as a core, a time and a stoch file. docs/smps.md says how they are read."""

from dlpsolve.formats.smps.reader import read_smps

__all__ = ["read_smps"]
