# The factorisation: one sweep that picks each stage's local basis from its own and its carried columns,
#
#     Dhat(t) = [G B1(t-1), D_B(t)] = [Dhat0(t), Dhat1(t)]
#
# A column that is not picked becomes a null vector of the stage's rows, e - Phi. Its image in the later rows waits
# for the parent stage. A column is known by its position in the list of basic variables; a piece of a border column,
# which is always basic, has a number beyond that list.

cdef enum:
    PIECE_WEIGHT = 64  # a pivot on what moves a border column would send solves through all later stages


@cython.final
cdef class Members:
    """The columns of the stage that is being factored."""

    cdef list arrays
    cdef int* next_own  # chains the basic columns of each stage
    cdef int* sources
    cdef Lists tails

    def __init__(self, int columns):
        self.arrays, self.tails = [], Lists()
        self.next_own, self.sources = integers(self.arrays, columns), integers(self.arrays, columns)


cdef int factor_stages(LocalBases b, const int* basis, int count, bint selecting) except -1 nogil:
    """Lists the positions that depend on others in `rejected`, and the rows left without a pivot in `uncovered`.

    The factors are usable if both are empty. They name only variables and rows of the model when `selecting`.
    """
    cdef int t, k, slot
    b.runs.count = b.slots.demand = 0
    b.slots.count = b.carrying.count = b.rejected_count = b.uncovered_count = b.elimination.work = 0
    for t in range(b.stage_count):
        b.stages[t].first_own = b.stages[t].first_waiting = b.stages[t].first_carried = -1
    for k in reversed(range(count + b.pieces)):
        t = b.home[variable_at(b, basis, count, k)]
        b.members.next_own[k] = b.stages[t].first_own
        b.stages[t].first_own = k
    for t in range(b.stage_count):
        load_stage(b, t, basis, count)
        eliminate(b.elimination, selecting and b.pieces > 0)
        store_stage(b, t, count)
        if is_small(b, &b.stages[t]):
            store_operations(b, &b.stages[t])
        carry_out(b, t)
    if b.rejected_count or b.uncovered_count:
        return 0
    for k in range(b.tails.used):
        slot = b.tails.index[k] = b.row_slot[b.tails.index[k]]
        mark(b.slots.in_tails, slot)
    transpose(b.lower_rows, 0, b.slots.count, b.lower, b.slots.count, 0)
    transpose(b.upper_rows, 0, b.slots.count, b.upper, b.slots.count, 0)
    if b.stage_count > 1:
        transpose(b.tail_rows, 0, b.slots.count, b.tails, b.slots.count, 0)
    for slot in range(b.slots.count):
        if b.slots.position[slot] >= 0:
            b.position_slot[b.slots.position[slot]] = slot
    return 0


cdef inline int variable_at(LocalBases b, const int* basis, int count, int k) noexcept nogil:
    return basis[k] if k < count else b.variables + k - count


cdef int load_stage(LocalBases b, int t, const int* basis, int count) except -1 nogil:
    """`sources` gets each column's number k in the basis, or -1 - w for the waiting column w."""
    cdef int j, k, variable, start, length, columns = list_sources(b, t)
    begin_matrix(b.elimination, b.stages[t].rows, columns)
    add_lists(b.members.tails, 0, columns)
    for j in range(columns):
        k = b.members.sources[j]
        if k < 0:
            start, length = b.carrying.images.span[-1 - k].start, b.carrying.images.span[-1 - k].count
            load_column(b, t, j, b.carrying.images.index + start, b.carrying.images.value + start, length)
            continue
        variable = variable_at(b, basis, count, k)
        start = b.column_start[variable]
        load_column(b, t, j, b.column_rows + start, b.column_values + start, b.column_start[variable + 1] - start)
        if k >= count:
            b.elimination.forced_row[j] = b.row_place[b.rows + k - count]
    return 0


cdef int list_sources(LocalBases b, int t) except -1 nogil:
    cdef int count = 0, k = b.stages[t].first_own
    while k >= 0:
        b.members.sources[count] = k
        count, k = count + 1, b.members.next_own[k]
    k = b.stages[t].first_waiting
    while k >= 0:
        b.members.sources[count] = -1 - k
        count, k = count + 1, b.carrying.waiting[k].following
    return count


cdef int load_column(LocalBases b, int t, int j, const int* rows, const double* values, int count) except -1 nogil:
    cdef int k
    cdef bint is_tied = False
    open_list(b.elimination.columns, j, count)
    for k in range(count):
        is_tied |= rows[k] >= b.rows
        if b.row_stage[rows[k]] == t:
            push(b.elimination.columns, j, b.row_place[rows[k]], values[k])
        else:
            append(b.members.tails, j, rows[k], values[k])
    b.elimination.weight[j] = b.members.tails.span[j].count + is_tied * PIECE_WEIGHT
    b.elimination.forced_row[j] = -1
    return 0


cdef int store_stage(LocalBases b, int t, int count) except -1 nogil:
    """The local basis takes the stage's first slots in pivot order, and the other columns follow."""
    cdef int j, k, unpicked = b.elimination.rank
    cdef int* slots = b.elimination.column_order
    add_slots(b, t, b.elimination.column_count)
    for j in range(b.elimination.column_count):
        if slots[j] < 0:
            slots[j] = unpicked
            unpicked += 1
        slots[j] += b.stages[t].first
        store_member(b, j, slots[j], count)
    for j in range(b.stages[t].rows):
        k = b.rows_by_stage[b.stages[t].first_row + j]
        if b.elimination.row_order[j] < 0:
            b.uncovered[b.uncovered_count] = k
            b.uncovered_count += 1
        else:
            b.row_slot[k] = b.stages[t].first + b.elimination.row_order[j]
            b.slots.row[b.row_slot[k]] = k if k < b.rows else -1
    return store_triangles(b, b.elimination, &b.stages[t])


cdef inline int store_member(LocalBases b, int j, int slot, int count) except -1 nogil:
    cdef int k = b.members.sources[j]
    if b.members.tails.span[j].count:
        copy_list(b.tails, slot, b.members.tails, j)
        mark(b.slots.has_tail, slot)
    if k >= 0:
        b.slots.position[slot] = k if k < count else -1
    else:
        add_carried(b, &b.stages[b.carrying.waiting[-1 - k].source], slot, b.carrying.null_vectors, -1 - k)
    return 0


cdef int add_carried(LocalBases b, Stage* source, int slot, Lists vectors, int k) except -1 nogil:
    """Makes a slot stand for the null vector vectors[k] of the stage `source`."""
    store_vector(b.carried, slot, vectors, k, source, False)
    mark(b.slots.is_carried, slot)
    b.slots.next_carried[slot] = source.first_carried
    source.first_carried = slot
    return 0


cdef int store_triangles(LocalBases b, Elimination e, Stage* stage) except -1 nogil:
    cdef int k, at
    for k in range(e.rank):
        b.slots.inverse_pivot[stage.first + k] = 1 / e.pivots[k]
        open_list(b.lower, stage.first + k, e.lower.span[k].count)
        for at in range(e.lower.span[k].start, end_of(e.lower, k)):
            push(b.lower, stage.first + k, stage.first + e.row_order[e.lower.index[at]], e.lower.value[at])
    for at in range(e.upper.used):
        e.upper.index[at] = e.column_order[e.upper.index[at]]
    return transpose(b.upper, stage.first, stage.free, e.upper, e.rank, stage.first)
