"""The compiled part of Bellman's method."""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, isinf
from libc.stdint cimport int8_t, int64_t, uint64_t
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memcpy, memset

import numpy as np


cpdef enum Ending:
    DONE
    INFEASIBLE
    UNBOUNDED
    STOPPED
    CYCLING
    OVER_BUDGET


include "_parameters.pxi"
include "_functions.pxi"
include "_tableau.pxi"
include "_ratios.pxi"
include "_simplex.pxi"
include "_blocks.pxi"
include "_sweeps.pxi"
include "_layout.pxi"
