# An equation eliminates a column whose bounds are needless: x_j = (b - sum of a_k x_k) / a_j everywhere else.

cdef enum:
    MOST_UPDATES = 64  # entries changed or added by one substitution; more hardly ever fit without fill

# An entry that nearly cancels is mostly rounding, and a later rule might divide by it.
cdef double NEAR_CANCELLATION = 1e-6
# A penalty far above a column's own cost would drown that cost in rounding, and the duals with it.
cdef double MOST_COST_GROWTH = 1e6

cdef struct Substitution:  # followed by the row's other terms, and then the column's
    double coefficient, right_side
    double bound[2]
    int row, column, row_terms, column_terms


cdef inline bint is_substitutable(Problem* p, Line* column, Entry* pivot) noexcept nogil:
    """Whether the column is implied free and in a short equation. The pivot is in the shortest that is stable."""
    if not 2 <= column.count <= SHORT or has(p, column, QUADRATIC):
        return False
    cdef int e, shortest = MOST_UPDATES // (column.count - 1) + 2
    cdef const Line* row
    cdef bint needs_no_bounds = False
    pivot.row = -1
    for e in live(p, column)[:column.count]:
        row = &p.rows[p.entries[e].row]
        if is_fixed(row) and row.count < shortest:
            needs_no_bounds = needs_no_bounds or is_implied_free(p, column)
            if not needs_no_bounds:
                return False
            if is_stable(p, p.entries[e]):
                pivot[0], shortest = p.entries[e], row.count
    return pivot.row >= 0


cdef int would_be_substituted(Problem* p, Line* column, const void* unused) noexcept nogil:
    """For a sample, not a screening. It counts the fill, but for long lines, and leaves the other checks out."""
    cdef Entry pivot
    if not is_substitutable(p, column, &pivot):
        return False
    cdef Line* row = &p.rows[pivot.row]
    cdef int e, f, i, j, spare = row.count + column.count - 1
    for e in live(p, column)[:column.count]:
        for f in live(p, row)[:row.count]:
            i, j = p.entries[e].row, p.entries[f].column
            spare -= shorter_line(p, i, j).count <= SHORT and find_in_line(p, i, j) == ABSENT
    return spare >= 0


cdef inline int reduce_by_substitution(Problem* p, Line* column) except -1 nogil:
    cdef Entry pivot
    if is_substitutable(p, column, &pivot) and may_substitute(p, pivot):
        substitute(p, pivot)
    return 0


cdef inline bint is_stable(Problem* p, Entry pivot) noexcept nogil:
    cdef const Line* row = &p.rows[pivot.row]
    if is_waiting(p, pivot.row):
        return False
    cdef double largest = largest_entry(p, row) if row.count <= SHORT else stored_activity(p, pivot.row).largest
    return p.column_data[pivot.column].amplification * largest <= AMPLIFICATION * fabs(pivot.value)


cdef int may_substitute(Problem* p, Entry pivot) except -1 nogil:
    """Whether the partition allows the new entries, they are no more than those that go, and none is tiny."""
    cdef Line* row = &p.rows[pivot.row]
    cdef Line* column = &p.columns[pivot.column]
    cdef Py_ssize_t spare = <Py_ssize_t>row.count + column.count - 1
    cdef const int* sources = live(p, row)
    cdef Entry target, source
    cdef double change
    cdef int e, f, present
    if p.entry_count + spare > p.most_entries or spreads_penalty(p, pivot):
        return False
    for e in live(p, column)[:column.count]:
        target = p.entries[e]
        if target.row == pivot.row:
            continue
        for f in sources[:row.count]:
            source = p.entries[f]
            if source.column == pivot.column:
                continue
            present, change = find(p, target.row, source.column), -target.value * source.value / pivot.value
            if present == ABSENT:
                spare -= 1
                if spare < 0 or fabs(change) * AMPLIFICATION < p.smallest:
                    return False
                if p.parts == NULL:
                    await_partition(p)
                if not may_fill(p, target.row, source.column, pivot):
                    return False
            elif DROP_TOLERANCE < fabs((p.entries[present].value + change) / change) < NEAR_CANCELLATION:
                return False
    return True


cdef inline bint drowns(double amount, double cost) noexcept nogil:
    return fabs(amount) > MOST_COST_GROWTH * max(fabs(cost), 1.0)


cdef inline bint spreads_penalty(Problem* p, Entry pivot) noexcept nogil:
    cdef double price = fabs(p.column_data[pivot.column].cost / pivot.value)
    cdef const Entry* entry
    cdef int e
    if price == 0:
        return False
    for e in live(p, &p.rows[pivot.row])[:p.rows[pivot.row].count]:
        entry = &p.entries[e]
        if drowns(price * entry.value, p.column_data[entry.column].cost):
            return True
    return False


cdef inline bint may_fill(const Problem* p, int i, int j, Entry pivot) noexcept nogil:
    cdef int row_part = p.row_parts[i], column_part = p.column_parts[j]
    if not p.single_links:
        return row_part == column_part or may_meet(p.parts, row_part, column_part)
    # One column may take the place of another of its block, as the link if need be.
    return row_part == column_part or (p.rows[pivot.row].count == 2 and column_part == p.column_parts[pivot.column])


cdef int substitute(Problem* p, Entry pivot) except -1 nogil:
    cdef Line* row = &p.rows[pivot.row]
    cdef Line* column = &p.columns[pivot.column]
    cdef Substitution* step = <Substitution*>push(
        p.steps, postsolve_substitution, sizeof(Substitution), <size_t>row.count + column.count - 2
    )
    cdef Term* sources = <Term*>(step + 1)
    cdef double ratio, cost = p.column_data[pivot.column].cost
    cdef ColumnData* heir
    cdef int k, e
    step.row, step.column, step.coefficient, step.bound = pivot.row, pivot.column, pivot.value, column.bound
    step.right_side = row.bound[LOWER]
    step.row_terms = copy_terms(p, row, pivot.column, sources)
    step.column_terms = copy_terms(p, column, pivot.row, sources + step.row_terms)
    set_flags(p, column, QUEUED)  # which keeps it out of the queue
    remove(p, row)
    p.offset += cost * step.right_side / pivot.value
    for k in range(step.row_terms):
        ratio, heir = -sources[k].value / pivot.value, &p.column_data[sources[k].index]
        inherit_amplification(p, sources[k].index, pivot.column, ratio)
        add_cost(&heir.cost, &heir.cost_size, cost * ratio)
    for e in live(p, column)[:column.count]:
        substitute_in_row(p, step, e)
    mark_removed(p, column)
    return 0


cdef inline int substitute_in_row(Problem* p, const Substitution* step, int e) except -1 nogil:
    """Entry e of the eliminated column becomes its row's first new entry, or else is deleted."""
    cdef const Term* sources = <const Term*>(step + 1)
    cdef Entry target = p.entries[e]
    cdef double amount
    cdef int k, present
    shift_row(p, target.row, target.value * (step.right_side / step.coefficient))
    for k in range(step.row_terms):
        amount = target.value * (-sources[k].value / step.coefficient)
        present = find(p, target.row, sources[k].index)
        if present != ABSENT:
            add_to_entry(p, &p.entries[present], amount)
        elif p.entries[e].column == step.column:
            put_in_column(p, e, sources[k].index, amount)
        else:
            add_entry(p, target.row, sources[k].index, amount)
    if p.entries[e].column == step.column:
        p.entries[e].row = DELETED
        p.rows[target.row].count -= 1
    touch(p, &p.rows[target.row])
    return 0


cdef void postsolve_substitution(const void* record, Solution* s) noexcept nogil:
    """The equation gives the column's value, and the column's zero reduced cost gives the equation's multiplier."""
    cdef const Substitution* step = <const Substitution*>record
    cdef const Term* terms = <const Term*>(step + 1)
    cdef double bound[2]
    cdef double size, rest = remainder(step.right_side * s.bound_weight, terms, step.row_terms, s.x, &size)
    weigh_bounds(s, step.bound, bound)
    s.x[step.column] = snapped(rest / step.coefficient, size / fabs(step.coefficient), bound)
    rest = remainder(s.costs[step.column] * s.cost_weight, terms + step.row_terms, step.column_terms, s.y, &size)
    s.y[step.row], s.z[step.column] = rest / step.coefficient, 0
    s.row_state[step.row], s.column_state[step.column] = state_at(side_of(s.y[step.row])), BASIC
