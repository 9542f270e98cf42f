# An equation eliminates a column whose bounds are needless: x_j = (b - sum of a_k x_k) / a_j everywhere else.

cdef enum:
    MOST_UPDATES = 64  # entries changed or added by one substitution

# An entry that nearly cancels is mostly rounding, and a later rule might divide by it.
cdef double NEAR_CANCELLATION = 1e-6
# A penalty far above a column's own cost would drown that cost in rounding, and the duals with it.
cdef double MOST_COST_GROWTH = 1e6


cdef int substitute_columns(Problem* p) except -1 nogil:
    cdef Line* column
    cdef Entry pivot
    cdef int j
    for j in range(p.column_count):
        column = &p.columns[j]
        if 2 <= column.count <= SHORT and not column.curved and shortest_equation(p, column, &pivot):
            if is_implied_free(p, column) and may_substitute(p, pivot):
                substitute(p, pivot)
    return 0


cdef bint shortest_equation(Problem* p, Line* column, Entry* pivot) noexcept nogil:
    cdef int e, shortest = MOST_UPDATES // (column.count - 1) + 2
    cdef const Line* row
    pivot.row = -1
    for e in live(p, column)[:column.count]:
        row = &p.rows[p.entries[e].row]
        if is_fixed(row) and row.count < shortest and is_stable(p, p.entries[e]):
            pivot[0], shortest = p.entries[e], row.count
    return pivot.row >= 0


cdef inline bint is_stable(Problem* p, Entry pivot) noexcept nogil:
    return is_measured(p, pivot.row) and (
        p.column_data[pivot.column].amplification * p.row_data[pivot.row].activity.largest
        <= AMPLIFICATION * fabs(pivot.value)
    )


cdef bint may_substitute(Problem* p, Entry pivot) except -1 nogil:
    """Whether the partition allows the new entries, they are no more than those that go, and none is tiny."""
    cdef Line* row = &p.rows[pivot.row]
    cdef Line* column = &p.columns[pivot.column]
    cdef int e, f, spare = row.count + column.count - 1
    cdef const Entry* present
    cdef Entry target, source
    cdef double change
    if spreads_penalty(p, pivot):
        return False
    for e in live(p, column)[:column.count]:
        for f in live(p, row)[:row.count]:
            target, source = p.entries[e], p.entries[f]
            if target.row == pivot.row or source.column == pivot.column:
                continue
            present, change = find(p, target.row, source.column), -target.value * source.value / pivot.value
            if present == NULL:
                spare -= 1
                if spare < 0 or fabs(change) * AMPLIFICATION < p.smallest:
                    return False
                if not may_fill(p, target.row, source.column, pivot):
                    return False
            elif DUST < fabs((present.value + change) / change) < NEAR_CANCELLATION:
                return False
    return True


cdef inline bint spreads_penalty(Problem* p, Entry pivot) noexcept nogil:
    cdef double price = fabs(p.column_data[pivot.column].cost / pivot.value)
    cdef const Entry* entry
    cdef int e
    for e in live(p, &p.rows[pivot.row])[:p.rows[pivot.row].count]:
        entry = &p.entries[e]
        if price * fabs(entry.value) > MOST_COST_GROWTH * max(fabs(p.column_data[entry.column].cost), 1.0):
            return True
    return False


cdef inline bint may_fill(const Problem* p, int i, int j, Entry pivot) noexcept nogil:
    cdef int row_part = p.rows[i].part, column_part = p.columns[j].part
    if not p.single_links:
        return may_meet(p.parts, row_part, column_part)
    # One column may take the place of another of its block, as the link if need be.
    return row_part == column_part or (p.rows[pivot.row].count == 2 and column_part == p.columns[pivot.column].part)


cdef int substitute(Problem* p, Entry pivot) except -1 nogil:
    cdef Step* step = new_step(p.tape, undo_substitution, pivot.row, pivot.column)
    cdef double cost = p.column_data[pivot.column].cost, right_side = p.rows[pivot.row].bound[LOWER]
    step.coefficient, step.cost, step.value = pivot.value, cost, right_side
    step.bound = p.columns[pivot.column].bound
    step.row_terms = record(p, &p.rows[pivot.row], pivot.column)
    step.column_terms = record(p, &p.columns[pivot.column], pivot.row)
    remove(p, &p.rows[pivot.row])
    remove(p, &p.columns[pivot.column])

    cdef const Term* sources = p.tape.terms + step.first_term
    cdef const Term* targets = sources + step.row_terms
    cdef double ratio
    cdef int k, t
    p.offset += cost * right_side / pivot.value
    for t in range(step.column_terms):
        shift_row(p, targets[t].index, targets[t].value * (right_side / pivot.value))
    for k in range(step.row_terms):
        ratio = -sources[k].value / pivot.value
        inherit_amplification(p, sources[k].index, pivot.column, ratio)
        add_cost(p, sources[k].index, cost * ratio)
        for t in range(step.column_terms):
            add_to_entry(p, targets[t].index, sources[k].index, targets[t].value * ratio)
    return 0


cdef void undo_substitution(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The equation gives the column's value, and the column's zero reduced cost gives the equation's multiplier."""
    cdef double bound[2]
    cdef double size, rest = remainder(step.value * s.bound_weight, terms, step.row_terms, s.x, &size)
    weigh_bounds(s, step.bound, bound)
    s.x[step.column] = snapped(rest / step.coefficient, size / fabs(step.coefficient), bound)
    rest = remainder(step.cost * s.cost_weight, terms + step.row_terms, step.column_terms, s.y, &size)
    s.y[step.row], s.z[step.column] = rest / step.coefficient, 0
    s.row_state[step.row], s.column_state[step.column] = state_at(side_of(s.y[step.row])), BASIC
