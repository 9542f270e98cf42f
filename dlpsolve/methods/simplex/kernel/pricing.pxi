# The matrix by rows, for forming a row of the tableau from the nonzeros of a row of the inverse.

@cython.final
cdef class PricedRows:
    """The entries of row i that can enter the basis, being nonbasic and not fixed, are start[i]..end[i]."""

    cdef list arrays
    cdef int* start
    cdef int* end
    cdef int* variable
    cdef double* value

    def __init__(self, matrix):
        lengths = np.bincount(matrix.indices, minlength=matrix.shape[0])
        self.arrays = []
        self.start = <int*> held(self.arrays, (np.cumsum(lengths) - lengths).astype(np.int32))
        self.end = <int*> held(self.arrays, np.empty(len(lengths), np.int32))
        self.variable = <int*> held(self.arrays, np.empty(matrix.nnz, np.int32))
        self.value = <double*> held(self.arrays, np.empty(matrix.nnz))

    cdef inline void add(self, int row, int variable, double value) noexcept nogil:
        self.variable[self.end[row]] = variable
        self.value[self.end[row]] = value
        self.end[row] += 1

    cdef inline void remove(self, int row, int variable) noexcept nogil:
        cdef int at = self.start[row], last = self.end[row] - 1
        while self.variable[at] != variable:
            at += 1
        self.variable[at] = self.variable[last]
        self.value[at] = self.value[last]
        self.end[row] = last

    cdef long multiply(self, SparseVector multipliers, SparseVector result) noexcept nogil:
        """result = multipliers' A, on the priced variables. Returns the work done."""
        cdef int k, i
        cdef long work = 0
        result.clear()
        for k in range(multipliers.count):
            i = multipliers.index[k]
            work += self.end[i] - self.start[i]
        if work > result.size // 2:
            self.add_rows(multipliers, result.value)
            result.find_nonzeros()
        else:
            self.add_and_list_rows(multipliers, result)
        return work + result.count

    cdef void add_rows(self, SparseVector multipliers, double* total) noexcept nogil:
        cdef const int* variable = self.variable
        cdef const double* value = self.value
        cdef long k, i, at
        cdef double multiplier
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier = multipliers.value[i]
            for at in range(self.start[i], self.end[i]):
                total[variable[at]] += multiplier * value[at]

    cdef void add_and_list_rows(self, SparseVector multipliers, SparseVector result) noexcept nogil:
        cdef const int* variable = self.variable
        cdef const double* value = self.value
        cdef double* total = result.value
        cdef int* listed = result.index
        cdef long k, i, j, at, count = 0
        cdef double multiplier, before
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier = multipliers.value[i]
            for at in range(self.start[i], self.end[i]):
                j = variable[at]
                before = total[j]
                listed[count] = j
                count += before == 0
                total[j] = (before + multiplier * value[at]) + 1e-100  # never exactly zero, so it is listed once
        result.count = count
