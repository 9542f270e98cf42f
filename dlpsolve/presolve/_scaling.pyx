"""Reordering and equilibration of a CSC matrix. No result depends on the number of threads."""

cimport cython
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY, copysign, fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from dlpsolve.runtime._pointers cimport ints, numbers, readable

import numpy as np

include "kernel/ranges.pxi"
include "kernel/sorting.pxi"
include "kernel/permutation.pxi"
include "kernel/equilibration.pxi"
include "kernel/exponents.pxi"
