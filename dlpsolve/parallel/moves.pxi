# Gathers and scatters, of items of one, four or eight bytes.

ctypedef fused Item:
    uint8_t
    uint32_t
    uint64_t

cdef struct Move:
    const int* positions
    const void* source
    void* target
    int bytes
    bint is_gather


def take(values, positions):
    """`values[positions]`."""
    result = np.empty(len(positions), values.dtype)
    _move(np.ascontiguousarray(values), result, positions, True)
    return result


def put(target, positions, values):
    """`target[positions] = values`, for positions that differ."""
    if len(values) != len(positions):
        raise ValueError("each value needs a position")
    _move(np.ascontiguousarray(values, target.dtype), target, positions, False)


def placed(values, positions):
    """Undoes `take` for a permutation."""
    result = np.empty(len(values), values.dtype)
    put(result, positions, values)
    return result


def inverse(order):
    order, result = np.ascontiguousarray(order, np.int32), np.empty(len(order), np.int32)
    cdef Py_ssize_t count = len(order)
    cdef Move move = Move(ints(order), NULL, <void*>ints(result), 4, False)
    with nogil:
        in_ranges(_invert_range, &move, 0, count, threads_for(count))
    return result


cdef _move(source, target, positions, bint is_gather):
    positions = np.ascontiguousarray(positions, np.int32)
    cdef const uint8_t[::1] read = source.view(np.uint8)
    cdef uint8_t[::1] written = target.view(np.uint8)
    cdef Py_ssize_t count = len(positions)
    cdef Move move = Move(ints(positions), &read[0], &written[0], source.itemsize, is_gather)
    if move.bytes not in (1, 4, 8):
        raise TypeError(f"cannot move items of type {source.dtype}")
    with nogil:
        in_ranges(_move_range, &move, 0, count, threads_for(count))


cdef void _move_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move* move = <Move*>context
    if move.bytes == 8:
        _move_items(move[0], <const uint64_t*>move.source, <uint64_t*>move.target, first, last)
    elif move.bytes == 4:
        _move_items(move[0], <const uint32_t*>move.source, <uint32_t*>move.target, first, last)
    else:
        _move_items(move[0], <const uint8_t*>move.source, <uint8_t*>move.target, first, last)


cdef inline void _move_items(Move move, const Item* source, Item* target, Py_ssize_t first,
                             Py_ssize_t last) noexcept nogil:
    cdef Py_ssize_t k
    if move.is_gather:
        for k in range(first, last):
            prefetch(source + move.positions[min(k + 2 * AHEAD, last - 1)])
            target[k] = source[move.positions[k]]
    else:
        for k in range(first, last):
            target[move.positions[k]] = source[k]


cdef void _invert_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move move = (<Move*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        (<int*>move.target)[move.positions[k]] = k
