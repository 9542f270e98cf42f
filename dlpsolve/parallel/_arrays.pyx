"""Gathers, scatters, vector arithmetic, running sums and counting sorts, on the threads at hand.

No result depends on their number. Positions have 32 bits, which NumPy would first copy to 64, and are not checked.
"""

import numpy as np

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from dlpsolve.parallel._pointers cimport ints, numbers, readable
from dlpsolve.parallel._pool cimport RANGE, RangeTask, in_lists, in_ranges, run_tasks, threads_at_hand

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) noexcept nogil

cdef enum:
    AHEAD = 16  # items, which take about as long as a fetch from memory
    LEAST_SHARED = 50_000  # entries; fewer are moved in the time that it takes to wake a thread


cdef inline int threads_for(Py_ssize_t count) noexcept nogil:
    return threads_at_hand() if count >= LEAST_SHARED else 1


include "moves.pxi"
include "vectors.pxi"
include "sums.pxi"
include "sorts.pxi"
