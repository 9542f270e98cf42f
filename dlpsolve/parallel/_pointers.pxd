# The address of an array's first entry, for a C kernel. The caller keeps the array alive.

from libc.stdint cimport int64_t


cdef inline double* numbers(double[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL


cdef inline const double* readable(const double[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL


cdef inline float* floats(float[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL


cdef inline const int* ints(const int[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL


cdef inline const int64_t* offsets(const int64_t[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL
