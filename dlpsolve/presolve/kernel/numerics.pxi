# Sides, and the tolerances that keep rounding from deciding anything.

cdef enum:
    # A side indexes a pair of bounds. The other side is 1 - side.
    NO_SIDE = -1
    LOWER = 0
    UPPER = 1

cdef double SUM_ERROR = 1e-15  # of a sum, relative to its terms
cdef double DROP_TOLERANCE = 2e-14  # a result this small beside its terms, after several operations, is zero
cdef double LARGEST_SUM_ERROR = 1e-7  # beyond this a sum has swallowed too much for a tie to be believed
cdef double AMPLIFICATION = 1e3  # the most that postsolve may multiply an error in a column's value by
cdef double INFINITE = 1e20  # as in model.py
cdef double GOLDEN = 0.6180339887498949  # its multiples spread evenly, and fall in step with no period of a model


cdef inline int facing(int side, double coefficient) noexcept nogil:
    """The side of x at which coefficient * x is at `side`."""
    return side if coefficient > 0 else 1 - side


cdef inline double inward(int side) noexcept nogil:
    """The direction away from a bound, which is also the sign of its multiplier."""
    return 1.0 if side == LOWER else -1.0


cdef inline bint finite(double value) noexcept nogil:
    return fabs(value) < INFINITY


cdef inline bint too_large(double bound) noexcept nogil:
    """Whether a derived bound is so far out that a Model would take it for infinite."""
    return fabs(bound) >= INFINITE


cdef inline double unless_cancelled(double value, double size) noexcept nogil:
    return 0.0 if fabs(value) <= DROP_TOLERANCE * size else value


cdef inline float magnitude(double size) noexcept nogil:
    """A size that only scales a tolerance needs few digits. To understate it is safe."""
    return min(size, <double>FLT_MAX)


cdef inline uint64_t mixed(uint64_t key) noexcept nogil:
    """A hash. The odd factors carry each bit upwards, and the shifts bring it down again."""
    key *= 0x9E3779B97F4A7C15ULL
    key = (key ^ (key >> 32)) * 0xD6E8FEB86659FD93ULL
    return key ^ (key >> 32)


cdef inline Py_ssize_t sampled(int k, int samples, Py_ssize_t count) noexcept nogil:
    """A number below `count`, from the k-th of so many equal stretches."""
    return <Py_ssize_t>((k + k * GOLDEN % 1) * count / samples)


cdef inline bint nonnegative(double margin, double size) noexcept nogil:
    """Whether a sum with terms of this size is at least zero. A tie counts unless rounding is coarse."""
    cdef double error = SUM_ERROR * size
    return margin >= (-error if error <= LARGEST_SUM_ERROR else error)


cdef inline bint moderate(double ratio) noexcept nogil:
    return 1 / AMPLIFICATION <= fabs(ratio) <= AMPLIFICATION


cdef inline double clipped(double value, const double* bound) noexcept nogil:
    return min(max(value, bound[LOWER]), bound[UPPER])


cdef inline int resting_side(const double* bound) noexcept nogil:
    """The finite bound nearer to zero, where a column goes when nothing pushes it."""
    if not (finite(bound[LOWER]) or finite(bound[UPPER])):
        return NO_SIDE
    return LOWER if fabs(bound[LOWER]) <= fabs(bound[UPPER]) else UPPER


cdef inline double value_at(const double* bound, int side) noexcept nogil:
    return 0.0 if side == NO_SIDE else bound[side]
