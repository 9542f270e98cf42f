# A row that another row and the column bounds enforce together is removed, like a redundant row. For any t,
#
#     a'x = t b'x + (a - t b)'x,
#
# where b'x lies within the other row's bounds and the rest within the columns'. The best t cancels an entry. So
# output <= capacity goes where there is also output + reserve <= capacity.

cdef enum:
    MOST_MULTIPLES = 3  # values of t that are tried for a pair of rows. Their entries mostly share one ratio
    MOST_RIVALS = 16  # rows in the column through which the other row is sought
    # For each dominated one, at most. A test costs a hundredth of what an average row costs a method, and the rows
    # that go are among the cheapest.
    ROWS_FOR_EACH = 20

cdef struct RowPair:
    # The columns of either row. The first row's come first.
    int count
    int columns[2 * SHORT]
    double own[2 * SHORT]
    double other[2 * SHORT]


cdef int remove_dominated_rows(Problem* p) except -1 nogil:
    if not is_common(p, p.rows, p.row_count, is_dominated_row, NULL, ROWS_FOR_EACH):
        return 0
    cdef const unsigned char* chosen = screen(p, p.rows, p.row_count, is_dominated_row, NULL)
    cdef Py_ssize_t i
    for i in range(p.row_count):
        if chosen[i] and is_dominated_row(p, &p.rows[i], NULL):  # its rival may have gone since
            remove(p, &p.rows[i])
    return 0


cdef inline const Line* column_of_rivals(const Problem* p, const Line* row) noexcept nogil:
    """The column in which to seek the other row: the shortest, and if possible one that the other row must have.

    It must have each column that no bound keeps from breaking this row.
    """
    cdef const Line* best = NULL
    cdef const Line* column
    cdef int e, rank, best_rank = 2 * MOST_RIVALS + 1, side = LOWER if finite(row.bound[LOWER]) else UPPER
    cdef bint is_needed
    for e in row.slots[:row.used_slots]:
        if p.entries[e].row == DELETED:
            continue
        column = &p.columns[p.entries[e].column]
        is_needed = not finite(column.bound[facing(side, p.entries[e].value)])
        if column.count == 1 and is_needed:
            return NULL
        if 1 < column.count <= MOST_RIVALS:
            rank = column.count + (0 if is_needed else MOST_RIVALS)
            if rank < best_rank:
                best, best_rank = column, rank
    return best


cdef int is_dominated_row(Problem* p, Line* row, const void* unused) noexcept nogil:
    """No line is written to."""
    if not 2 <= row.count <= SHORT or is_fixed(row):
        return False
    cdef const Line* column = column_of_rivals(p, row)
    cdef RowPair pair
    cdef int e, rival, count = 0
    if column == NULL:
        return False
    for e in row.slots[:row.used_slots]:
        if p.entries[e].row != DELETED:
            pair.columns[count], pair.own[count] = p.entries[e].column, p.entries[e].value
            count += 1
    for e in column.slots[:column.used_slots]:
        rival = p.entries[e].row
        if rival != DELETED and &p.rows[rival] != row and p.rows[rival].count <= SHORT:
            if pair_up(p, &pair, count, &p.rows[rival]) and is_enforced(p, &pair, row, &p.rows[rival]):
                return True
    return False


cdef inline bint pair_up(const Problem* p, RowPair* pair, int own_count, const Line* other) noexcept nogil:
    """Returns whether the rows share two columns. One shared column gives no more than an implied bound."""
    cdef int e, k, place = 0, shared = 0
    pair.count = own_count
    for k in range(own_count):
        pair.other[k] = 0
    for e in other.slots[:other.used_slots]:
        if p.entries[e].row == DELETED:
            continue
        for k in range(own_count):  # from the last match on, since like rows list their columns in like order
            place = place + 1 if place + 1 < own_count else 0
            if pair.columns[place] == p.entries[e].column:
                pair.other[place], shared = p.entries[e].value, shared + 1
                break
        else:
            k, pair.count = pair.count, pair.count + 1
            pair.columns[k], pair.own[k], pair.other[k] = p.entries[e].column, 0, p.entries[e].value
    return shared >= 2


cdef inline bint is_enforced(const Problem* p, const RowPair* pair, const Line* row, const Line* other) noexcept nogil:
    cdef double t, last = 0
    cdef int k, tries = 0
    for k in range(row.count):
        if pair.other[k] == 0:
            continue
        t = pair.own[k] / pair.other[k]
        if t == last or not moderate(t):
            continue
        if enforces(p, pair, t, other, row, LOWER) and enforces(p, pair, t, other, row, UPPER):
            return True
        last, tries = t, tries + 1
        if tries == MOST_MULTIPLES:
            break
    return False


cdef inline bint enforces(const Problem* p, const RowPair* pair, double t, const Line* other, const Line* row,
                          int side) noexcept nogil:
    if not finite(row.bound[side]):
        return True
    cdef double extreme = t * other.bound[facing(side, t)], size = fabs(extreme), rest, term
    cdef int k
    for k in range(pair.count):
        if not finite(extreme):
            return False
        rest = pair.own[k] - t * pair.other[k]
        if fabs(rest) > SUM_ERROR * fabs(pair.own[k]):
            term = rest * p.columns[pair.columns[k]].bound[facing(side, rest)]
            extreme += term
            size += fabs(term)
    return finite(extreme) and nonnegative(inward(side) * (extreme - row.bound[side]), size + fabs(row.bound[side]))
