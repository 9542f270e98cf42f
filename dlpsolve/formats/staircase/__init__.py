"""Staircase YAML: a multi-period model written once for all its periods. docs/staircase.md defines it."""

from dlpsolve.formats.staircase.reader import read_staircase

__all__ = ["read_staircase"]
