"""The sparse LU factors of a simplex basis, with Forrest and Tomlin's update."""

from dlpsolve.linalg.lu._factors import BasisFactors
from dlpsolve.linalg.lu._sparse_lu import SparseLU

__all__ = ["BasisFactors", "SparseLU"]
