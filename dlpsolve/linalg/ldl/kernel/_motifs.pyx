"""Finds the subtrees of an elimination tree that repeat, and lays them out in batches. batch.h has the formats."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint16_t, uint64_t
from libc.string cimport memcmp, memcpy, memset


cdef extern from "batch.h" nogil:
    ctypedef struct Motif:
        int64_t columns, pivots, boundary, entries, edges, below, program

    ctypedef struct Batch:
        int64_t motif, width, column, row, value, factor, schur, lane, common

    int widest_batch()

cdef extern from * nogil:
    int __builtin_ctzll(uint64_t)
    int __builtin_clzll(uint64_t)

# A subtree's frontal matrix must stay in the second-level cache, and its indices within 16 bits.
cdef enum:
    MOST_PIVOTS = 448
    MOST_BOUNDARY = 64
    MOST_NODES = MOST_PIVOTS + MOST_BOUNDARY
    MOST_ENTRIES = 4096  # of A and L together
    INDEX_BITS = 16  # a sort key holds an index in its lowest bits
    WORDS = MOST_NODES // 64


cdef inline uint64_t mix(uint64_t value) noexcept nogil:
    """The finaliser of splitmix64. Sums of mixed values hash a multiset."""
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9ULL + 0x9e3779b97f4a7c15ULL
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebULL
    return value ^ (value >> 31)


def lanes():
    """The most subtrees in a batch on this processor."""
    return widest_batch()


include "_motif_choice.pxi"
include "_motif_labels.pxi"
include "_motif_twins.pxi"
include "_motif_programs.pxi"
include "_motif_batches.pxi"
