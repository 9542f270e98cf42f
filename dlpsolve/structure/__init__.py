"""Finds periods and blocks from the sparsity pattern."""

from dlpsolve.structure.detect import almost_block_diagonal, detect_structure, find_structure

__all__ = ["almost_block_diagonal", "detect_structure", "find_structure"]
