# Solves with the basis and with its transpose. Each sweeps the stages forward and then backward, and finds the
# stages where the vector is not zero from the marks.

cdef double ETA_WASTE = 1.5  # an eta also lengthens the vectors of its stage


cdef inline void apply_eta(LocalBases b, Lists weights, Lists direction, int eta) noexcept nogil:
    cdef long work_before = b.work
    cdef double amount = dot_vector(b, weights, eta)
    if fabs(amount) > DROP_TOLERANCE:
        subtract_vector(b, direction, eta, amount)
    b.wasted_work += ETA_WASTE * (b.work - work_before)


cdef inline bint takes_spikes(LocalBases b, Stage* stage) noexcept nogil:
    return not stage.etas and not is_small(b, stage)


cdef inline int solve_locally(LocalBases b, Stage* stage, bint keep) except -1 nogil:
    cdef int eta
    if suits_run(b, stage):
        run_operations(b, stage)
    else:
        sweep_up(b, stage, b.lower, NULL)
        if keep and takes_spikes(b, stage):
            record(b, stage, b.pivot.spike, 0, False)
        sweep_down(b, stage, b.upper, b.slots.inverse_pivot)
    for eta in range(stage.first, stage.first + stage.etas):
        apply_eta(b, b.eta_rows, b.eta_columns, eta)
    return 0


cdef inline int solve_locally_transposed(LocalBases b, Stage* stage, bint keep) except -1 nogil:
    cdef int eta
    for eta in reversed(range(stage.first, stage.first + stage.etas)):
        apply_eta(b, b.eta_columns, b.eta_rows, eta)
    if suits_run(b, stage):
        run_operations_transposed(b, stage)
    else:
        sweep_up(b, stage, b.upper_rows, b.slots.inverse_pivot)
        if keep and takes_spikes(b, stage):
            record(b, stage, b.pivot.row, 0, False)
        sweep_down(b, stage, b.lower_rows, NULL)
    return 0


cdef int solve_forward(LocalBases b, bint keep) except -1 nogil:
    """Each stage meets its rows from its local basis alone. `keep` saves what an update will need."""
    cdef Stage* stage
    cdef int word = 0, end = words(b.slots.count)
    while word < end:
        if not b.vector.marks[word]:
            word += 1
            continue
        stage = stage_at(b, 64 * word)
        solve_locally(b, stage, keep and stage == &b.stages[b.home[b.pivot.entering]])
        if keep and b.stage_count > 1:
            record(b, stage, b.pivot.forward, 0, False)
        if stage.parent >= 0:
            pass_on(b, stage, b.tails, b.slots.has_tail)
        b.vector.swept += stage.rows
        word = stage.end >> 6
    return 0


cdef inline void pass_on(LocalBases b, Stage* stage, Lists lists, const uint64_t* has_list) noexcept nogil:
    cdef int word, slot
    cdef uint64_t pending
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.vector.marks[word] & has_list[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            if fabs(b.vector.x[slot]) > DROP_TOLERANCE:
                subtract(b, lists, slot, b.vector.x[slot])


cdef void solve_backward(LocalBases b, SparseVector result) noexcept nogil:
    """Each carried column hands its value back to the columns that it stands for. Leaves x zero."""
    cdef int word, slot
    cdef uint64_t pending
    for word in reversed(range(words(b.slots.count))):
        if not b.vector.marks[word]:
            continue
        pending = b.vector.marks[word] & b.slots.is_carried[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            if fabs(b.vector.x[slot]) > DROP_TOLERANCE:
                subtract_vector(b, b.carried, slot, -b.vector.x[slot])
        collect(b, word, b.slots.position, result)


cdef inline void collect(LocalBases b, int word, const int* places, SparseVector result) noexcept nogil:
    """Moves 64 slots of x to their places in the result. Slots with none, and zeros, go to a spare place before it."""
    cdef uint64_t pending = b.vector.marks[word]
    cdef double* x = b.vector.x + 64 * word
    cdef double* values = result.value
    cdef int* listed = result.index
    cdef long slot, place, count = result.count
    b.vector.marks[word] = 0
    while pending:
        slot = lowest_bit(pending)
        pending &= pending - 1
        place = places[64 * word + slot] | -<long> (fabs(x[slot]) <= DROP_TOLERANCE)
        values[place], listed[count], x[slot] = x[slot], place, 0
        count += place >= 0
    result.count = count


cdef void price_carried(LocalBases b) noexcept nogil:
    """The forward half of a transposed solve: each carried column gets the cost of what it stands for."""
    cdef Stage* stage
    cdef int slot, word = 0, end = words(b.slots.count)
    cdef double cost
    while word < end:
        if not b.vector.marks[word]:
            word += 1
            continue
        stage = stage_at(b, 64 * word)
        slot = stage.first_carried
        while slot >= 0:
            cost = dot_vector(b, b.carried, slot)
            if fabs(cost) > DROP_TOLERANCE:
                add_at(b, slot, cost)
            slot = b.slots.next_carried[slot]
        word = stage.end >> 6


cdef int solve_multipliers(LocalBases b, SparseVector result, Stage* kept) except -1 nogil:
    """The backward half. Saves the half-solved vector of the stage `kept`, for an update. Leaves x zero."""
    cdef Stage* stage
    cdef int word = words(b.slots.count) - 1
    while word >= 0:
        if not b.vector.marks[word]:
            word -= 1
            continue
        stage = stage_at(b, 64 * word)
        solve_locally_transposed(b, stage, stage == kept)
        pass_on(b, stage, b.tail_rows, b.slots.in_tails)
        for word in range(stage.first >> 6, words(stage.free)):
            collect(b, word, b.slots.row, result)
        b.vector.swept += stage.rows
        word = (stage.first >> 6) - 1
    return 0


cdef inline long begin_solve(LocalBases b, SparseVector result) noexcept nogil:
    result.clear()
    b.vector.dense, b.vector.swept = result.fill > DENSE_WORK, 1
    return b.work


cdef inline void end_solve(LocalBases b, SparseVector result, long work_before) noexcept nogil:
    """Remembers how full this kind of vector is, and the share of the work that a new factorisation would save."""
    cdef double work = b.work - work_before
    result.fill += 0.1 * (work / b.vector.swept - result.fill)
    b.wasted_work += work * b.added_entries / (b.factor_entries + b.added_entries)
    b.work += words(b.slots.count)
    b.vector.dense = False
