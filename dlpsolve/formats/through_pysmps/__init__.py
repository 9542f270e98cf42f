"""`--reader pysmps`. That package misreads in silence, so what it loads must equal our own reading of the file."""

from dlpsolve.formats.through_pysmps.reader import read_through_pysmps

__all__ = ["read_through_pysmps"]
