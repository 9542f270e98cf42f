"""What the simplex method asks of the factors of a basis, and the repair of a singular one."""

import numpy as np

from dlpsolve.linalg.lu._elimination cimport Elimination
from dlpsolve.linalg.lu._lists cimport SparseVector, held

cdef enum:
    REPAIRS = 6  # each asks for larger pivots; then only the logicals are left

cdef double REPAIR_GROWTH = 10  # of the least pivot, so that few columns are dropped that need not be
cdef double LEAST_PIVOT = 1e-11  # once the columns are chosen, only singularity is refused
cdef double STRICTEST_THRESHOLD = 0.9  # at 1, rounding would decide between equal entries


cdef class BasisFactors:
    """A basis B of `matrix`, whose last columns are -I. Vectors are indexed by row, or by position in the basis.

    `work` counts operations, so that decisions which rest on cost do not depend on the clock.
    """

    def __init__(self, matrix):
        self.arrays = arrays = []
        self.rows, self.variables = matrix.shape
        self.column_start, self.column_rows = <int*> held(arrays, matrix.indptr), <int*> held(arrays, matrix.indices)
        self.column_values = <double*> held(arrays, matrix.data)
        self.rejected = <int*> held(arrays, np.empty(self.variables, np.int32))
        self.uncovered = <int*> held(arrays, np.empty(self.rows, np.int32))
        self.elimination = Elimination()

    cdef int factor(self, int* basis, int count, double least_pivot) except -1 nogil:
        """Factors the `count` variables in `basis`, which has room for every variable, and returns whether it changed.

        Variables that depend on others, to within `least_pivot`, are dropped, and logicals make up the number.
        """
        cdef int k, attempt = 0
        cdef long work_before = self.work
        self.elimination.least_pivot = least_pivot
        if count == self.rows:
            self.try_factor(basis, count, False)
        while count != self.rows or self.rejected_count or self.uncovered_count:
            attempt += 1
            if attempt <= REPAIRS:
                self.elimination.least_pivot = least_pivot * REPAIR_GROWTH ** attempt
                self.try_factor(basis, count, True)
                swap_in_logicals(self, basis, count)
            else:
                for k in range(self.rows):
                    basis[k] = self.variables - self.rows + k
            count, self.elimination.least_pivot = self.rows, min(least_pivot, LEAST_PIVOT)
            work_before = self.work
            self.try_factor(basis, count, False)
        # The caller goes on to compute values and duals, with a pass over the matrix for each.
        self.factor_work = self.work - work_before + 2 * self.column_start[self.variables]
        self.updates = self.unstable = self.full = 0
        self.wasted_work = 0
        self.factorisations += 1
        return attempt > 0

    cdef int try_factor(self, const int* basis, int count, bint selecting) except -1 nogil:
        """Fills `rejected` and `uncovered`. The factors are usable if both are empty, and it is not `selecting`."""
        raise NotImplementedError

    cdef int ftran(self, SparseVector rows, SparseVector result) except -1 nogil:
        """result = B^-1 rows"""
        raise NotImplementedError

    cdef int ftran_column(self, int variable, SparseVector result) except -1 nogil:
        """The same for a variable's column. This variable is the one that `update` brings in."""
        raise NotImplementedError

    cdef int ftran_pivot(self, int variable, int position, SparseVector result) except -1 nogil:
        """The same as `ftran_column`, except that only the position of the last `btran_row` need be right."""
        return self.ftran_column(variable, result)

    cdef int btran(self, SparseVector positions, SparseVector result) except -1 nogil:
        """result = B^-T positions"""
        raise NotImplementedError

    cdef int btran_row(self, int position, SparseVector result) except -1 nogil:
        """One row of B^-1."""
        raise NotImplementedError

    cdef int update(self, int position) except -1 nogil:
        """Puts the variable of the last `ftran_column` at a position. If `needs_refactor` then holds, it must be."""
        raise NotImplementedError

    cdef bint needs_refactor(self) noexcept nogil:
        """Waste grows steadily with the updates, so the cost of a pivot is least when it equals a factorisation."""
        return self.unstable or self.full or self.wasted_work > self.factor_work

    cdef void pivot_more_strictly(self) noexcept nogil:
        self.elimination.threshold = min(STRICTEST_THRESHOLD, 2 * self.elimination.threshold)

    # The same operations on numpy arrays, for use outside a pivot loop.

    def set_basis(self, variables):
        """Factors these variables, and returns the basis that the repair makes of them."""
        basis = np.zeros(self.variables, np.int32)
        basis[: len(variables)] = variables
        self.factor(<int*> held([], basis), len(variables), LEAST_PIVOT)
        return basis[: self.rows]

    def solve(self, vector, bint transposed=False):
        result = SparseVector(self.rows)
        if transposed:
            self.btran(from_array(vector), result)
        else:
            self.ftran(from_array(vector), result)
        return np.array([result.value[k] for k in range(self.rows)])

    def exchange(self, int position, int variable):
        """Returns whether the new basis must be factored before the next solve."""
        self.ftran_column(variable, SparseVector(self.rows))
        self.update(position)
        return self.unstable or self.full


cdef SparseVector from_array(array):
    cdef SparseVector vector = SparseVector(len(array))
    for k, value in enumerate(array):
        vector.value[k] = value
    vector.find_nonzeros()
    return vector


cdef void swap_in_logicals(BasisFactors b, int* basis, int count) noexcept nogil:
    """Drops the rejected variables and adds the logicals of the uncovered rows. Others keep their place if they can."""
    cdef int k, first_logical = b.variables - b.rows
    for k in range(b.rejected_count):
        basis[b.rejected[k]] = first_logical + b.uncovered[k] if k < b.uncovered_count else -1
    for k in range(b.rejected_count, b.uncovered_count):
        basis[count] = first_logical + b.uncovered[k]
        count += 1
    cdef int kept = 0
    for k in range(count):
        basis[kept] = basis[k]
        kept += basis[k] >= 0
