# Of two rows that are multiples of each other, one takes the tighter bounds and the other goes.

cdef struct ParallelRows:
    double ratio
    int row, kept
    Tightening tightening


cdef int merge_rows(Problem* p, int kept, int i, double ratio) except -1 nogil:
    cdef Line* row = &p.rows[kept]
    cdef double bound[2]
    cdef double overlap
    cdef int side
    for side in range(2):
        bound[side] = p.rows[i].bound[facing(side, ratio)] / ratio
        if not finite(bound[side]):
            continue
        overlap = unless_cancelled(inward(side) * (row.bound[1 - side] - bound[side]), fabs(bound[side]))
        if overlap < 0 or too_large(bound[side]):
            return 0
        if overlap == 0:
            bound[side] = row.bound[1 - side]
    cdef ParallelRows* step = <ParallelRows*>push(p.steps, postsolve_parallel_rows, sizeof(ParallelRows), 0)
    step.row, step.kept, step.ratio, step.tightening = i, kept, ratio, tighten(p, row, bound)
    for side in range(2):
        if step.tightening.moved[side]:
            p.row_data[kept].shifted[side] = magnitude(p.row_data[i].shifted[facing(side, ratio)] / fabs(ratio))
    remove(p, &p.rows[i])
    return 0


cdef void postsolve_parallel_rows(const void* record, Solution* s) noexcept nogil:
    """The multiplier belongs to the row that the active bound came from."""
    cdef const ParallelRows* step = <const ParallelRows*>record
    cdef int side = release(step.tightening, s, &s.row_state[step.kept], s.y[step.kept])
    if side != NO_SIDE:
        s.y[step.row], s.y[step.kept] = s.y[step.kept] / step.ratio, 0
        s.row_state[step.row] = state_at(facing(side, step.ratio))
