"""Runs the passes of passes.h over all chunks. Totals are added in chunk order, whatever the threads do."""

import numpy as np

from libc.stdint cimport int8_t
from libc.string cimport memset

from dlpsolve.parallel._pointers cimport floats, ints, numbers
from dlpsolve.parallel._pool cimport Task, run_at_home


cdef extern from "passes.h" nogil:
    enum: RESIDUAL_SUMS, RESIDUAL_TOTALS, RATIO_SUMS, RATIO_TOTALS
    enum: PREDICTOR, CORRECTOR, CENTRALITY, RELIEF, AS_BEFORE

    ctypedef union Totals:
        double[RATIO_TOTALS] field

    ctypedef struct Passes:
        int columns, rows, target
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
        double* product
        float* tau
        const double* old_step
        const float* old_tau
        Totals* totals
        double sigma_mu, alpha_primal, alpha_dual, beta_low, beta_high, relief
        double rho, delta, free_mu, kappa, most_fall, second_order_cap
        double primal_floor, dual_floor, least_product

    void residuals(void*, int) noexcept
    void form_diagonal(void*, int) noexcept
    void form_predictor(void*, int) noexcept
    void form_rhs(void*, int) noexcept
    void recover_direction(void*, int) noexcept
    void take_step(void*, int) noexcept
    void copy_point(void*, int) noexcept


cdef class Kernel:
    """Works on the arrays of an iterate.Arrays, which it keeps alive. Totals come as (sums, peaks)."""

    cdef Passes state
    cdef int chunks, threads
    cdef const int* home_start
    cdef const int* at_home
    cdef object owned

    def __init__(self, form, arrays, int threads):
        cdef Passes* p = &self.state
        cdef const int8_t[::1] kind = form.kind
        self.chunks, self.threads = len(arrays.chunk_start) - 1, threads
        self.home_start, self.at_home = ints(arrays.homes.start), ints(arrays.homes.task)
        totals = np.zeros((self.chunks + 1) * RATIO_TOTALS)
        self.owned = form, arrays, totals
        p.rows, p.columns = len(form.b), len(form.c)
        p.kind, p.b, p.c = &kind[0] if kind.shape[0] else NULL, numbers(form.b), numbers(form.c)
        p.side_sign, p.side_bound = numbers(form.side_sign), numbers(form.side_bound)
        p.chunk_start, p.chunk_sides = ints(arrays.chunk_start), ints(arrays.chunk_sides)
        p.side_index, p.totals = ints(arrays.side_index), <Totals*>numbers(totals)
        p.value, p.dual, p.residual = numbers(arrays.value), numbers(arrays.dual), numbers(arrays.residual)
        p.diagonal, p.row_theta = numbers(arrays.diagonal), numbers(arrays.row_theta)

    def residuals(self):
        self.run(residuals)
        return self.totals(RESIDUAL_SUMS, RESIDUAL_TOTALS)

    def regularise(self, double rho, double delta, double free_mu):
        self.state.rho, self.state.delta, self.state.free_mu = rho, delta, free_mu

    def form_diagonal(self):
        self.run(form_diagonal)

    def form_predictor(self, direction):
        """The diagonal too."""
        self.use(direction, PREDICTOR)
        self.run(form_predictor)

    def form_corrector(self, direction, double sigma_mu, double kappa, double most_fall, double second_order_cap):
        """In place of the predictor."""
        self.use(direction, CORRECTOR)
        self.state.old_step, self.state.sigma_mu, self.state.kappa = self.state.step, sigma_mu, kappa
        self.state.most_fall, self.state.second_order_cap = most_fall, second_order_cap
        self.run(form_rhs)

    def form_centrality(self, direction, old, double alpha_primal, double alpha_dual, double low, double high):
        self.use(direction, CENTRALITY)
        self.state.old_step, self.state.old_tau = numbers(old.step), floats(old.tau)
        self.state.alpha_primal, self.state.alpha_dual = alpha_primal, alpha_dual
        self.state.beta_low, self.state.beta_high = low, high
        self.run(form_rhs)

    def form_relief(self, direction, old, double relief):
        self.use(direction, RELIEF)
        self.state.old_step, self.state.old_tau, self.state.relief = numbers(old.step), floats(old.tau), relief
        self.run(form_rhs)

    def form_again(self, direction):
        """The last right-hand side."""
        self.use(direction, PREDICTOR if self.state.target == PREDICTOR else AS_BEFORE)
        self.run(form_rhs)

    def recover_direction(self, direction, product):
        self.use(direction, self.state.target)
        self.state.product = NULL if product is None else numbers(product)
        self.run(recover_direction)
        return self.totals(RATIO_SUMS, RATIO_TOTALS)

    def take_step(self, direction, primal, dual, double least_product):
        self.use(direction, AS_BEFORE)
        self.state.alpha_primal, self.state.alpha_dual = primal.alpha, dual.alpha
        self.state.primal_floor, self.state.dual_floor = primal.floor, dual.floor
        self.state.least_product = least_product
        self.run(take_step)

    def copy_point(self, target):
        self.state.product = numbers(target)
        self.run(copy_point)

    cdef use(self, direction, int target):
        self.state.step, self.state.tau, self.state.target = numbers(direction.step), floats(direction.tau), target

    cdef run(self, Task task):
        with nogil:
            run_at_home(task, &self.state, self.chunks, self.threads, self.home_start, self.at_home)

    cdef tuple totals(self, int sums, int fields):
        cdef Totals total
        cdef int chunk, k
        memset(&total, 0, sizeof(total))
        for chunk in range(self.chunks):
            for k in range(sums):
                total.field[k] += self.state.totals[chunk].field[k]
            for k in range(sums, fields):
                total.field[k] = max(total.field[k], self.state.totals[chunk].field[k])
        return [total.field[k] for k in range(sums)], [total.field[k] for k in range(sums, fields)]
