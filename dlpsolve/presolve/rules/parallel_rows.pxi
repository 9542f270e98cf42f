# Of two rows that are multiples of each other, one takes the tighter bounds and the other goes.

cdef int merge_rows(Problem* p, int kept, int i, double ratio) except -1 nogil:
    cdef Line* row = &p.rows[kept]
    cdef double bound[2]
    cdef double overlap
    cdef int side
    for side in range(2):
        bound[side] = p.rows[i].bound[facing(side, ratio)] / ratio
        if not finite(bound[side]):
            continue
        overlap = without_dust(inward(side) * (row.bound[1 - side] - bound[side]), fabs(bound[side]))
        if overlap < 0 or too_large(bound[side]):
            return 0
        if overlap == 0:
            bound[side] = row.bound[1 - side]
    cdef Step* step = new_step(p.tape, undo_parallel_rows, i, -1)
    step.partner, step.coefficient = kept, ratio
    tighten(p, row, bound, step)
    for side in range(2):
        if step.tightened[side]:
            p.row_data[kept].shifted[side] = p.row_data[i].shifted[facing(side, ratio)] / fabs(ratio)
    remove(p, &p.rows[i])
    return 0


cdef void undo_parallel_rows(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The multiplier belongs to the row that the active bound came from."""
    cdef int side = release(step, s, &s.row_state[step.partner], s.y[step.partner])
    if side != NO_SIDE:
        s.y[step.row], s.y[step.partner] = s.y[step.partner] / step.coefficient, 0
        s.row_state[step.row] = state_at(facing(side, step.coefficient))
