# Finds the links and sorts by block. On a shuffled model these loops wait for memory, so they ask for it ahead.

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void *address) noexcept nogil

cdef enum:
    AHEAD = 16  # entries; about as many loads as a core keeps in flight
    SEVERAL = -2  # in place of a link, where more than one row or column crosses


def crossing_members(
    const int[::1] indptr, const int[::1] indices, const int[::1] row_blocks, const int[::1] column_blocks, int blocks
):
    """For each block, the row and the column that all entries between it and the next share; -1 if there is no
    such entry, -2 if they differ. An entry that skips a block counts as differing in both.
    """
    cdef int j, k, block, entries = len(indices)
    cdef int[:, ::1] members = np.full((blocks, 2), NONE, np.int32)
    cdef int *member
    with nogil:
        for j in range(len(column_blocks)):
            prefetch(&members[column_blocks[min(j + AHEAD, len(column_blocks) - 1)], 0])
            for k in range(indptr[j], indptr[j + 1]):
                prefetch(&row_blocks[indices[min(k + 2 * AHEAD, entries - 1)]])
                block = row_blocks[indices[k]]
                if block == column_blocks[j]:
                    continue
                member = &members[min(block, column_blocks[j]), 0]
                member[0] = indices[k] if member[0] in (NONE, indices[k]) else SEVERAL
                member[1] = j if member[1] in (NONE, j) else SEVERAL
                if abs(block - column_blocks[j]) > 1:
                    member[0] = member[1] = SEVERAL
    return np.asarray(members).T


def order_by_block(const int[::1] blocks, const int[::1] links, bint links_lead):
    """The order of the rows or columns, its inverse, and where each block starts in it.

    `links[k]`, unless negative, is put between blocks k and k + 1: first in the later if `links_lead`, else last in
    the earlier. There are as many `links` as blocks, and the last is negative.
    """
    cdef int k, block, size = len(blocks), count = len(links), link
    cdef int[::1] order = np.empty(size, np.int32), places = np.array(blocks, np.int32)
    cdef int[::1] starts = np.zeros(count + 1, np.int32), ends = np.empty(count, np.int32)
    with nogil:
        for block in range(count):
            if links[block] >= 0:
                places[links[block]] = -1
                starts[block + 1 + links_lead] += 1
        for k in range(size):
            if places[k] >= 0:
                starts[places[k] + 1] += 1
        for block in range(count):
            starts[block + 1] += starts[block]
            ends[block] = starts[block] + (links_lead and block > 0 and links[block - 1] >= 0)
        for k in range(size):
            block = places[k]
            if block >= 0:
                places[k] = ends[block]
                ends[block] += 1
        for block in range(count):
            link = links[block]
            if link >= 0:
                places[link] = ends[block]
        for k in range(size):
            prefetch(&order[places[min(k + AHEAD, size - 1)]])
            order[places[k]] = k
    return np.asarray(order), np.asarray(places), np.asarray(starts)


def gather_columns(
    const int[::1] indptr, const int[::1] indices, const double[::1] data, const int[::1] order,
    const int[::1] row_places,
):
    """The three arrays of a matrix by columns, with the columns in `order` and the rows renumbered."""
    cdef int j, k, size = 0, columns = len(order), entries = len(data)
    cdef int[::1] new_indptr = np.zeros(columns + 1, np.int32), new_indices = np.empty(entries, np.int32)
    cdef double[::1] new_data = np.empty(entries)
    with nogil:
        for j in range(columns if entries else 0):
            prefetch(&indptr[order[min(j + 2 * AHEAD, columns - 1)]])
            k = min(indptr[order[min(j + AHEAD, columns - 1)]], entries - 1)
            prefetch(&indices[k])
            prefetch(&data[k])
            for k in range(indptr[order[j]], indptr[order[j] + 1]):
                new_indices[size], new_data[size] = indices[k], data[k]
                size += 1
            new_indptr[j + 1] = size
        for k in range(entries):
            prefetch(&row_places[new_indices[min(k + 2 * AHEAD, entries - 1)]])
            new_indices[k] = row_places[new_indices[k]]
    return np.asarray(new_indptr), np.asarray(new_indices), np.asarray(new_data)
