"""Tells whether long arrays are those of an earlier solve, which need not be kept for that."""

import zlib
from collections.abc import Hashable

import numpy as np

from dlpsolve.parallel import in_pieces

BLOCK = 1 << 22  # bytes; a fixed length, so that the fingerprint does not depend on the threads


def fingerprint(*arrays: np.ndarray) -> Hashable:
    """Two that were equal by chance, one time in 2^32, would cost a failed run and no wrong answer."""
    wholes = [np.ascontiguousarray(array).view(np.uint8) for array in arrays]
    blocks = [whole[first : first + BLOCK].data for whole in wholes for first in range(0, len(whole), BLOCK)]
    sums = in_pieces(zlib.crc32, blocks) if len(blocks) > len(arrays) else map(zlib.crc32, blocks)
    return *map(len, arrays), *sums
