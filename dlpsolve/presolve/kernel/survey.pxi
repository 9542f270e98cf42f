# A look at the model as it stands, far cheaper than building a Problem, to tell whether that would pay.

cdef enum:
    FEW_ENTRIES = 3  # a column with more is seldom substituted

cdef struct RowSurvey:
    Activity activity
    double bound[2]
    int count


@cython.final
cdef class Survey:
    cdef const int[::1] starts, indices
    cdef const double[::1] values, costs, lower, upper
    cdef RowSurvey* rows
    cdef int row_count

    def __cinit__(self, model):
        cdef const double[::1] row_lower = model.row_lower, row_upper = model.row_upper
        cdef int i
        self.starts, self.indices, self.values = model.A.indptr, model.A.indices, model.A.data
        self.costs, self.lower, self.upper, self.row_count = model.c, model.lower, model.upper, len(row_lower)
        self.rows = <RowSurvey*>zeroed(self.row_count, sizeof(RowSurvey))
        for i in range(self.row_count):
            self.rows[i].bound[LOWER], self.rows[i].bound[UPPER] = row_lower[i], row_upper[i]

    def __dealloc__(self):
        free(self.rows)

    def removable(self):
        """The number of lines that a rule could start on, plus their nonzeros."""
        cdef Py_ssize_t found = 0
        cdef int k
        with nogil:
            for k in range(self.costs.shape[0]):
                self.add_column(k)
            for k in range(self.row_count):
                found += (self.rows[k].count + 1) * is_promising_row(&self.rows[k])
            for k in range(self.costs.shape[0]):
                found += (self.starts[k + 1] - self.starts[k] + 1) * self.is_promising_column(k)
        return found

    cdef inline void add_column(self, int j) noexcept nogil:
        cdef double[2] bound = [self.lower[j], self.upper[j]]
        cdef int e
        for e in range(self.starts[j], self.starts[j + 1]):
            add_term(&self.rows[self.indices[e]].activity, self.values[e], bound)
            self.rows[self.indices[e]].count += 1

    cdef inline bint is_promising_column(self, int j) noexcept nogil:
        cdef int count = self.starts[j + 1] - self.starts[j]
        if self.lower[j] == self.upper[j] or self.is_unopposed(j, LOWER) or self.is_unopposed(j, UPPER):
            return True
        return count <= FEW_ENTRIES and self.is_implied(j, LOWER) and self.is_implied(j, UPPER) and self.has_pivot(j)

    cdef inline bint is_unopposed(self, int j, int side) noexcept nogil:
        cdef int e
        if inward(side) * self.costs[j] < 0:
            return False
        for e in range(self.starts[j], self.starts[j + 1]):
            if finite(self.rows[self.indices[e]].bound[facing(side, self.values[e])]):
                return False
        return True

    cdef inline bint is_implied(self, int j, int side) noexcept nogil:
        cdef double[2] bound = [self.lower[j], self.upper[j]]
        cdef const RowSurvey* row
        cdef int e
        if not finite(bound[side]):
            return True
        for e in range(self.starts[j], self.starts[j + 1]):
            row = &self.rows[self.indices[e]]
            if implies(&row.activity, row.bound, self.values[e], bound, side):
                return True
        return False

    cdef inline bint has_pivot(self, int j) noexcept nogil:
        cdef int e
        for e in range(self.starts[j], self.starts[j + 1]):
            if self.rows[self.indices[e]].bound[LOWER] == self.rows[self.indices[e]].bound[UPPER]:
                return True
        return self.starts[j + 1] - self.starts[j] == 1


cdef inline bint is_promising_row(const RowSurvey* row) noexcept nogil:
    cdef const Activity* activity = &row.activity
    cdef double lower = row.bound[LOWER], upper = row.bound[UPPER]
    if row.count <= 1 + (lower == upper) or room(activity, lower, LOWER) <= 0 or room(activity, upper, UPPER) <= 0:
        return True
    return always_meets(activity, lower, LOWER) and always_meets(activity, upper, UPPER)
