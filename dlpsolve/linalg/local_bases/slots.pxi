# The slots of a stage: one for each member, then spare ones for the members and etas that pivots will add.

cdef enum:
    LEAST_SPARE = 64  # one word of marks
    MOST_SPARE = 4096  # long before so many updates of one stage, new factors are cheaper


cdef struct Stage:
    int parent  # takes the columns that this stage carries out; -1 for none
    int first_row  # in the list of rows by stage
    int rows
    int first  # its slots are first..end, and those from `fresh` on came after the last factorisation
    int fresh
    int free
    int end
    int etas
    int first_carried
    int first_operation
    int end_operation
    int first_own  # during a factorisation: the chains of its own columns, and of those that wait for it
    int first_waiting


@cython.final
cdef class Slots:
    cdef int count, room
    cdef int demand  # for spare slots, in the stages that were last laid out
    cdef int* word_stage  # for each 64 slots
    cdef int* position  # in the basis; -1 for a carried column, a piece of a border column, or one that has left
    cdef int* row  # that the slot pivots on; -1 for none, and for a row that ties pieces of a border column
    cdef int* next_carried  # the next slot that is carried out of the same stage, or -1
    cdef double* inverse_pivot
    cdef uint64_t* has_tail
    cdef uint64_t* is_carried
    cdef uint64_t* in_tails

    def __dealloc__(self):
        free(self.word_stage)
        free(self.position)
        free(self.row)
        free(self.next_carried)
        free(self.inverse_pivot)
        free(self.has_tail)
        free(self.is_carried)
        free(self.in_tails)

    cdef int make_room(self, int room) except -1 nogil:
        resize(&self.word_stage, words(room), sizeof(int))
        resize(&self.position, room, sizeof(int))
        resize(&self.row, room, sizeof(int))
        resize(&self.next_carried, room, sizeof(int))
        resize(&self.inverse_pivot, room, sizeof(double))
        resize(&self.has_tail, words(room), sizeof(uint64_t))
        resize(&self.is_carried, words(room), sizeof(uint64_t))
        resize(&self.in_tails, words(room), sizeof(uint64_t))
        self.room = room
        return 0


cdef inline void mark(uint64_t* marks, int slot) noexcept nogil:
    marks[slot >> 6] |= bit(slot)


cdef inline void unmark(uint64_t* marks, int slot) noexcept nogil:
    marks[slot >> 6] &= ~bit(slot)


cdef int add_slots(LocalBases b, int t, int columns) except -1 nogil:
    """Gives a stage its slots, with spare ones for twice what it, or a stage shortly before it, used last time."""
    cdef Stage* stage = &b.stages[t]
    cdef int slot, word, first = b.slots.count
    b.slots.demand = max(stage.free - stage.fresh, stage.etas, b.slots.demand * 7 // 8)
    cdef int spare = min(MOST_SPARE, LEAST_SPARE + stage.rows // 16 + 2 * b.slots.demand)
    cdef int end = first + 64 * words(columns + spare)
    if end > b.slots.room:
        b.slots.make_room(end + end // 4)
        b.vector.make_room(b.slots.room)
        lengthen(b.image, b.slots.room)
    for slot in range(first, end):
        b.slots.position[slot] = b.slots.row[slot] = -1
        b.slots.inverse_pivot[slot] = b.vector.x[slot] = 0
    for word in range(first >> 6, end >> 6):
        b.slots.word_stage[word] = t
        b.vector.marks[word] = b.slots.has_tail[word] = b.slots.in_tails[word] = b.slots.is_carried[word] = 0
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
    b.slots.count = end
    return 0


cdef inline int new_slot(LocalBases b, Stage* stage) noexcept nogil:
    stage.free += 1
    b.full |= stage.free == stage.end
    return stage.free - 1


cdef inline Stage* stage_at(LocalBases b, int slot) noexcept nogil:
    return &b.stages[b.slots.word_stage[slot >> 6]]
