# Solves with the basis and with its transpose. Each sweeps the stages forward and then backward, and finds the
# stages where the vector is not zero from the marks.

cdef inline Stage* stage_at(LocalBases b, int slot) noexcept nogil:
    return &b.stages[b.members[slot].stage]


cdef inline void apply_eta(LocalBases b, Lists weights, Lists direction, int eta) noexcept nogil:
    cdef double amount = dot(weights, eta, b.x)
    b.work += weights.span[eta].count + 2
    if fabs(amount) > TINY:
        subtract(b, direction, eta, amount)


cdef int solve_forward(LocalBases b, bint keep) except -1 nogil:
    """Each stage meets its rows from its local basis alone. `keep` saves what an update will need."""
    cdef Stage* stage
    cdef int eta, word = 0, end = words(b.slots)
    while word < end:
        if not b.marks[word]:
            word += 1
            continue
        stage = stage_at(b, 64 * word)
        sweep_up(b, stage, b.lower, NULL)
        if keep and not stage.etas and stage == &b.stages[b.home[b.entering]]:
            record(b, stage, b.spike, 0, False)
        sweep_down(b, stage, b.upper, b.inverse_pivot)
        for eta in range(stage.first, stage.first + stage.etas):
            apply_eta(b, b.eta_rows, b.eta_columns, eta)
        if keep and b.stage_count > 1:
            record(b, stage, b.forward, 0, False)
        if stage.parent >= 0:
            pass_on_tails(b, stage)
        b.swept += stage.rows
        word = stage.end >> 6
    return 0


cdef inline void pass_on_tails(LocalBases b, Stage* stage) noexcept nogil:
    cdef int word, slot
    cdef uint64_t pending
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.marks[word] & b.has_tail[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            if fabs(b.x[slot]) > TINY:
                subtract(b, b.tails, slot, b.x[slot])


cdef void solve_backward(LocalBases b, SparseVector result) noexcept nogil:
    """Each carried column hands its value back to the columns that it stands for. Leaves x zero."""
    cdef int word, slot, position, count = 0
    cdef uint64_t pending
    cdef double value
    for word in reversed(range(words(b.slots))):
        pending = b.marks[word]
        if not pending:
            continue
        b.marks[word] = 0
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            value, position = b.x[slot], b.members[slot].position
            b.x[slot] = 0
            if fabs(value) <= TINY:
                continue
            if position >= 0:
                result.value[position] = value
                result.index[count] = position
                count += 1
            else:
                subtract(b, b.carried, slot, -value)
    result.count = count


cdef void price_carried(LocalBases b) noexcept nogil:
    """The forward half of a transposed solve: each carried column gets the cost of what it stands for."""
    cdef Stage* stage
    cdef int slot, word = 0, end = words(b.slots)
    cdef double cost
    while word < end:
        if not b.marks[word]:
            word += 1
            continue
        stage = stage_at(b, 64 * word)
        slot = stage.first_carried
        while slot >= 0:
            cost = dot(b.carried, slot, b.x)
            b.work += b.carried.span[slot].count + 2
            if fabs(cost) > TINY:
                add_at(b, slot, cost)
            slot = b.members[slot].next_carried
        word = stage.end >> 6


cdef int solve_multipliers(LocalBases b, SparseVector result, Stage* kept) except -1 nogil:
    """The backward half. Saves the half-solved vector of the stage `kept`, for an update. Leaves x zero."""
    cdef Stage* stage
    cdef int eta, word = words(b.slots) - 1
    while word >= 0:
        if not b.marks[word]:
            word -= 1
            continue
        stage = stage_at(b, 64 * word)
        for eta in reversed(range(stage.first, stage.first + stage.etas)):
            apply_eta(b, b.eta_columns, b.eta_rows, eta)
        sweep_up(b, stage, b.upper_rows, b.inverse_pivot)
        if stage == kept and not stage.etas:
            record(b, stage, b.pivot_row, 0, False)
        sweep_down(b, stage, b.lower_rows, NULL)
        collect_multipliers(b, stage, result)
        b.swept += stage.rows
        word = (stage.first >> 6) - 1
    return 0


cdef inline void collect_multipliers(LocalBases b, Stage* stage, SparseVector result) noexcept nogil:
    cdef int word, slot, row
    cdef uint64_t pending
    cdef double value
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.marks[word]
        b.marks[word] = 0
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            value, row = b.x[slot], b.members[slot].row
            b.x[slot] = 0
            if value == 0:
                continue
            if row >= 0:
                result.value[row] = value
                result.index[result.count] = row
                result.count += 1
            if b.stage_count > 1:
                subtract(b, b.tail_rows, slot, value)


cdef inline long begin_solve(LocalBases b, SparseVector result) noexcept nogil:
    result.clear()
    b.dense, b.swept = result.fill > DENSE_WORK, 1
    return b.work


cdef inline void end_solve(LocalBases b, SparseVector result, long work_before) noexcept nogil:
    """Remembers how full this kind of vector is, and the share of the work that a new factorisation would save."""
    cdef double work = b.work - work_before
    result.fill += 0.1 * (work / b.swept - result.fill)
    b.wasted_work += work * b.added_entries / (b.factor_entries + b.added_entries)
    b.work += words(b.slots)
    b.dense = False
