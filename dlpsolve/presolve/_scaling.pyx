"""Reordering and equilibration of a CSC matrix."""

import numpy as np

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy


def permuted(const int[::1] start, const int[::1] index, const double[::1] value, const int[::1] columns,
             const int[::1] row_position):
    """The CSC arrays with column k taken from `columns[k]` and row i moved to `row_position[i]`.

    Indices within a column are left unsorted.
    """
    cdef Py_ssize_t count = columns.shape[0], j, k, at
    arrays = np.zeros(count + 1, np.int32), np.empty(index.shape[0], np.int32), np.empty(index.shape[0])
    cdef int[::1] new_start = arrays[0], new_index = arrays[1], target = np.empty(count, np.int32)
    cdef double[::1] new_value = arrays[2]
    with nogil:
        for j in range(count):
            target[columns[j]] = new_start[j]
            new_start[j + 1] = new_start[j] + start[columns[j] + 1] - start[columns[j]]
        for j in range(count):
            at = target[j] - start[j]
            for k in range(start[j], start[j + 1]):
                new_index[at + k] = row_position[index[k]]
                new_value[at + k] = value[k]
    return arrays


def balance(const int[::1] start, const int[::1] index, const double[::1] value, const double[::1] row_scale,
            double[::1] column_scale, double[::1] row_least, double[::1] row_most, bint geometric):
    """Sets each column's scale for the given row scales, then records each row's scaled extremes.

    A geometric pass centres a column's extremes on 1; otherwise its largest entry moves halfway to 1. Zeros
    are passed over.
    """
    cdef Py_ssize_t j, k
    cdef double least, most, size, scale
    with nogil:
        row_least[:] = 1e300
        row_most[:] = 0
        for j in range(column_scale.shape[0]):
            least, most = 1e300, 0
            for k in range(start[j], start[j + 1]):
                size = fabs(value[k]) * row_scale[index[k]]
                least, most = min(least, size if size else 1e300), max(most, size)
            if most == 0:
                continue
            scale = 1 / (sqrt(least) * sqrt(most)) if geometric else sqrt(column_scale[j] / most)
            column_scale[j] = scale
            for k in range(start[j], start[j + 1]):
                size = fabs(value[k]) * row_scale[index[k]] * scale
                row_least[index[k]] = min(row_least[index[k]], size if size else 1e300)
                row_most[index[k]] = max(row_most[index[k]], size)


def count_exponents(const double[::1] values, const double[::1] scales, double least, int64_t[::1] counts):
    """Counts the products by their 11 exponent bits, leaving out values up to `least`."""
    cdef int64_t bits
    cdef double size
    cdef Py_ssize_t k
    for k in range(values.shape[0]):
        size = fabs(values[k] * scales[k])
        if fabs(values[k]) > least and size < INFINITY:
            memcpy(&bits, &size, sizeof(double))
            counts[bits >> 52] += 1


def rescale(const int[::1] start, const int[::1] index, double[::1] value, const double[::1] row_scale,
            const double[::1] column_scale):
    """Multiplies each entry by its row's and its column's scale, in place."""
    cdef Py_ssize_t j, k
    with nogil:
        for j in range(column_scale.shape[0]):
            for k in range(start[j], start[j + 1]):
                value[k] *= row_scale[index[k]] * column_scale[j]
