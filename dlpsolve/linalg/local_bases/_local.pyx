"""The inverse of each stage's local basis Dhat0(t): a sparse LU, and an eta for each interchange since,

    Dhat0(t)^-1 = E_k ... E_1 U^-1 L^-1,        E = I - z w' / w'z

_update.pyx says what z and w are. Until a stage has an eta, a pivot within it can be a Forrest-Tomlin update instead.
"""

import numpy as np

cimport cython
from libc.math cimport fabs
from libc.stdlib cimport free
from libc.string cimport memset

from dlpsolve.linalg.local_bases._slots cimport Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._elimination cimport Elimination
from dlpsolve.linalg.lu._lists cimport (
    DROP_TOLERANCE, Lists, add_lists, append, copy_list, end_of, held, open_list, push, resize, transpose,
)


@cython.final
cdef class LocalFactors:
    def __init__(self, WorkVector vector, int stages):
        self.arrays, self.vector = [], vector
        self.lower, self.lower_rows, self.upper, self.upper_rows = Lists(), Lists(), Lists(), Lists()
        self.eta_z, self.eta_w, self.spike, self.pivot_row = Lists(), Lists(), Lists(), Lists()
        self.etas = <int*> held(self.arrays, np.zeros(stages, np.int32))

    def __dealloc__(self):
        free(self.inverse_pivot)

    cdef int store(self, Stage* stage, Elimination e) except -1 nogil:
        """Takes the next stage's factors. `e.column_order` holds the members' slots."""
        cdef int k, at
        if stage.end > self.room:
            resize(&self.inverse_pivot, 2 * stage.end, sizeof(double))
            self.room = 2 * stage.end
        memset(self.inverse_pivot + stage.first, 0, (stage.end - stage.first) * sizeof(double))
        add_lists(self.lower, stage.first, stage.end)
        add_lists(self.upper, stage.first, stage.end)
        self.etas[stage.number] = 0
        for k in range(e.rank):
            self.inverse_pivot[stage.first + k] = 1 / e.pivots[k]
            open_list(self.lower, stage.first + k, e.lower.span[k].count)
            for at in range(e.lower.span[k].start, end_of(e.lower, k)):
                push(self.lower, stage.first + k, stage.first + e.row_order[e.lower.index[at]], e.lower.value[at])
        for at in range(e.upper.used):
            e.upper.index[at] = e.column_order[e.upper.index[at]]
        return transpose(self.upper, stage.first, stage.free, e.upper, e.rank, stage.first)

    cdef int store_rows(self, int slots) except -1 nogil:
        """Ends a factorisation."""
        add_lists(self.lower_rows, 0, slots)
        add_lists(self.upper_rows, 0, slots)
        add_lists(self.eta_z, 0, slots)
        add_lists(self.eta_w, 0, slots)
        transpose(self.lower_rows, 0, slots, self.lower, slots, 0)
        self.added_entries = self.full = 0
        return transpose(self.upper_rows, 0, slots, self.upper, slots, 0)

    cdef int ftran(self, Stage* stage, bint keep_spike) except -1 nogil:
        cdef int eta
        self.vector.sweep_up(stage, self.lower, NULL)
        if keep_spike:
            add_lists(self.spike, 0, 1)
            self.vector.record(stage, self.spike, 0)
        self.vector.sweep_down(stage, self.upper, self.inverse_pivot)
        for eta in range(stage.first, stage.first + self.etas[stage.number]):
            apply_eta(self, self.eta_w, self.eta_z, eta)
        return 0

    cdef int btran(self, Stage* stage, bint keep_row) except -1 nogil:
        cdef int eta
        for eta in reversed(range(stage.first, stage.first + self.etas[stage.number])):
            apply_eta(self, self.eta_z, self.eta_w, eta)
        self.vector.sweep_up(stage, self.upper_rows, self.inverse_pivot)
        if keep_row:
            add_lists(self.pivot_row, 0, 1)
            self.vector.record(stage, self.pivot_row, 0)
        self.vector.sweep_down(stage, self.lower_rows, NULL)
        return 0

    cdef int null_vector(self, Stage* stage, int member, Lists result, int k) except -1 nogil:
        """result[k] = the member's column of [-Phi(t); I], with Phi(t) = Dhat0(t)^-1 Dhat1(t). Just after `store`."""
        self.vector.subtract(self.upper, member, 1)
        self.upper.span[member].count = 0
        self.vector.sweep_down(stage, self.upper, self.inverse_pivot)
        self.vector.add_at(member, 1)
        self.vector.record(stage, result, k)
        self.vector.erase(stage)
        return 0

    cdef int forrest_tomlin(self, Stage* stage, int leaving, int entering, bint has_row) except -1 nogil:
        """The row that cancels the leaving pivot's extends L, and the spike extends U. Returns whether it is stable."""
        cdef int at, slot
        cdef double old_pivot = 1 / self.inverse_pivot[leaving]
        if not has_row:
            self.vector.add_at(leaving, 1)
            self.btran(stage, True)
            self.vector.erase(stage)
        for at in range(self.pivot_row.span[0].start, end_of(self.pivot_row, 0)):
            slot = self.pivot_row.index[at]
            append(self.lower_rows, entering, slot, -old_pivot * self.pivot_row.value[at])
            append(self.lower, slot, entering, -old_pivot * self.pivot_row.value[at])
        self.vector.scatter(self.pivot_row, 0, old_pivot)
        cdef double pivot = self.vector.times(self.spike, 0)
        self.vector.scatter(self.pivot_row, 0, 0)
        self.inverse_pivot[leaving] = 0
        for at in range(self.spike.span[0].start, end_of(self.spike, 0)):
            slot = self.spike.index[at]
            if self.inverse_pivot[slot] != 0:
                append(self.upper, entering, slot, self.spike.value[at])
                append(self.upper_rows, slot, entering, self.spike.value[at])
        self.inverse_pivot[entering] = 1 / pivot
        self.added_entries += self.spike.span[0].count + self.pivot_row.span[0].count
        return fabs(pivot) > DROP_TOLERANCE

    cdef int append_eta(self, Stage* stage, Lists w, Lists vectors, int k, double pivot) except -1 nogil:
        """With z = vectors[k], and w'z = pivot."""
        cdef int at, eta = stage.first + self.etas[stage.number]
        self.etas[stage.number] += 1
        self.full |= eta + 1 == stage.end
        copy_list(self.eta_w, eta, w, 0)
        copy_list(self.eta_z, eta, vectors, k)
        for at in range(self.eta_z.span[eta].start, end_of(self.eta_z, eta)):
            self.eta_z.value[at] = self.eta_z.value[at] / pivot
        return 0

    cdef long entries(self) noexcept nogil:
        return self.lower.used + self.upper.used + self.eta_z.used + self.eta_w.used


cdef inline void apply_eta(LocalFactors local, Lists weights, Lists direction, int eta) noexcept nogil:
    cdef long work_before = local.vector.work
    cdef double amount = local.vector.times(weights, eta)
    if fabs(amount) > DROP_TOLERANCE:
        local.vector.subtract(direction, eta, amount)
    local.eta_work += local.vector.work - work_before
