"""One sweep that picks each stage's local basis from its carried and its own basic columns (part II, section 2):

    Dhat(t) = [G B1(t-1), D_B(t)] = [Dhat0(t), Dhat1(t)]

Threshold pivoting picks Dhat0(t), and each column of Dhat1(t) is carried on to the parent stage. A piece of a border
column, which is always basic, has a position beyond those of the basis.
"""

import numpy as np

cimport cython
from libc.stdlib cimport free

from dlpsolve.linalg.local_bases._coupling cimport Coupling
from dlpsolve.linalg.local_bases._local cimport LocalFactors
from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._elimination cimport Elimination, begin_matrix, eliminate
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport Lists, add_lists, append, copy_list, end_of, held, open_list, push, resize

cdef enum:
    PIECE_WEIGHT = 64  # a pivot on what moves a border column would send solves through all later stages


@cython.final
cdef class Factorisation:
    def __init__(self, staging, Slots slots, WorkVector vector, LocalFactors local, Coupling coupling):
        self.pieces, self.slots, self.vector, self.local, self.coupling = staging.pieces, slots, vector, local, coupling
        self.members, self.tails, self.null_vectors, self.images = Lists(), Lists(), Lists(), Lists()
        self.arrays = []
        self.image_place = <int*> held(self.arrays, np.full(len(staging.row_stages), -1, np.int32))

    def __dealloc__(self):
        free(self.carried)

    cdef int run(self, BasisFactors b, const int* basis, int count, bint selecting) except -1 nogil:
        """As `BasisFactors.try_factor`. Its lists name only variables and rows of the model when `selecting`."""
        cdef int t, k
        cdef Stage* stage
        self.count, self.carried_count = count, 0
        b.rejected_count = b.uncovered_count = b.elimination.work = 0
        self.slots.clear()
        add_lists(self.members, 0, self.slots.stage_count)
        for k in range(count + self.pieces):
            append(self.members, self.slots.home[variable_at(self, b, basis, k)], k, 0)
        for t in range(self.slots.stage_count):
            stage = &self.slots.stages[t]
            load_members(self, b, stage, basis)
            eliminate(b.elimination, selecting and self.pieces > 0)
            store_members(self, b.elimination, stage)
            store_rows(self, b, stage)
            self.local.store(stage, b.elimination)
            carry_out(self, b, stage)
        if not (b.rejected_count or b.uncovered_count):
            self.local.store_rows(self.slots.count)
            self.coupling.store_rows()
        return 0


cdef inline int variable_at(Factorisation f, BasisFactors b, const int* basis, int k) noexcept nogil:
    return basis[k] if k < f.count else b.variables + k - f.count


cdef inline int member(Factorisation f, Stage* stage, int j) noexcept nogil:
    return f.members.index[f.members.span[stage.number].start + j]


cdef int load_members(Factorisation f, BasisFactors b, Stage* stage, const int* basis) except -1 nogil:
    """Dhat(t) goes to the elimination, and Bhat(t) to `tails`."""
    cdef int j, k, variable, start, length, members = f.members.span[stage.number].count
    begin_matrix(b.elimination, stage.rows, members)
    add_lists(f.tails, 0, members)
    for j in range(members):
        k = member(f, stage, j)
        if k < 0:
            start = f.images.span[-1 - k].start
            load_column(f, b, stage, j, f.images.index + start, f.images.value + start, f.images.span[-1 - k].count)
            continue
        variable = variable_at(f, b, basis, k)
        start, length = b.column_start[variable], b.column_start[variable + 1] - b.column_start[variable]
        load_column(f, b, stage, j, b.column_rows + start, b.column_values + start, length)
        if k >= f.count:
            b.elimination.forced_row[j] = f.slots.row_place[b.rows + k - f.count]
    return 0


cdef int load_column(
    Factorisation f, BasisFactors b, Stage* stage, int j, const int* rows, const double* values, int count
) except -1 nogil:
    cdef int k
    cdef bint is_tied = False
    open_list(b.elimination.columns, j, count)
    for k in range(count):
        is_tied |= rows[k] >= b.rows
        if f.slots.row_stage[rows[k]] == stage.number:
            push(b.elimination.columns, j, f.slots.row_place[rows[k]], values[k])
        else:
            append(f.tails, j, rows[k], values[k])
    b.elimination.weight[j] = f.tails.span[j].count + is_tied * PIECE_WEIGHT
    b.elimination.forced_row[j] = -1
    return 0


cdef int store_members(Factorisation f, Elimination e, Stage* stage) except -1 nogil:
    """The local basis takes the first slots in pivot order, and the others follow. `e.column_order` gets the slots."""
    cdef int j, k, slot, unpicked = e.rank
    f.slots.allot(stage, e.column_count)
    f.vector.add_stage(stage)
    f.coupling.add_stage(stage)
    for j in range(e.column_count):
        if e.column_order[j] < 0:
            e.column_order[j] = unpicked
            unpicked += 1
        e.column_order[j] += stage.first
        k, slot = member(f, stage, j), e.column_order[j]
        copy_list(f.coupling.tails, slot, f.tails, j)
        if k < 0:
            f.coupling.carry(&f.slots.stages[f.carried[-1 - k].source], slot, f.null_vectors, -1 - k)
        elif k < f.count:
            f.slots.place(k, slot)
    return 0


cdef void store_rows(Factorisation f, BasisFactors b, Stage* stage) noexcept nogil:
    cdef int k, row
    for k in range(stage.rows):
        row = f.slots.rows_by_stage[stage.first_row + k]
        if b.elimination.row_order[k] < 0:
            b.uncovered[b.uncovered_count] = row
            b.uncovered_count += 1
        else:
            f.slots.row_slot[row] = stage.first + b.elimination.row_order[k]
            f.slots.row[f.slots.row_slot[row]] = row if row < b.rows else -1


cdef int carry_out(Factorisation f, BasisFactors b, Stage* stage) except -1 nogil:
    """A column whose image is zero depends on the others."""
    cdef int j, k, w, first = f.carried_count
    for j in range(b.elimination.column_count):
        if b.elimination.column_order[j] >= stage.first + b.elimination.rank:
            k = member(f, stage, j)
            add_carried(f, stage, b.elimination.column_order[j], k if k >= 0 else f.carried[-1 - k].position)
    drop_dependent_images(f, b.elimination, first)
    for w in range(first, f.carried_count):
        if f.images.span[w].count:
            append(f.members, stage.parent, -1 - w, 0)
        else:
            b.rejected[b.rejected_count] = f.carried[w].position
            b.rejected_count += 1
    return 0


cdef int add_carried(Factorisation f, Stage* stage, int slot, int position) except -1 nogil:
    cdef int w = f.carried_count
    if w == f.carried_room:
        resize(&f.carried, 2 * w + 1, sizeof(Carried))
        f.carried_room = 2 * w + 1
    f.carried[w] = Carried(position, stage.number)
    f.carried_count += 1
    add_lists(f.null_vectors, w, w + 1)
    add_lists(f.images, w, w + 1)
    if stage.parent >= 0:
        f.local.null_vector(stage, slot, f.null_vectors, w)
        f.coupling.image(f.null_vectors, w, f.images, w)
    return 0


cdef int drop_dependent_images(Factorisation f, Elimination e, int first) except -1 nogil:
    """Theorem 10.1: a stage of a basis carries out no more columns than their images meet rows, the states.

    Where there are more, this empties the images of those that depend on the others. Carrying them to the end would
    take time quadratic in the horizon.
    """
    cdef int w, at, states = 0
    for w in range(first, f.carried_count):
        for at in range(f.images.span[w].start, end_of(f.images, w)):
            if f.image_place[f.images.index[at]] < 0:
                f.image_place[f.images.index[at]] = states
                states += 1
    cdef bint are_too_many = f.carried_count - first > states > 0
    if are_too_many:
        begin_matrix(e, states, f.carried_count - first)
        for w in range(first, f.carried_count):
            e.weight[w - first] = 0
            open_list(e.columns, w - first, f.images.span[w].count)
            for at in range(f.images.span[w].start, end_of(f.images, w)):
                push(e.columns, w - first, f.image_place[f.images.index[at]], f.images.value[at])
        eliminate(e, False)
    for w in range(first, f.carried_count):
        for at in range(f.images.span[w].start, end_of(f.images, w)):
            f.image_place[f.images.index[at]] = -1
        if are_too_many and e.column_order[w - first] < 0:
            f.images.span[w].count = 0
    return 0
