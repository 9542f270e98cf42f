"""A simplex basis held as one local basis a stage."""

from dlpsolve.linalg.local_bases._bases import LocalBases
from dlpsolve.linalg.local_bases.staging import Staging, stage_rows, staged

__all__ = ["LocalBases", "Staging", "stage_rows", "staged"]
