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
    array = np.zeros(size + 2 * CACHE_LINE // 8)
    return array[-array.ctypes.data % CACHE_LINE // 8 :][: size + CACHE_LINE // 8]


def placed(values: NDArray, positions: Indices) -> NDArray:
    """Undoes `array[positions]` for a permutation."""
    result = np.empty_like(values)
    result[positions.astype(np.intp)] = values  # twice as quick as with 32-bit positions
    return result


def inverse(order: Indices) -> Indices:
    return placed(np.arange(len(order), dtype=np.int32), order)


def dot(left: Vector, right: Vector) -> float:
    """Without BLAS, whose bits depend on its threads. A solve that ends in another thread may give it those back."""
    return float(np.einsum("i,i->", left, right))
