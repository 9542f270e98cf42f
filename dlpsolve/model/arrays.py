"""Names for the array types that cross module borders."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Mask: TypeAlias = NDArray[np.bool_]
# A scipy.sparse.csc_array with float64 data and int32 indices. scipy ships no type information.
Sparse: TypeAlias = Any

CACHE_LINE = 64  # bytes


def aligned_zeros(size: int) -> Vector:
    """Starts on a cache line, and has a few spare numbers after `size` for loops that run to a vector's end."""
    return _aligned(np.zeros(size + 2 * CACHE_LINE // 8))


def aligned_empty(size: int) -> Vector:
    return _aligned(np.empty(size + 2 * CACHE_LINE // 8))


def _aligned(array: Vector) -> Vector:
    return array[-array.ctypes.data % CACHE_LINE // 8 :][: len(array) - CACHE_LINE // 8]
