"""The pivot loops, on the variables `v = (x, row activities)` with `[A, -I] v = 0`.

The caller owns the arrays in `Variables` and may change them between runs; it then calls `load`. A run may move the
working bounds and costs a little, against stalling and rounding, and the caller puts them back. The value of a
nonbasic variable is whatever `value` holds, which crossover uses for variables between their bounds.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, copysign, exp, fabs, frexp, ldexp, log, sqrt
from libc.stdint cimport int8_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport DROP_TOLERANCE, SparseVector, held
from dlpsolve.linalg.lu.marks cimport prefetch
from dlpsolve.model.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC

cpdef enum Loop:
    DUAL, PRIMAL, PRIMAL_PHASE_ONE, DUAL_PUSH, PRIMAL_PUSH, RANGING

cpdef enum Event:
    GOING, FINISHED, NO_ENTERING, NO_LEAVING

cdef double LEAST_PIVOT = 1e-11  # of a factorisation: only singularity is refused
cdef double STALL_STEP = 1e-3  # tolerances; a shorter step is no progress
cdef enum:
    STALL = 100  # pivots in a row with no progress, before a perturbation
    STEP_WORK = 1500  # operations: even the sparsest pivot waits for some tens of cache misses
    CHOICE_WORK = 4  # for each item of a ratio test or a ranking, which is read in several arrays and compared
    RANGE_ENDS = 4  # for each variable: ranging.pxi


cdef struct Basic:
    double value
    double lower
    double upper
    double weight  # an estimate of the squared norm of its row of the inverse
    float sketched  # the mean square of its sketch
    float size  # an upper bound on the nonzeros of that row


cdef struct PivotCost:
    # Of a dual pivot, in nonzeros of its row of the inverse. These three stay fixed between factorisations:
    double fixed
    double size_a_weight
    double long_size  # no row counts as longer
    # and they come from these running means:
    double log_size_a_weight
    double scatter  # the variance of that logarithm
    double size
    double size_squared
    double row_work  # of btran, pricing and the ratio test
    double column_work  # of the rest


cdef struct Candidate:
    int variable
    double rate  # at which its slack shrinks; positive
    double slack  # its reduced cost, positive when feasible

include "ranking.pxi"
include "pricing.pxi"
include "screening.pxi"


@cython.final
cdef class Tableau:
    cdef readonly BasisFactors factors
    cdef readonly long pivots, repairs, screenings
    cdef readonly int entering, leaving, touched  # of the last pivot, or of the step that found a ray
    cdef readonly double direction  # in which that step moved
    cdef public double primal_tolerance, dual_tolerance
    cdef list arrays
    cdef int rows, variables, stalled, cursor, bad_weights
    cdef long own_work  # beside that of the present factors
    cdef uint64_t seed
    cdef PivotCost pivot_cost
    cdef readonly Loop loop
    cdef const int* column_start
    cdef const int* column_rows
    cdef const double* column_values
    cdef const double* true_lower
    cdef const double* true_upper
    cdef double* lower
    cdef double* upper
    cdef double* cost
    cdef double* value
    cdef Price* prices
    cdef double* duals
    cdef long double* row_sums
    cdef double* devex
    cdef double* ranges
    cdef int8_t* state
    cdef int8_t* in_reference
    cdef int* basis
    cdef Basic* basic
    cdef float* sketches
    cdef int* reweighed  # the positions whose weights a pivot changes
    cdef bint has_sketches
    cdef long draw_work  # of the last draw of the sketches
    cdef long last_draw, next_draw  # the work of the run at that draw, and when the next is due
    cdef Candidate* candidates
    cdef PricedRows priced
    cdef Screen screen
    cdef Ranking ranking
    cdef TableauRow row
    cdef SparseVector column, inverse_row, flipped, load_vector, dense

    def __init__(self, matrix, variables, BasisFactors factors):
        self.pivot_cost = PivotCost(1, 1, 1, 0, 0, 1, 1, 1, STEP_WORK)
        self.arrays, self.factors, self.seed = [], factors, 1
        self.rows, self.variables = matrix.shape
        self.column_start, self.column_rows = <int*> self.hold(matrix.indptr), <int*> self.hold(matrix.indices)
        self.column_values, self.cost = <double*> self.hold(matrix.data), <double*> self.hold(variables.cost)
        self.true_lower = <double*> self.hold(variables.true_lower)
        self.true_upper = <double*> self.hold(variables.true_upper)
        self.lower, self.upper = <double*> self.hold(variables.lower), <double*> self.hold(variables.upper)
        self.value, self.prices = <double*> self.hold(variables.value), <Price*> self.hold(variables.prices)
        self.duals, self.state = <double*> self.hold(variables.duals), <int8_t*> self.hold(variables.state)
        self.row_sums = <long double*> self.hold(np.empty(self.rows, np.longdouble))
        self.devex = <double*> self.hold(np.empty(self.variables))
        self.in_reference = <int8_t*> self.hold(np.empty(self.variables, np.int8))
        self.basis = <int*> self.hold(np.empty(self.variables, np.int32))
        self.basic = <Basic*> self.hold(np.empty(self.rows * sizeof(Basic), np.uint8))
        sketches = <size_t> self.hold(np.empty((self.rows + 1) * SKETCH * sizeof(float) + CACHE_LINE, np.uint8))
        self.sketches = <float*> (<size_t> sketches + CACHE_LINE - <size_t> sketches % CACHE_LINE)
        self.reweighed = <int*> self.hold(np.empty(self.rows + 1, np.int32))
        self.candidates = <Candidate*> self.hold(np.empty((self.variables + 1) * sizeof(Candidate), np.uint8))
        self.priced, self.screen, self.ranking = PricedRows(matrix), Screen(matrix), Ranking(self.variables)
        self.row.variable = <int*> self.hold(np.empty(self.variables + RUN, np.int32))
        self.row.entry = <double*> self.hold(np.empty(self.variables + RUN))
        self.column, self.inverse_row = SparseVector(self.rows), SparseVector(self.rows)
        self.flipped, self.load_vector, self.dense = [SparseVector(self.rows) for _ in range(3)]

    cdef void* hold(self, array) except? NULL:
        return held(self.arrays, array)

    def install(self, double least_pivot=LEAST_PIVOT):
        """Makes a basis of the variables whose state is basic, whatever their number and rank, and corrects `state`.

        Returns whether they were no basis.
        """
        return bool(install_basis(self, least_pivot))

    def refresh(self):
        """Factors again if there were pivots, which may repair the basis."""
        self.loop = DUAL
        with nogil:
            if self.factors.updates:
                refactor(self)

    def change_factors(self, BasisFactors factors):
        """Goes on with the same basis in other factors. The loop must begin again."""
        self.own_work += self.factors.work
        self.factors = factors
        with nogil:
            refactor(self)

    def book(self, Tableau other):
        """Counts the pivots and the work of a run that was made for this one."""
        self.pivots += other.pivots
        self.own_work += other.work

    @property
    def work(self):
        return total_work(self)

    def infeasibilities(self):
        """The variables that compete for the next pivot of a dual or a primal loop."""
        return self.ranking.competitors()

    def edge_weights(self):
        """For each variable, the steepest-edge weight and the size of its row of the inverse; ones if nonbasic."""
        weights = np.ones((self.variables, 2))
        cdef double* view = <double*> held([], weights)
        cdef int p
        for p in range(self.rows):
            view[2 * self.basis[p]], view[2 * self.basis[p] + 1] = self.basic[p].weight, self.basic[p].size
        return weights

    def set_edge_weights(self, weights):
        cdef const double* view = <double*> held([], weights)
        cdef int p
        for p in range(self.rows):
            self.basic[p].weight, self.basic[p].size = view[2 * self.basis[p]], view[2 * self.basis[p] + 1]
        self.next_draw = 0

    def load(self, int refinements=0):
        """Computes the basic values, the duals and the reduced costs from the rest."""
        with nogil:
            wake_all(self)
            compute_values(self, refinements)
            compute_duals(self, refinements)

    def begin(self, Loop loop):
        self.loop, self.stalled, self.cursor = loop, 0, 0
        with nogil:
            wake_all(self)
            self.screen.credit = 0
            read_basics(self)
            choose_priced(self)
            self.own_work += 2 * self.column_start[self.variables]
            if loop == DUAL:
                prepare_dual(self)
            elif loop == PRIMAL or loop == PRIMAL_PHASE_ONE:
                reset_devex(self)
                prepare_primal(self)

    def run(self, long pivots, long work):
        """Goes on with the loop, until an event or for about this many more pivots or operations."""
        cdef int event = GOING
        pivots += self.pivots
        work += total_work(self)
        with nogil:
            while event == GOING and self.pivots < pivots and total_work(self) < work:
                event = step(self)
                self.own_work += STEP_WORK
            write_basics(self)
            if event != GOING:
                wake_all(self)
        return Event(event)

    def write_ranges_to(self, ranges):
        """`ranges` has four numbers a variable; ranging.pxi describes them."""
        self.ranges = <double*> self.hold(ranges)

    def multipliers(self):
        """After NO_ENTERING: the rows' combination that the leaving variable's bound contradicts."""
        ray = np.empty(self.rows)
        memcpy(held([], ray), self.inverse_row.value, self.rows * sizeof(double))
        return self.direction * ray

    def edge_direction(self):
        """After NO_LEAVING: how every variable changes along the edge."""
        change = np.zeros(self.variables)
        cdef double* view = <double*> held([], change)
        cdef int p
        for p in range(self.rows):
            view[self.basis[p]] = -self.direction * self.column.value[p]
        view[self.entering] = self.direction
        return change


cdef inline long total_work(Tableau t) noexcept nogil:
    return t.own_work + t.factors.work


cdef int step(Tableau t) except -1 nogil:
    if t.loop == DUAL:
        return dual_step(t)
    if t.loop == DUAL_PUSH:
        return dual_push(t)
    if t.loop == PRIMAL_PUSH:
        return primal_push(t)
    if t.loop == RANGING:
        return range_next(t)
    return primal_step(t)

include "basis.pxi"
include "dual_ratio.pxi"
include "weights.pxi"
include "dual.pxi"
include "primal_ratio.pxi"
include "primal.pxi"
include "push.pxi"
include "ranging.pxi"
