"""Runs the passes of passes.h over all chunks. Totals are added in chunk order, whatever the threads do."""

from libc.stdint cimport int8_t

from dlpsolve.runtime._pool cimport Task, run_tasks


cdef extern from "passes.h" nogil:
    enum: SUMS, TOTALS

    ctypedef struct Passes:
        int columns, rows, aim
        const int* chunk_start
        const int* chunk_sides
        const int8_t* kind
        const int* side_index
        const double* side_sign
        const double* side_bound
        const double* b
        const double* c
        double* value
        double* dual
        double* residual
        double* diagonal
        double* row_theta
        double* step
        double* dual_step
        const double* old_step
        const double* old_dual_step
        double* totals
        double target, primal_length, dual_length, primal_shift, dual_shift, free_shift

    void measure(void*, int) noexcept
    void weigh(void*, int) noexcept
    void aim(void*, int) noexcept
    void complete(void*, int) noexcept
    void advance(void*, int) noexcept


cdef double* _numbers(double[::1] array):
    return &array[0] if array.shape[0] else NULL


cdef const int* _ints(const int[::1] array):
    return &array[0] if array.shape[0] else NULL


cdef class Kernel:
    """Works on the arrays of an iterate.Arrays, which it keeps alive."""

    cdef Passes state
    cdef int chunks, threads
    cdef object owned

    def __init__(self, form, arrays, int threads):
        cdef Passes* p = &self.state
        cdef const int8_t[::1] kind = form.kind
        self.owned, self.chunks, self.threads = (form, arrays), len(arrays.chunk_start) - 1, threads
        p.rows, p.columns = form.A.shape
        p.kind, p.b, p.c = &kind[0] if kind.shape[0] else NULL, _numbers(form.b), _numbers(form.c)
        p.side_sign, p.side_bound = _numbers(form.side_sign), _numbers(form.side_bound)
        p.chunk_start, p.chunk_sides = _ints(arrays.chunk_start), _ints(arrays.chunk_sides)
        p.side_index, p.totals = _ints(arrays.side_index), _numbers(arrays.totals)
        p.value, p.dual, p.residual = _numbers(arrays.value), _numbers(arrays.dual), _numbers(arrays.residual)
        p.diagonal, p.row_theta = _numbers(arrays.diagonal), _numbers(arrays.row_theta)

    def measure(self):
        self.run(measure)
        return self.totals()

    def weigh(self, double primal_shift, double dual_shift, double free_shift):
        self.state.primal_shift, self.state.dual_shift, self.state.free_shift = primal_shift, dual_shift, free_shift
        self.run(weigh)

    def aim(self, int mode, new, old, double target, double primal_length, double dual_length):
        self.use(new, primal_length, dual_length)
        self.state.aim, self.state.target = mode, target
        self.state.old_step, self.state.old_dual_step = _numbers(old.step), _numbers(old.dual_step)
        self.run(aim)

    def complete(self, direction):
        self.use(direction, 0, 0)
        self.run(complete)
        return self.totals()

    def advance(self, direction, double primal_length, double dual_length):
        self.use(direction, primal_length, dual_length)
        self.run(advance)

    cdef use(self, direction, double primal_length, double dual_length):
        self.state.step, self.state.dual_step = _numbers(direction.step), _numbers(direction.dual_step)
        self.state.primal_length, self.state.dual_length = primal_length, dual_length

    cdef run(self, Task task):
        with nogil:
            run_tasks(task, &self.state, self.chunks, self.threads)

    cdef tuple totals(self):
        cdef double[TOTALS] total
        cdef double part
        cdef int chunk, k
        for k in range(TOTALS):
            total[k] = 0
            for chunk in range(self.chunks):
                part = self.state.totals[chunk * TOTALS + k]
                total[k] = total[k] + part if k < SUMS else max(total[k], part)
        return [total[k] for k in range(SUMS)], [total[k] for k in range(SUMS, TOTALS)]
