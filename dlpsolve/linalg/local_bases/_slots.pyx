"""The numbering that the other modules share: a slot for each member of a stage, and spare ones for pivots to fill.

The slots of a stage are consecutive, and begin at a multiple of 64, so that a word of marks lies in one stage.
"""

import numpy as np

cimport cython
from libc.stdlib cimport free

from dlpsolve.linalg.lu._lists cimport held, resize
from dlpsolve.linalg.lu.marks cimport words

cdef enum:
    LEAST_SPARE = 64  # one word of marks
    ROWS_A_SPARE = 16  # a large stage gets more of the pivots
    MOST_SPARE = 4096  # long before so many updates of one stage, new factors are cheaper
cdef double DEMAND_KEPT = 0.875  # from one stage to the next, since the pivots tend to move along the chain


@cython.final
cdef class Slots:
    def __init__(self, staging):
        cdef int t
        self.arrays = arrays = []
        rows, self.stage_count = len(staging.row_stages), len(staging.parents)
        sizes = np.bincount(staging.row_stages, minlength=self.stage_count)
        starts, by_stage = np.cumsum(sizes) - sizes, np.argsort(staging.row_stages, kind="stable").astype(np.int32)
        places = np.empty(rows, np.int32)
        places[by_stage] = np.arange(rows) - np.repeat(starts, sizes)
        self.home, self.row_stage = <int*> held(arrays, staging.homes), <int*> held(arrays, staging.row_stages)
        self.row_place, self.rows_by_stage = <int*> held(arrays, places), <int*> held(arrays, by_stage)
        self.row_slot = <int*> held(arrays, np.empty(rows, np.int32))
        self.position_slot = <int*> held(arrays, np.empty(staging.matrix.shape[1], np.int32))
        resize(&self.stages, self.stage_count, sizeof(Stage))
        for t in range(self.stage_count):
            self.stages[t] = Stage(t, staging.parents[t], starts[t], sizes[t], 0, 0, 0, 0)

    def __dealloc__(self):
        free(self.stages)
        free(self.word_stage)
        free(self.position)
        free(self.row)

    cdef void clear(self) noexcept nogil:
        self.count = self.demand = self.full = 0

    cdef int allot(self, Stage* stage, int members) except -1 nogil:
        """Gives the next stage its slots, with spare ones for twice what it, or one shortly before it, last used."""
        cdef int slot, first = self.count
        self.demand = max(stage.free - stage.fresh, <int> (DEMAND_KEPT * self.demand))
        cdef int spare = min(MOST_SPARE, LEAST_SPARE + stage.rows // ROWS_A_SPARE + 2 * self.demand)
        self.count += 64 * words(members + spare)
        if self.count > self.room:
            resize(&self.word_stage, words(2 * self.count), sizeof(int))
            resize(&self.position, 2 * self.count, sizeof(int))
            resize(&self.row, 2 * self.count, sizeof(int))
            self.room = 2 * self.count
        for slot in range(first, self.count):
            self.position[slot] = self.row[slot] = -1
            self.word_stage[slot >> 6] = stage.number
        stage.first, stage.fresh, stage.free, stage.end = first, first + members, first + members, self.count
        return 0

    cdef int new_slot(self, Stage* stage) noexcept nogil:
        stage.free += 1
        self.full |= stage.free == stage.end
        return stage.free - 1

    cdef void place(self, int position, int slot) noexcept nogil:
        self.position[slot], self.position_slot[position] = position, slot

    cdef Stage* stage_at(self, int slot) noexcept nogil:
        return &self.stages[self.word_stage[slot >> 6]]
