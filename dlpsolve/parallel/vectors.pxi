# The arithmetic that a method repeats too often for NumPy in pieces, whose calls take turns with the interpreter.

cdef enum:
    PAGE = 4096  # bytes, at the least

cdef struct Operands:
    const double* left
    const double* right  # NULL for ones
    double* target
    double factor


def dot(left, right):
    """Without BLAS, whose bits depend on its threads. A solve that ends in another thread may give it those back."""
    sums = np.zeros(len(left) // RANGE + 1)
    _operate(_dot_range, left, right, sums, 1)
    return float(sums.sum() if len(sums) > 1 else sums[0])


def largest(vector):
    """Magnitude; NaN if an entry is."""
    peaks = np.zeros(len(vector) // RANGE + 1)
    _operate(_peak_range, vector, None, peaks, 1)
    return float(peaks.max() if len(peaks) > 1 else peaks[0])


def add_product(target, double factor, left, right=None):
    """target += factor * left * right."""
    _operate(_add_range, left, right, target, factor)


def multiply(left, right, out=None):
    """left * right, where `right` may be one number."""
    out = np.empty(len(left)) if out is None else out
    if isinstance(right, np.ndarray):
        _operate(_multiply_range, left, right, out, 1)
    else:
        _operate(_multiply_range, left, None, out, right)
    return out


def copy_into(target, source):
    """Both are contiguous, and of one type and length."""
    cdef const uint8_t[::1] read = source.view(np.uint8)
    cdef uint8_t[::1] written = target.view(np.uint8)
    cdef Move move = Move(NULL, &read[0], &written[0], source.itemsize, False)
    cdef Py_ssize_t count = len(source)
    if read.shape[0] != written.shape[0]:
        raise ValueError("the vectors differ in size")
    with nogil:
        in_ranges(_copy_range, &move, 0, count, threads_for(count))


def touched(Py_ssize_t size, dtype):
    """`np.empty`, for one thread to fill. The others fetch its pages from the system, which takes as long."""
    result = np.empty(size, dtype)
    cdef uint8_t[::1] written = result.view(np.uint8)
    cdef Move move = Move(NULL, NULL, &written[0], result.itemsize, False)
    if threads_for(size) > 1:
        with nogil:
            in_ranges(_touch_range, &move, 0, size, threads_at_hand())
    return result


cdef _operate(RangeTask task, left, right, target, double factor):
    left = np.ascontiguousarray(left, np.float64)
    cdef Operands operands = Operands(readable(left), NULL, numbers(target), factor)
    cdef Py_ssize_t count = len(left)
    if right is not None:
        right = np.ascontiguousarray(right, np.float64)
        operands.right = readable(right)
    if (right is not None and len(right) != count) or (task in (_add_range, _multiply_range) and len(target) != count):
        raise ValueError("the vectors differ in length")
    with nogil:
        in_ranges(task, &operands, 0, count, threads_for(count))


cdef void _dot_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """Four sums, so that no addition waits for the last."""
    cdef Operands given = (<Operands*>context)[0]
    cdef double[4] sums = [0, 0, 0, 0]
    cdef Py_ssize_t k, lane, end = last - (last - first) % 4
    for k in range(first, end, 4):
        for lane in range(4):
            sums[lane] += given.left[k + lane] * given.right[k + lane]
    for k in range(end, last):
        sums[0] += given.left[k] * given.right[k]
    given.target[first // RANGE] = (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef void _peak_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """Magnitudes are in the order of their bits, with NaN above all. A task would take subnormal ones for zero."""
    cdef Operands given = (<Operands*>context)[0]
    cdef uint64_t bits, peak = 0
    cdef Py_ssize_t k
    for k in range(first, last):
        memcpy(&bits, given.left + k, sizeof(double))
        peak = max(peak, bits << 1)
    peak >>= 1
    memcpy(given.target + first // RANGE, &peak, sizeof(double))


cdef void _add_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Operands given = (<Operands*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        given.target[k] += given.factor * (given.left[k] if given.right == NULL else given.left[k] * given.right[k])


cdef void _multiply_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Operands given = (<Operands*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        given.target[k] = given.left[k] * (given.factor if given.right == NULL else given.right[k])


cdef void _copy_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move* move = <Move*>context
    cdef Py_ssize_t at = first * move.bytes
    memcpy(<char*>move.target + at, <char*>move.source + at, last * move.bytes - at)


cdef void _touch_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move* move = <Move*>context
    cdef Py_ssize_t at = first * move.bytes
    while at < last * move.bytes:
        (<char*>move.target)[at] = 0
        at += PAGE
