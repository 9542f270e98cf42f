"""A simplex basis held as one local basis a stage (Propoi and Krivonozhko, parts II and III), and the solves with it.

A column belongs to the first stage whose rows it meets, and its entries in later rows are its *tail*. The *members* of
a stage are its own basic columns and those carried into it. As many members as the stage has rows form its local basis
Dhat0(t). Each other member gives a null vector of the stage's rows, and is carried on to the parent stage.

ftran is the control variation (part II, section 3). With u0 and u1 the values of a stage's local basis and of the
columns that it carries out, and r the right-hand side,

    forward      u0(t) = Dhat0(t)^-1 r(t),       the later r -= Bhat0(t) u0(t)
    backward     u0(t) -= Phi(t) u1(t)

btran is the dual solution (part II, section 4; part III, section 4). With c0 and c1 the costs of the same columns, and
p(t+1) the multipliers of the later rows, the costates,

    forward      c1(t) -= c0(t) Phi(t)
    backward     lambda(t) = (c0(t) - p(t+1) Bhat0(t)) Dhat0(t)^-1
"""

import numpy as np

cimport cython

from dlpsolve.linalg.local_bases._coupling cimport Coupling
from dlpsolve.linalg.local_bases._factorisation cimport Factorisation
from dlpsolve.linalg.local_bases._local cimport LocalFactors
from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.local_bases._update cimport Update
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport Span, SparseVector, add_lists

cdef double ETA_WASTE = 1.5  # an eta also lengthens the vectors of its stage
cdef enum:
    STORE_WORK = 4  # of storing an entry or laying out a slot, in entries of a solve
    LISTS_A_SLOT = 9  # L, U and the tails by columns and by rows, the two halves of an eta, and a null vector


@cython.final
cdef class LocalBases(BasisFactors):
    """BasisFactors says what each method does."""

    cdef Slots slots
    cdef WorkVector vector
    cdef LocalFactors local
    cdef Coupling coupling
    cdef Factorisation factorisation
    cdef Update pivot
    cdef long fresh_entries

    def __init__(self, staging):
        super().__init__(staging.matrix)
        self.rows, self.variables = (size - staging.pieces for size in staging.matrix.shape)
        self.slots = slots = Slots(staging)
        self.vector = vector = WorkVector(slots)
        self.local = LocalFactors(vector, len(staging.parents))
        self.coupling = Coupling(slots, vector, len(staging.row_stages))
        self.factorisation = Factorisation(staging, slots, vector, self.local, self.coupling)
        self.pivot = Update(slots, vector, self.local, self.coupling)

    cdef int try_factor(self, const int* basis, int count, bint selecting) except -1 nogil:
        self.factorisation.run(self, basis, count, selecting)
        self.fresh_entries = self.local.entries() + self.coupling.entries() + self.slots.count
        self.work += self.elimination.work + STORE_WORK * self.fresh_entries + self.vector.work
        self.vector.work, self.pivot.leaving = 0, -1
        return 0

    cdef int ftran(self, SparseVector rows, SparseVector result) except -1 nogil:
        cdef int k
        for k in range(rows.count):
            self.vector.add_at(self.slots.row_slot[rows.index[k]], rows.value[rows.index[k]])
        return control_variation(self, result, False)

    cdef int ftran_column(self, int variable, SparseVector result) except -1 nogil:
        cdef int at
        self.pivot.entering = variable
        add_lists(self.pivot.forward, 0, 1)
        for at in range(self.column_start[variable], self.column_start[variable + 1]):
            self.vector.add_at(self.slots.row_slot[self.column_rows[at]], self.column_values[at])
        return control_variation(self, result, True)

    cdef int btran(self, SparseVector positions, SparseVector result) except -1 nogil:
        cdef int k
        for k in range(positions.count):
            self.vector.add_at(self.slots.position_slot[positions.index[k]], positions.value[positions.index[k]])
        return dual_solution(self, result, NULL)

    cdef int btran_row(self, int position, SparseVector result) except -1 nogil:
        self.pivot.leaving = position
        self.vector.add_at(self.slots.position_slot[position], 1)
        return dual_solution(self, result, self.slots.stage_at(self.slots.position_slot[position]))

    cdef int update(self, int position) except -1 nogil:
        self.touched = self.pivot.run(self, position)
        self.unstable |= self.pivot.unstable
        self.full = self.slots.full or self.local.full
        self.updates += 1
        self.pivot.leaving = -1
        return 0

    def carried_counts(self):
        """For each stage, the number of columns that it carries out."""
        return np.array([self.coupling.carried_out.span[t].count for t in range(self.slots.stage_count)], np.int32)

    def memory(self):
        """The bytes that the factors occupy, by columns and by rows."""
        entries = 2 * (self.local.entries() + self.coupling.entries())
        return entries * (sizeof(int) + sizeof(double)) + self.slots.count * LISTS_A_SLOT * sizeof(Span)


cdef int control_variation(LocalBases b, SparseVector result, bint is_entering) except -1 nogil:
    cdef Stage* stage = b.vector.next_stage(NULL)
    while stage:
        b.local.ftran(stage, is_entering and stage.number == b.slots.home[b.pivot.entering])
        if is_entering:
            b.vector.record(stage, b.pivot.forward, 0)
        b.vector.pass_on(stage, b.coupling.tails, -1)
        stage = b.vector.next_stage(stage)
    result.clear()
    stage = b.vector.previous_stage(NULL)
    while stage:
        b.vector.pass_on(stage, b.coupling.null_vectors, 1)
        b.vector.collect(stage, b.slots.position, result)
        stage = b.vector.previous_stage(stage)
    return count_work(b)


cdef int dual_solution(LocalBases b, SparseVector result, Stage* leaving) except -1 nogil:
    cdef Stage* stage = b.vector.next_stage(NULL)
    while stage:
        b.coupling.price_carried(stage)
        stage = b.vector.next_stage(stage)
    result.clear()
    stage = b.vector.previous_stage(NULL)
    while stage:
        b.local.btran(stage, stage == leaving)
        b.vector.pass_on(stage, b.coupling.tail_rows, -1)
        b.vector.collect(stage, b.slots.row, result)
        stage = b.vector.previous_stage(stage)
    return count_work(b)


cdef int count_work(LocalBases b) noexcept nogil:
    """The waste is the share of a solve that new factors would save."""
    cdef double added = b.local.added_entries
    b.work += b.vector.work
    b.wasted_work += ETA_WASTE * b.local.eta_work + b.vector.work * added / (b.fresh_entries + added)
    b.vector.work = b.local.eta_work = 0
    return 0
