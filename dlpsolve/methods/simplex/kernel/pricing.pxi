# The matrix by rows, for forming a row of the tableau from the nonzeros of a row of the inverse.

cdef struct Price:
    # Side by side, because a pivot changes the reduced cost of every variable whose entry it forms.
    double reduced
    double entry  # zero, except while a row is being formed


cdef struct TableauRow:
    int* variable
    double* entry
    int count


@cython.final
cdef class PricedRows:
    """The entries of row i that can enter the basis, being nonbasic and not fixed, are start[i]..end[i]."""

    cdef list arrays
    cdef int* start
    cdef int* end
    cdef int* variable
    cdef double* value
    cdef uint64_t* marks  # of the variables with an entry, while a row is being formed
    cdef int words

    def __init__(self, matrix):
        lengths = np.bincount(matrix.indices, minlength=matrix.shape[0])
        self.arrays, self.words = [], words(matrix.shape[1])
        self.marks = new_marks(self.arrays, matrix.shape[1])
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

    cdef long multiply(self, SparseVector multipliers, Price* prices, TableauRow* row) noexcept nogil:
        """row = multipliers' A, on the priced variables and in their order. Returns the work done.

        No branch or address here waits for `prices`, so its cache misses overlap.
        """
        cdef const int* variable = self.variable
        cdef const double* value = self.value
        cdef uint64_t* marks = self.marks
        cdef long k, i, j, at, work = 0
        cdef double multiplier
        for k in range(multipliers.count):
            i = multipliers.index[k]
            work += self.end[i] - self.start[i] + 4
            prefetch(variable + self.start[i])
            prefetch(value + self.start[i])
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier = multipliers.value[i]
            for at in range(self.start[i], self.end[i]):
                j = variable[at]
                prices[j].entry += multiplier * value[at]
                marks[j >> 6] |= bit(j)
        return work + self.gather(prices, row)

    cdef long gather(self, Price* prices, TableauRow* row) noexcept nogil:
        cdef int* variables = row.variable
        cdef double* entries = row.entry
        cdef long k, j, listed = 0, count = 0, word = next_word(self.marks, 0, self.words)
        cdef uint64_t pending
        cdef double entry
        while word < self.words:
            pending, self.marks[word] = self.marks[word], 0
            while pending:
                variables[listed] = 64 * word + lowest_bit(pending)
                pending &= pending - 1
                listed += 1
            word = next_word(self.marks, word + 1, self.words)
        for k in range(listed):
            entries[k], prices[variables[k]].entry = prices[variables[k]].entry, 0
        for k in range(listed):
            j, entry = variables[k], entries[k]
            variables[count], entries[count] = j, entry
            count += fabs(entry) > DROP_TOLERANCE
        row.count = count
        return listed + self.words // 16
