"""Reordering and equilibration of a CSC matrix. No result depends on the number of threads."""

cimport cython
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY, copysign, fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from dlpsolve.parallel._pointers cimport ints, numbers, readable
from dlpsolve.parallel._pool cimport LIST_WORK, RANGE, in_lists, in_ranges

import numpy as np

from dlpsolve.parallel import full, lengths_of, starts_of, take

include "kernel/sorting.pxi"
include "kernel/permutation.pxi"
include "kernel/equilibration.pxi"
include "kernel/exponents.pxi"
