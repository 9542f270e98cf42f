"""A dense front of the tree of ranks. `front[j, i]` is the entry in row i >= j of column j; the rest is unused.

Eliminating its first `count` pivots leaves D on their diagonal, L below it, and the Schur complement after them.
"""

import numpy as np

from scipy.linalg.cython_blas cimport dgemm, dgemv, dtrsv


cdef enum:
    PANEL = 32  # pivots that update the rest together
    STRIP = 96  # columns in one BLAS call, so that little is spent above the diagonal


def pack(const double[:, ::1] front, Py_ssize_t first, double[::1] packed):
    """Copies the triangle from column `first` on, column by column."""
    cdef Py_ssize_t size = front.shape[0], at = 0, i, j
    for j in range(first, size):
        for i in range(j, size):
            packed[at] = front[j, i]
            at += 1


def extend_add(double[:, ::1] front, const double[::1] packed, const int[::1] place):
    """Adds a packed triangle, whose rows and columns are the front's `place`, ascending."""
    cdef Py_ssize_t size = place.shape[0], at = 0, i, j
    for j in range(size):
        for i in range(j, size):
            front[place[j], place[i]] += packed[at]
            at += 1


def eliminate(double[:, ::1] front, const double[::1] magnitude, double floor, double repair):
    """One pivot for each signed `magnitude`, by the rule of linalg/ldl/kernel/dense.h. Returns the repaired ones."""
    cdef int size = front.shape[0], count = magnitude.shape[0], first = 0, end, repaired = 0, i, j, k
    cdef double[:, ::1] weighted = np.empty((PANEL, size))  # L D
    cdef double multiple
    with nogil:
        while first < count:
            end = min(first + PANEL, count)
            for k in range(first, end):
                if not front[k, k] / magnitude[k] > floor:
                    front[k, k] = repair * magnitude[k]
                    repaired += 1
                for i in range(k + 1, size):
                    weighted[k - first, i] = front[k, i]
                    front[k, i] /= front[k, k]
                for j in range(k + 1, end):
                    multiple = weighted[k - first, j]
                    for i in range(j, size):
                        front[j, i] -= multiple * front[k, i]
            _update(&front[0, 0], &weighted[0, 0], size, first, end)
            first = end
    return repaired


cdef void _update(double* front, double* weighted, int size, int first, int end) noexcept nogil:
    cdef int j = end, depth = end - first, rows, columns
    cdef double minus_one = -1, one = 1
    while j < size:
        rows, columns = size - j, min(<int>STRIP, size - j)
        dgemm("N", "T", &rows, &columns, &depth, &minus_one, front + <Py_ssize_t>first * size + j, &size,
              weighted + j, &size, &one, front + <Py_ssize_t>j * size + j, &size)
        j += STRIP


def forward(double[:, ::1] front, int count, double[::1] vector):
    """Solves with L D, and leaves what is to be handed up after the pivots."""
    cdef int size = front.shape[0], rest = size - count, step = 1, k
    cdef double minus_one = -1, one = 1
    if count:
        dtrsv("L", "N", "U", &count, &front[0, 0], &size, &vector[0], &step)
    if count and rest:
        dgemv("N", &rest, &count, &minus_one, &front[0, count], &size, &vector[0], &step, &one, &vector[count], &step)
    for k in range(count):
        vector[k] /= front[k, k]


def backward(double[:, ::1] front, int count, double[::1] vector):
    """Solves with L', given the solution after the pivots."""
    cdef int size = front.shape[0], rest = size - count, step = 1
    cdef double minus_one = -1, one = 1
    if count and rest:
        dgemv("T", &rest, &count, &minus_one, &front[0, count], &size, &vector[count], &step, &one, &vector[0], &step)
    if count:
        dtrsv("L", "T", "U", &count, &front[0, 0], &size, &vector[0], &step)
