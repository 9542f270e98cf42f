# Markowitz's rule on what the singletons leave. Values are held by row, and `pattern` has the rows of each column.
# The threshold is taken along the row, so that a column which is carried on gains only small multiples of others.
#
# No pivot may cost as much as a border row or column is long. So a row that has been pivoted on stays in `pattern`
# until its column is next read, `column_left` counts the others, and long rows are kept apart: long_rows.pxi.

cdef enum:
    SEARCH_LIMIT = 4  # rows and columns; a longer search finds little better (Zlatev)
    FILL_ROOM = 4  # spare entries in each column's pattern
    PIVOT_WORK = 60  # operations, mostly of the search
    PIVOT_ENTRY_WORK = 12  # for each entry of its row and column, whose own lists and buckets change


cdef struct Choice:
    int row
    int column
    double cost
    double size


@cython.final
cdef class Buckets:
    """Items in doubly linked lists by count. The `previous` of a list's head is -2 - count; of a loose item, -1."""

    def __dealloc__(self):
        free(self.first)


cdef int empty_buckets(Buckets buckets, int items, int largest) except -1 nogil:
    cdef size_t size = largest + 1 + 2 * <size_t> items
    resize(&buckets.first, size, sizeof(int))
    memset(buckets.first, -1, size * sizeof(int))
    buckets.following = buckets.first + largest + 1
    buckets.previous = buckets.following + items
    buckets.largest = largest
    return 0


cdef inline void refile(Buckets buckets, int item, int count) noexcept nogil:
    """Moves an item to the list for a count; with 0, out of every list."""
    cdef int before = buckets.previous[item], after = buckets.following[item]
    if before != -1:
        if before >= 0:
            buckets.following[before] = after
        else:
            buckets.first[-2 - before] = after
        if after >= 0:
            buckets.previous[after] = before
    buckets.previous[item] = -1
    if count:
        count = min(count, buckets.largest)
        after = buckets.first[count]
        buckets.first[count] = item
        buckets.previous[item] = -2 - count
        buckets.following[item] = after
        if after >= 0:
            buckets.previous[after] = item


cdef inline void refile_row(Elimination e, int row) noexcept nogil:
    refile(e.row_buckets, row, e.rows.span[row].count if e.row_largest[row] >= e.least_pivot else 0)


cdef inline void refile_column(Elimination e, int column) noexcept nogil:
    cdef int count = e.column_left[column]
    refile(e.column_buckets, column, count + e.weight[column] if count else 0)


cdef inline void purge_column(Elimination e, int column) noexcept nogil:
    cdef int at
    if e.pattern.span[column].count > e.column_left[column]:
        for at in reversed(range(e.pattern.span[column].start, end_of(e.pattern, column))):
            if e.row_order[e.pattern.index[at]] >= 0:
                take(e.pattern, column, at)


cdef inline int enter_row(Elimination e, int row) except -1 nogil:
    cdef int at
    for at in range(e.rows.span[row].start, end_of(e.rows, row)):
        append(e.pattern, e.rows.index[at], row, 0)
        e.column_left[e.rows.index[at]] += 1
    e.row_largest[row] = largest_entry(e.rows, row)
    refile_row(e, row)
    return 0


cdef void refile_columns(Elimination e) noexcept nogil:
    cdef int j
    for j in range(e.column_count):
        if e.column_order[j] < 0:
            refile_column(e, j)


cdef int load_nucleus(Elimination e, bint forced) except -1 nogil:
    cdef int i, j, at, largest = max(e.row_count, e.column_count) - e.rank
    empty_buckets(e.row_buckets, e.row_count, largest)
    empty_buckets(e.column_buckets, e.column_count, largest)
    add_lists(e.pattern, 0, e.column_count)
    for j in range(e.column_count):
        e.pivot_row[j], e.seen[j] = 0, -1
        if e.column_order[j] < 0:
            open_list(e.pattern, j, e.column_left[j] + FILL_ROOM)
            e.column_left[j] = 0
    for i in range(e.row_count):
        for at in reversed(range(e.rows.span[i].start, end_of(e.rows, i) if e.row_order[i] < 0 else 0)):
            if e.column_order[e.rows.index[at]] >= 0:
                take(e.rows, i, at)
    e.long_rows.count = 0
    if not forced:
        e.long_rows.take_from(e.rows, e.row_order, e.row_count, e.column_count, largest)
    for i in range(e.row_count):
        if e.row_order[i] < 0:
            enter_row(e, i)
    refile_columns(e)
    return 0


cdef int eliminate_nucleus(Elimination e, bint forced) except -1 nogil:
    cdef int j, k
    load_nucleus(e, forced)
    for j in range(e.column_count if forced else 0):
        if e.forced_row[j] >= 0:
            pivot_on(e, e.forced_row[j], j)
    pivot_while_possible(e)
    if e.long_rows.count:
        for k in range(e.long_rows.count):
            e.long_rows.give_back(k, e.rows, e.column_order, e.column_count)
            enter_row(e, e.long_rows.row[k])
        e.long_rows.count = 0
        refile_columns(e)
        pivot_while_possible(e)
    return 0


cdef int pivot_while_possible(Elimination e) except -1 nogil:
    cdef Choice choice
    while e.rank + e.long_rows.count < e.row_count:
        choice = choose_pivot(e)
        if choice.row < 0:
            break
        pivot_on(e, choice.row, choice.column)
    return 0


cdef inline void consider(Elimination e, int row, int column, int at, Choice* best) noexcept nogil:
    """`at` is the entry's place in the pool of rows, or -1 if it must be looked up."""
    cdef int others = e.column_left[column] - 1 + e.weight[column]
    cdef double cost = (e.rows.span[row].count - 1.0) * others, size
    if cost > best.cost:
        return
    size = fabs(e.rows.value[at if at >= 0 else find(e.rows, row, column)])
    if size < e.least_pivot:
        return
    size /= e.row_largest[row]
    cdef bint is_alone = others == 0 and not e.long_rows.meets(column)
    if (size >= e.threshold or is_alone) and (cost < best.cost or size > best.size):
        best[0] = Choice(row, column, cost, size)


cdef Choice choose_pivot(Elimination e) noexcept nogil:
    """A column with no pivot that will do is left out of the search until it changes. Its rows still offer it."""
    cdef Choice best = Choice(-1, -1, INFINITY, 0)
    cdef int count, item, following, at, searched = 0
    for count in range(1, e.row_buckets.largest + 1):
        item = e.column_buckets.first[count]
        while item >= 0:
            purge_column(e, item)
            for at in range(e.pattern.span[item].start, end_of(e.pattern, item)):
                consider(e, e.pattern.index[at], item, -1, &best)
            searched += 1
            if best.row >= 0 and (searched >= SEARCH_LIMIT or best.cost <= (count - 1.0) * (count - 1)):
                return best
            following = e.column_buckets.following[item]
            if best.row < 0:
                refile(e.column_buckets, item, 0)
            item = following
        item = e.row_buckets.first[count]
        while item >= 0:
            for at in range(e.rows.span[item].start, end_of(e.rows, item)):
                consider(e, item, e.rows.index[at], at, &best)
            searched += 1
            if best.row >= 0 and (searched >= SEARCH_LIMIT or best.cost <= (count - 1.0) * count):
                return best
            item = e.row_buckets.following[item]
    return best


cdef int pivot_on(Elimination e, int row, int column) except -1 nogil:
    cdef int at, i, j, k = e.rank
    record_pivot(e, row, column, take(e.rows, row, find(e.rows, row, column)))
    e.column_left[column] -= 1
    purge_column(e, column)
    refile(e.row_buckets, row, 0)
    refile(e.column_buckets, column, 0)
    copy_list(e.upper, k, e.rows, row)
    for at in range(e.upper.span[k].start, end_of(e.upper, k)):
        j = e.upper.index[at]
        e.pivot_row[j], e.seen[j] = e.upper.value[at], -1
        e.weight[j] = max(e.weight[j], e.weight[column])
        e.column_left[j] -= 1
    open_list(e.lower, k, e.pattern.span[column].count + e.long_rows.count)
    e.long_rows.eliminate(column, e.pivots[k], e.upper, e.lower, k)
    for at in range(e.pattern.span[column].start, end_of(e.pattern, column)):
        i = e.pattern.index[at]
        push(e.lower, k, i, take(e.rows, i, find(e.rows, i, column)) / e.pivots[k])
        subtract_pivot_row(e, i, k, e.lower.value[end_of(e.lower, k) - 1])
        refile_row(e, i)
    for at in range(e.upper.span[k].start, end_of(e.upper, k)):
        e.pivot_row[e.upper.index[at]] = 0
        refile_column(e, e.upper.index[at])
    e.work += PIVOT_WORK + PIVOT_ENTRY_WORK * (e.upper.span[k].count + e.lower.span[k].count)
    return 0


cdef inline int subtract_pivot_row(Elimination e, int row, int k, double multiplier) except -1 nogil:
    cdef int at, j
    cdef double value, largest = 0
    cdef int* seen = e.seen
    cdef const double* pivot_row = e.pivot_row
    for at in reversed(range(e.rows.span[row].start, end_of(e.rows, row))):
        j = e.rows.index[at]
        seen[j] = row
        value = e.rows.value[at] - multiplier * pivot_row[j]
        e.rows.value[at] = value
        largest = max(largest, fabs(value))
        if fabs(value) <= DROP_TOLERANCE:
            take(e.rows, row, at)
            take(e.pattern, j, find(e.pattern, j, row))
            e.column_left[j] -= 1
    for at in range(e.upper.span[k].start, end_of(e.upper, k)):
        j = e.upper.index[at]
        if seen[j] != row:
            value = -multiplier * e.upper.value[at]
            largest = max(largest, fabs(value))
            append(e.rows, row, j, value)
            append(e.pattern, j, row, 0)
            e.column_left[j] += 1
    e.row_largest[row] = largest
    e.work += 2 * e.rows.span[row].count + e.upper.span[k].count
    return 0
