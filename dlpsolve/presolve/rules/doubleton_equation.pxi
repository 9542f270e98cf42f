# In a x + b y = c, the bounds of y move to x. That leaves them needless, and y is substituted.

cdef struct MovedBounds:
    double coefficient  # of the column that stays
    double ratio  # d(column) / d(eliminated)
    int row, column, eliminated
    Tightening tightening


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
    if has(p, column, QUADRATIC) or not (is_stable(p, pivot) and may_substitute(p, pivot)):
        return False
    cdef double ratio = -pivot.value / kept.value, right_side = p.rows[pivot.row].bound[LOWER]
    cdef double bound[2]
    cdef double rest
    cdef int side
    for side in range(2):
        rest = unless_cancelled(right_side - pivot.value * column.bound[side], fabs(right_side))
        bound[facing(side, ratio)] = rest / kept.value
        if finite(rest) and too_large(rest / kept.value):
            return False
    cdef MovedBounds* step = <MovedBounds*>push(p.steps, postsolve_moved_bounds, sizeof(MovedBounds), 0)
    step.row, step.column, step.eliminated = pivot.row, kept.column, pivot.column
    step.coefficient, step.ratio = kept.value, ratio
    step.tightening = tighten(p, &p.columns[kept.column], bound)
    substitute(p, pivot)
    return True


cdef void postsolve_moved_bounds(const void* record, Solution* s) noexcept nogil:
    """The reduced cost of a bound that moved goes back through the equation."""
    cdef const MovedBounds* step = <const MovedBounds*>record
    cdef double reduced_cost = s.z[step.column], change = reduced_cost / step.coefficient
    cdef int side = release(step.tightening, s, &s.column_state[step.column], reduced_cost)
    if side != NO_SIDE:
        s.y[step.row] = unless_cancelled(s.y[step.row] + change, fabs(change))
        s.z[step.column], s.z[step.eliminated] = 0, reduced_cost * step.ratio
        s.column_state[step.eliminated] = state_at(facing(side, step.ratio))
        s.row_state[step.row] = state_at(side_of(s.y[step.row]))
