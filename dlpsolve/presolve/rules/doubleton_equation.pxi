# In a x + b y = c, the bounds of y move to x. That leaves them needless, and y is substituted.

cdef int reduce_doubleton_equation(Problem* p, int i) except -1 nogil:
    cdef const int* slots = live(p, &p.rows[i])
    cdef Entry shorter = p.entries[slots[0]], longer = p.entries[slots[1]]
    if p.columns[shorter.column].count > p.columns[longer.column].count:
        shorter, longer = longer, shorter
    if not moderate(shorter.value / longer.value):
        return 0
    if not eliminate(p, shorter, longer) and p.columns[longer.column].count <= SHORT:
        eliminate(p, longer, shorter)
    return 0


cdef int eliminate(Problem* p, Entry pivot, Entry kept) except -1 nogil:
    cdef const Line* column = &p.columns[pivot.column]
    if column.curved or not (is_stable(p, pivot) and may_substitute(p, pivot)):
        return False
    cdef double ratio = -pivot.value / kept.value, right_side = p.rows[pivot.row].bound[LOWER]
    cdef double bound[2]
    cdef double rest
    cdef int side
    for side in range(2):
        rest = without_dust(right_side - pivot.value * column.bound[side], fabs(right_side))
        bound[facing(side, ratio)] = rest / kept.value
        if finite(rest) and too_large(rest / kept.value):
            return False
    cdef Step* step = new_step(p.tape, undo_moved_bounds, pivot.row, kept.column)
    step.partner, step.coefficient, step.value = pivot.column, kept.value, ratio
    tighten(p, &p.columns[kept.column], bound, step)
    substitute(p, pivot)
    return True


cdef void undo_moved_bounds(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The reduced cost of a bound that moved goes back through the equation. `value` is d(column) / d(partner)."""
    cdef double reduced_cost = s.z[step.column], change = reduced_cost / step.coefficient
    cdef int side = release(step, s, &s.column_state[step.column], reduced_cost)
    if side != NO_SIDE:
        s.y[step.row] = without_dust(s.y[step.row] + change, fabs(change))
        s.z[step.column], s.z[step.partner] = 0, reduced_cost * step.value
        s.column_state[step.partner] = state_at(facing(side, step.value))
        s.row_state[step.row] = state_at(side_of(s.y[step.row]))
