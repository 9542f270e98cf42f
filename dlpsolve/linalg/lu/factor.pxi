# The factorisation. Most of a basis is triangular, and that part is only ordered and copied.

cdef enum:
    ROW_WORK = 12  # of ordering and storing one row, in entries of a solve
    ENTRY_WORK = 5  # of one entry, which is read twice to order it, stored, counted and transposed


cdef inline void take_slot(SparseLU f, int row, int position, int slot) noexcept nogil:
    f.row_slot[row] = f.position_slot[position] = slot
    f.slot_row[slot], f.slot_position[slot] = row, position


cdef void order_logicals(SparseLU f, const int* basis, int count) noexcept nogil:
    """In the order of their rows, which keeps the slots of a stage together."""
    cdef int i, p, first_logical = f.variables - f.rows
    memset(f.row_slot, -1, f.rows * sizeof(int))
    memset(f.position_slot, -1, count * sizeof(int))
    for p in range(count):
        if basis[p] >= first_logical:
            f.row_slot[basis[p] - first_logical] = p
    f.logicals = 0
    for i in range(f.rows):
        if f.row_slot[i] >= 0:
            take_slot(f, i, f.row_slot[i], f.logicals)
            f.logicals += 1


cdef void list_open_rows(SparseLU f, const int* basis, int count) noexcept nogil:
    """The positions that meet each row with no pivot yet, and for each position the number of such rows."""
    cdef const int* rows = f.column_rows
    cdef const int* row_slot = f.row_slot
    cdef int* start = f.row_start
    cdef long i, p, at, left, is_open
    memset(start, 0, (f.rows + 2) * sizeof(int))
    for p in range(count):
        left = 0
        if f.position_slot[p] < 0:
            for at in range(f.column_start[basis[p]], f.column_start[basis[p] + 1]):
                is_open = row_slot[rows[at]] < 0
                start[rows[at] + 2] += is_open
                left += is_open
        f.column_left[p] = left
    for i in range(f.rows):
        start[i + 2] += start[i + 1]
    for p in range(count):
        if f.column_left[p]:
            for at in range(f.column_start[basis[p]], f.column_start[basis[p] + 1]):
                i = rows[at]
                if row_slot[i] < 0:
                    f.row_positions[start[i + 1]] = p
                    start[i + 1] += 1


cdef void order_column_singletons(SparseLU f, const int* basis, int count) noexcept nogil:
    """Depth first, so that slots which meet in a solve lie close in memory."""
    cdef int* left = f.column_left
    cdef int* stack = f.stack
    cdef long first, p, at, row, depth, slot = f.logicals
    list_open_rows(f, basis, count)
    for first in range(count):
        stack[0], depth = first, left[first] == 1
        while depth:
            depth -= 1
            p = stack[depth]
            if left[p] != 1:
                continue
            at = f.column_start[basis[p]]
            while f.row_slot[f.column_rows[at]] >= 0:
                at += 1
            if fabs(f.column_values[at]) < f.elimination.least_pivot:
                continue
            row = f.column_rows[at]
            take_slot(f, row, p, slot)
            slot += 1
            for at in range(f.row_start[row], f.row_start[row + 1]):
                p = f.row_positions[at]
                left[p] -= 1
                stack[depth] = p
                depth += left[p] == 1
    f.nucleus = slot


cdef int eliminate_nucleus(SparseLU f, const int* basis, int count) except -1 nogil:
    """Leaves the nucleus's positions in `stack`, and each of its rows' numbers there in `row_start`."""
    cdef int i, j, p, at, rows = 0, columns = 0
    for i in range(f.rows):
        f.row_start[i] = rows if f.row_slot[i] < 0 else -1
        rows += f.row_slot[i] < 0
    for p in range(count):
        f.stack[columns] = p
        columns += f.position_slot[p] < 0
    f.elimination.work = 0
    begin_matrix(f.elimination, rows, columns)
    for j in range(columns):
        p = f.stack[j]
        f.elimination.weight[j] = 0
        open_list(f.elimination.columns, j, f.column_left[p])
        for at in range(f.column_start[basis[p]], f.column_start[basis[p] + 1]):
            if f.row_start[f.column_rows[at]] >= 0:
                push(f.elimination.columns, j, f.row_start[f.column_rows[at]], f.column_values[at])
    eliminate(f.elimination, False)
    f.work += f.elimination.work + ROW_WORK * <long> f.rows
    f.rejected_count = f.uncovered_count = 0
    for j in range(columns):
        if f.elimination.column_order[j] < 0:
            f.rejected[f.rejected_count] = f.stack[j]
            f.rejected_count += 1
        else:
            f.position_slot[f.stack[j]] = f.nucleus + f.elimination.column_order[j]
            f.slot_position[f.position_slot[f.stack[j]]] = f.stack[j]
    for i in range(f.rows):
        if f.row_start[i] >= 0 and f.elimination.row_order[f.row_start[i]] < 0:
            f.uncovered[f.uncovered_count] = i
            f.uncovered_count += 1
        elif f.row_start[i] >= 0:
            f.row_slot[i] = f.nucleus + f.elimination.row_order[f.row_start[i]]
            f.slot_row[f.row_slot[i]] = i
    return 0


cdef int store_factors(SparseLU f, const int* basis) except -1 nogil:
    store_lower(f, f.elimination)
    store_upper(f, f.elimination, basis)
    f.lower_rows.transpose(f.lower, f.nucleus, f.rows)
    f.upper_rows.transpose(f.upper, 0, f.rows)
    f.lower.forget_empty_lines(f.nucleus, f.rows)
    f.lower_rows.forget_empty_lines(f.nucleus, f.rows)
    f.etas.clear()
    f.eta_rows.clear()
    f.slots = f.rows
    f.work += ENTRY_WORK * (f.lower.used + f.upper.used)
    return 0


cdef int store_lower(SparseLU f, Elimination e) except -1 nogil:
    cdef int k, at
    f.lower.clear()
    for k in range(e.rank):
        f.lower.open(f.nucleus + k, e.lower.span[k].count)
        for at in range(e.lower.span[k].start, end_of(e.lower, k)):
            f.lower.push(f.nucleus + k, f.nucleus + e.row_order[e.lower.index[at]], e.lower.value[at])
    return 0


cdef int store_upper(SparseLU f, Elimination e, const int* basis) except -1 nogil:
    """A column keeps its own entries in the rows before the nucleus, and takes the rest from the elimination."""
    cdef long k, at, slot, other, variable, room
    cdef int* eliminated = f.column_left  # for each column of the nucleus, its entries in U there
    memset(eliminated, 0, e.rank * sizeof(int))
    for k in range(e.rank):
        for at in range(e.upper.span[k].start, end_of(e.upper, k)):
            eliminated[e.column_order[e.upper.index[at]]] += 1
    f.upper.clear()
    for slot in range(f.logicals):
        f.upper.open(slot, 0)
        f.upper.lines[slot].inverse_pivot = -1
    for slot in range(f.logicals, f.rows):
        variable = basis[f.slot_position[slot]]
        room = eliminated[slot - f.nucleus] if slot >= f.nucleus else 0
        f.upper.open(slot, room + f.column_start[variable + 1] - f.column_start[variable])
        for at in range(f.column_start[variable], f.column_start[variable + 1]):
            other = f.row_slot[f.column_rows[at]]
            if other < min(slot, f.nucleus):
                f.upper.push(slot, other, f.column_values[at])
            elif other == slot:
                f.upper.lines[slot].inverse_pivot = 1 / f.column_values[at]
        f.upper.room[slot] = room + f.upper.lines[slot].count
        f.upper.used = f.upper.lines[slot].start + f.upper.room[slot]
    for k in range(e.rank):
        f.upper.lines[f.nucleus + k].inverse_pivot = 1 / e.pivots[k]
        for at in range(e.upper.span[k].start, end_of(e.upper, k)):
            f.upper.push(f.nucleus + e.column_order[e.upper.index[at]], f.nucleus + k, e.upper.value[at])
    return 0
