# The long rows of a nucleus, such as a limit on the emissions of a year. Nearly every pivot changes them, so they are
# held dense, and are no candidates until the other rows are done. By then they are short.

cdef enum:
    LONG_ROW = 100  # entries at least
    LONG_SHARE = 64  # and one in so many columns, or the dense form would be mostly zeros
    MOST_LONG_ROWS = 32  # each adds a number to every column


@cython.final
cdef class LongRows:
    def __dealloc__(self):
        free(self.row)
        free(self.entries)

    cdef int take_from(self, Lists rows, const int* order, int row_count, int columns, int size) except -1 nogil:
        """Empties the longest of the rows that have no order yet. The nucleus has `size` rows or columns."""
        cdef int i, k, at, least = max(<int> LONG_ROW, size // LONG_SHARE), found = MOST_LONG_ROWS + 1
        while found > MOST_LONG_ROWS:
            found = 0
            for i in range(row_count):
                found += order[i] < 0 and rows.span[i].count >= least
            least *= 2 if found > MOST_LONG_ROWS else 1
        if not found:
            return 0
        resize(&self.row, found, sizeof(int))
        resize(&self.entries, columns, found * sizeof(double))
        memset(self.entries, 0, <size_t> columns * found * sizeof(double))
        self.count, k = found, 0
        for i in range(row_count):
            if order[i] < 0 and rows.span[i].count >= least:
                for at in range(rows.span[i].start, end_of(rows, i)):
                    self.of_column(rows.index[at])[k] = rows.value[at]
                self.row[k], rows.span[i].count = i, 0
                k += 1
        return 0

    cdef inline double* of_column(self, long column) noexcept nogil:
        return self.entries + column * self.count

    cdef inline bint meets(self, int column) noexcept nogil:
        cdef int k
        for k in range(self.count):
            if fabs(self.of_column(column)[k]) > DROP_TOLERANCE:
                return True
        return False

    cdef inline void eliminate(self, int column, double pivot, Lists upper, Lists lower, int order) noexcept nogil:
        """Subtracts multiples of the pivot row upper[order], and adds the multipliers to lower[order]."""
        cdef int k, at
        cdef double multiplier
        for k in range(self.count):
            if fabs(self.of_column(column)[k]) > DROP_TOLERANCE:
                multiplier = self.of_column(column)[k] / pivot
                push(lower, order, self.row[k], multiplier)
                for at in range(upper.span[order].start, end_of(upper, order)):
                    self.of_column(upper.index[at])[k] -= multiplier * upper.value[at]

    cdef int give_back(self, int k, Lists rows, const int* column_order, int columns) except -1 nogil:
        cdef int j
        for j in range(columns):
            if column_order[j] < 0 and fabs(self.of_column(j)[k]) > DROP_TOLERANCE:
                append(rows, self.row[k], j, self.of_column(j)[k])
        return 0
