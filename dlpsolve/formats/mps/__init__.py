"""The MPS format, fixed and free, with quadratic objectives."""

from dlpsolve.formats.mps.assembly import MpsFile
from dlpsolve.formats.mps.reader import parse_mps, read_mps

__all__ = ["MpsFile", "parse_mps", "read_mps"]
