# The partition, as far as it limits where a reduction may put a new entry.

cdef enum:
    # The values of model.partition.Link.
    INDEPENDENT = 0
    RING = 2

cdef struct Part:
    int parent, depth, link
    int position  # among its siblings
    int children


cdef Part* new_parts(const int[::1] parents, const signed char[::1] links) except NULL nogil:
    cdef Part* parts = <Part*>zeroed(parents.shape[0], sizeof(Part))
    cdef int k
    for k in range(parents.shape[0]):
        parts[k].parent, parts[k].link = parents[k], links[k]
        if k:
            parts[k].depth, parts[k].position = parts[parents[k]].depth + 1, parts[parents[k]].children
            parts[parents[k]].children += 1
    return parts


cdef bint may_meet(const Part* parts, int one, int other) noexcept nogil:
    """Whether the partition allows an entry between a row and a column of these parts."""
    while parts[one].depth > parts[other].depth:
        one = parts[one].parent
    while parts[other].depth > parts[one].depth:
        other = parts[other].parent
    if one == other:
        return True
    while parts[one].parent != parts[other].parent:
        one, other = parts[one].parent, parts[other].parent
    cdef const Part* parent = &parts[parts[one].parent]
    cdef int apart = abs(parts[one].position - parts[other].position)
    return parent.link != INDEPENDENT and (apart == 1 or (parent.link == RING and apart == parent.children - 1))


def strays(matrix, partition, piece):
    """The rows and the columns of the entries, in a piece of the columns, that the partition does not allow."""
    cdef const int[::1] starts = matrix.indptr, indices = matrix.indices
    cdef const int[::1] row_parts = partition.row_parts, column_parts = partition.column_parts
    cdef int j, e, part, count = 0, first = piece.start, end = piece.stop
    found = np.empty((2, starts[end] - starts[first]), np.int32)
    cdef int[::1] rows = found[0], columns = found[1]
    cdef Part* parts = new_parts(partition.parents, partition.links)
    with nogil:
        for j in range(first, end):
            for e in range(starts[j], starts[j + 1] if column_parts[j] else 0):
                part = row_parts[indices[e]]
                if part and part != column_parts[j] and not may_meet(parts, part, column_parts[j]):
                    rows[count], columns[count] = indices[e], j
                    count += 1
    free(parts)
    return found[:, :count].copy()
