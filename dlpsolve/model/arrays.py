"""Names for the array types that cross module borders."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Mask: TypeAlias = NDArray[np.bool_]
# A scipy.sparse.csc_array with float64 data and int32 indices. scipy ships no type information.
Sparse: TypeAlias = Any
