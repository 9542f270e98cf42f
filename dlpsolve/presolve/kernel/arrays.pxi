# The addresses of arrays, for tasks that run without the GIL. The caller keeps the arrays alive.

from dlpsolve.runtime._pointers cimport ints, numbers


cdef inline const double* readable(const double[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL
