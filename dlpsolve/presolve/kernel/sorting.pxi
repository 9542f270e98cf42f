# Puts a column's entries in the order of their rows. They come as a few ascending runs.

cdef enum:
    MOST_FOR_INSERTION = 24  # entries; a longer column is merged

cdef struct Entries:
    int* index
    double* value


cdef inline Entries entries_from(Entries entries, Py_ssize_t first) noexcept nogil:
    return Entries(entries.index + first, entries.value + first)


cdef inline void sort_entries(Entries column, Py_ssize_t count, Entries spare) noexcept nogil:
    """`spare` has room for as many entries, and is touched only for a long column that is out of order."""
    cdef Py_ssize_t k, place
    cdef int index
    cdef double value
    if count > MOST_FOR_INSERTION:
        merge_runs(column, count, spare)
        return
    for k in range(1, count):
        if column.index[k - 1] > column.index[k]:
            index, value, place = column.index[k], column.value[k], k
            while place and column.index[place - 1] > index:
                column.index[place], column.value[place] = column.index[place - 1], column.value[place - 1]
                place -= 1
            column.index[place], column.value[place] = index, value


cdef inline Py_ssize_t end_of_run(const int* index, Py_ssize_t first, Py_ssize_t count) noexcept nogil:
    first += 1
    while first < count and index[first - 1] <= index[first]:
        first += 1
    return min(first, count)


cdef void merge_runs(Entries column, Py_ssize_t count, Entries spare) noexcept nogil:
    cdef Entries source = column, target = spare
    cdef Py_ssize_t left, right, middle, last, k, taken
    while end_of_run(source.index, 0, count) < count:
        last = 0
        while last < count:
            left = last
            middle = right = end_of_run(source.index, left, count)
            last = end_of_run(source.index, middle, count)
            for k in range(left, last):
                if right == last or (left < middle and source.index[left] < source.index[right]):
                    taken, left = left, left + 1
                else:
                    taken, right = right, right + 1
                target.index[k], target.value[k] = source.index[taken], source.value[taken]
        source, target = target, source
    if source.index != column.index:
        memcpy(column.index, source.index, count * sizeof(int))
        memcpy(column.value, source.value, count * sizeof(double))
