"""Models, results and bases, from files and to files."""

from dlpsolve.formats.files import load, read, write
from dlpsolve.formats.options import ReadOptions

__all__ = ["ReadOptions", "load", "read", "write"]
