# The slots of a stage: one for each member, then spare ones for the members and etas that pivots will add.

cdef enum:
    LEAST_SPARE = 64
    MOST_SPARE = 4096


cdef int make_room_for_slots(LocalBases b, int room) except -1 nogil:
    resize(&b.slot_position, room, sizeof(int))
    resize(&b.slot_row, room, sizeof(int))
    resize(&b.next_carried, room, sizeof(int))
    resize(&b.inverse_pivot, room, sizeof(double))
    resize(&b.x, room, sizeof(double))
    resize(&b.word_stage, words(room), sizeof(int))
    resize(&b.marks, words(room), sizeof(uint64_t))
    resize(&b.has_tail, words(room), sizeof(uint64_t))
    resize(&b.in_tails, words(room), sizeof(uint64_t))
    resize(&b.is_carried, words(room), sizeof(uint64_t))
    b.slot_room = room
    return lengthen(b.image, room)


cdef int add_slots(LocalBases b, int t, int columns) except -1 nogil:
    """Gives a stage its slots, with spare ones for twice what it, or a stage shortly before it, used last time."""
    cdef Stage* stage = &b.stages[t]
    cdef int slot, word, first = b.slots
    b.demand = max(stage.free - stage.fresh, stage.etas, b.demand * 7 // 8)
    cdef int spare = min(MOST_SPARE, LEAST_SPARE + stage.rows // 16 + 2 * b.demand)
    cdef int end = first + 64 * words(columns + spare)
    if end > b.slot_room:
        make_room_for_slots(b, end + end // 4)
    for slot in range(first, end):
        b.slot_position[slot] = b.slot_row[slot] = -1
        b.inverse_pivot[slot] = b.x[slot] = 0
    for word in range(first >> 6, end >> 6):
        b.word_stage[word] = t
        b.marks[word] = b.has_tail[word] = b.in_tails[word] = b.is_carried[word] = 0
    add_lists(b.lower, first, end)
    add_lists(b.lower_rows, first, end)
    add_lists(b.upper, first, end)
    add_lists(b.upper_rows, first, end)
    add_lists(b.tails, first, end)
    add_lists(b.tail_rows, first, end)
    add_lists(b.carried, first, end)
    add_lists(b.eta_columns, first, end)
    add_lists(b.eta_rows, first, end)
    stage.first, stage.fresh, stage.free, stage.end, stage.etas = first, first + columns, first + columns, end, 0
    b.slots = end
    return 0


cdef inline int new_slot(LocalBases b, Stage* stage) noexcept nogil:
    stage.free += 1
    b.full |= stage.free == stage.end
    return stage.free - 1


cdef inline Stage* stage_at(LocalBases b, int slot) noexcept nogil:
    return &b.stages[b.word_stage[slot >> 6]]
