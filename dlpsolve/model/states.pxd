# The states of basis.py, for the kernels.

cdef enum:
    BASIC, AT_LOWER, AT_UPPER, AT_ZERO
