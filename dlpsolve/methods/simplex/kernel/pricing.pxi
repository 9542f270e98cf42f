# The matrix by rows, for forming a row of the tableau from the nonzeros of a row of the inverse.

cdef enum:
    AHEAD = 8  # items: a loop asks for the memory of one so much later, which then has the time to arrive
    RUN = 4  # entries of a row that are copied at once, whatever its length, since a branch on it is mispredicted
    LINE_WORK = 4  # of a visit to a row, in entries


cdef struct Price:
    # Side by side, because a pivot changes the reduced cost of every variable whose entry it forms.
    double reduced
    double entry  # zero, except while a row is being formed


cdef struct TableauRow:
    int* variable
    double* entry
    int count


cdef packed struct RowEntry:
    double value
    int variable


cdef struct Extent:
    int start
    int end


@cython.final
cdef class PricedRows:
    """For each row, the entries of the variables that can enter the basis, being nonbasic, not fixed and awake."""

    cdef list arrays
    cdef Extent* extent
    cdef RowEntry* entries
    cdef int rows, variables

    def __init__(self, matrix):
        starts = np.append(0, np.cumsum(np.bincount(matrix.indices, minlength=matrix.shape[0])))
        self.arrays, (self.rows, self.variables) = [], matrix.shape
        self.extent = <Extent*> held(self.arrays, np.repeat(starts.astype(np.int32), 2))
        self.entries = <RowEntry*> held(self.arrays, np.zeros((matrix.nnz + RUN) * sizeof(RowEntry), np.uint8))

    cdef inline void clear(self) noexcept nogil:
        cdef int i
        for i in range(self.rows):
            self.extent[i].end = self.extent[i].start

    cdef inline void add(self, int row, int variable, double value) noexcept nogil:
        self.entries[self.extent[row].end] = RowEntry(value, variable)
        self.extent[row].end += 1

    cdef inline void remove(self, int row, int variable) noexcept nogil:
        cdef int at = self.extent[row].start
        while self.entries[at].variable != variable:
            at += 1
        self.extent[row].end -= 1
        self.entries[at] = self.entries[self.extent[row].end]

    cdef long multiply(self, SparseVector multipliers, Price* prices, TableauRow* row) noexcept nogil:
        """row = multipliers' A, on the priced variables. Returns the work done."""
        cdef long k, products = 0
        cdef Extent extent
        for k in range(multipliers.count):
            extent = self.extent[multipliers.index[k]]
            products += extent.end - extent.start
            prefetch(self.entries + extent.start)
        if 2 * products < self.variables:
            self.list_products(multipliers, row)
            sum_products(prices, row)
            return 2 * products + LINE_WORK * multipliers.count
        self.multiply_densely(multipliers, prices, row)
        return products + self.variables // 2 + LINE_WORK * multipliers.count

    cdef void list_products(self, SparseVector multipliers, TableauRow* row) noexcept nogil:
        """A variable is listed once for each of its rows."""
        cdef int* variables = row.variable
        cdef double* products = row.entry
        cdef const RowEntry* entries
        cdef long k, i, at, end, count = 0
        cdef double multiplier
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier, entries = multipliers.value[i], self.entries + self.extent[i].start
            end = count + self.extent[i].end - self.extent[i].start
            while True:
                for at in range(RUN):
                    variables[count + at], products[count + at] = entries[at].variable, multiplier * entries[at].value
                count, entries = count + RUN, entries + RUN
                if count >= end:
                    break
            count = end
        row.count = count

    cdef void multiply_densely(self, SparseVector multipliers, Price* prices, TableauRow* row) noexcept nogil:
        cdef const RowEntry* entries = self.entries
        cdef int* variables = row.variable
        cdef double* sums = row.entry
        cdef long k, i, j, at, count = 0
        cdef double multiplier, entry
        for k in range(multipliers.count):
            i = multipliers.index[k]
            multiplier = multipliers.value[i]
            for at in range(self.extent[i].start, self.extent[i].end):
                prices[entries[at].variable].entry += multiplier * entries[at].value
        for j in range(self.variables):
            entry, prices[j].entry = prices[j].entry, 0
            variables[count], sums[count] = j, entry
            count += fabs(entry) > DROP_TOLERANCE
        row.count = count


cdef void sum_products(Price* prices, TableauRow* row) noexcept nogil:
    """Each variable's first place in the list takes its sum. No branch waits for `prices`, so its misses overlap."""
    cdef int* variables = row.variable
    cdef double* entries = row.entry
    cdef long k, j, count = 0
    cdef double entry
    for k in range(row.count):
        prices[variables[k]].entry += entries[k]
    for k in range(row.count):
        j = variables[k]
        entry, prices[j].entry = prices[j].entry, 0
        variables[count], entries[count] = j, entry
        count += fabs(entry) > DROP_TOLERANCE
    row.count = count
