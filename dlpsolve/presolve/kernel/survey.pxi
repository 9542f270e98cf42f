# A look at a sample of the model's nonzeros, far cheaper than building a Problem, to tell whether that would pay.

cdef enum:
    SAMPLES = 1500  # enough to tell a share of 3% from one of 1.5%
    FEW_ENTRIES = 4  # a column with more is seldom substituted
    MOST_WATCHED = SAMPLES * (FEW_ENTRIES + 1)

cdef struct WatchedRow:
    Sums sums
    Activity activity
    double bound[2]
    int count


cdef inline bint is_reducible(const Activity* activity, const double* bound, int count) noexcept nogil:
    cdef int side
    for side in range(2):
        if finite(bound[side]) and room(activity, bound[side], side) <= DROP_TOLERANCE * activity.size[1 - side]:
            return True
    return count <= 1 + (bound[LOWER] == bound[UPPER]) or (
        always_meets(activity, bound[LOWER], LOWER) and always_meets(activity, bound[UPPER], UPPER)
    )


@cython.final
cdef class Survey:
    """The shares of the nonzeros whose row or column the quick rules, or substitution, could start on."""

    cdef readonly double quick, substitutable
    cdef const int[::1] starts, indices
    cdef const double[::1] values, costs, lower, upper, row_lower, row_upper
    cdef int entries[SAMPLES]
    cdef int columns[SAMPLES]
    cdef unsigned short* places  # of each row in `watched`, or 0
    cdef WatchedRow* watched
    cdef int watched_count

    def __cinit__(self, model):
        """The model must have a nonzero."""
        self.starts, self.indices, self.values = model.A.indptr, model.A.indices, model.A.data
        self.costs, self.lower, self.upper = model.c, model.lower, model.upper
        self.row_lower, self.row_upper = model.row_lower, model.row_upper
        self.places = <unsigned short*>zeroed(model.shape[0], sizeof(unsigned short))
        self.watched = <WatchedRow*>zeroed(MOST_WATCHED + 1, sizeof(WatchedRow))
        with nogil:
            self.draw()
            self.measure_watched()
            self.judge()

    def __dealloc__(self):
        free(self.places)
        free(self.watched)

    cdef void draw(self) noexcept nogil:
        cdef int k, e, j = 0
        for k in range(SAMPLES):
            self.entries[k] = sampled(k, SAMPLES, self.values.shape[0])
            while self.starts[j + 1] <= self.entries[k]:
                j += 1
            self.columns[k] = j
            self.watch(self.indices[self.entries[k]])
            if self.length(j) <= FEW_ENTRIES and self.has_pivot(j):
                for e in range(self.starts[j], self.starts[j + 1]):
                    self.watch(self.indices[e])

    cdef inline void watch(self, int i) noexcept nogil:
        if not self.places[i]:
            self.watched_count += 1
            self.places[i] = self.watched_count
            self.watched[self.watched_count].bound = [self.row_lower[i], self.row_upper[i]]

    cdef void measure_watched(self) noexcept nogil:
        cdef const int* indices = &self.indices[0]
        cdef const int* starts = &self.starts[0]
        cdef const unsigned short* places = self.places
        cdef double bound[2]
        cdef int e, j = 0
        for e in range(self.values.shape[0]):
            if places[indices[e]]:
                while starts[j + 1] <= e:
                    j += 1
                bound = [self.lower[j], self.upper[j]]
                add_to_sums(&self.watched[places[indices[e]]].sums, self.values[e], bound)
                self.watched[places[indices[e]]].count += 1
        for e in range(1, self.watched_count + 1):
            copy_sums(&self.watched[e].sums, &self.watched[e].activity)

    cdef void judge(self) noexcept nogil:
        cdef const WatchedRow* row
        cdef bint is_settled = False
        cdef int k, j = -1
        for k in range(SAMPLES):
            if self.columns[k] != j:  # a long column is drawn many times
                is_settled = self.is_settled(self.columns[k])
            row, j = &self.watched[self.places[self.indices[self.entries[k]]]], self.columns[k]
            if is_reducible(&row.activity, row.bound, row.count) or is_settled:
                self.quick += 1.0 / SAMPLES
            elif self.length(j) <= FEW_ENTRIES and self.has_pivot(j):
                self.substitutable += (self.is_implied(j, LOWER) and self.is_implied(j, UPPER)) / <double>SAMPLES

    cdef inline int length(self, int j) noexcept nogil:
        return self.starts[j + 1] - self.starts[j]

    cdef inline bint is_settled(self, int j) noexcept nogil:
        return self.lower[j] == self.upper[j] or self.is_unopposed(j, LOWER) or self.is_unopposed(j, UPPER)

    cdef bint is_unopposed(self, int j, int side) noexcept nogil:
        cdef int e, i
        if inward(side) * self.costs[j] < 0:
            return False
        for e in range(self.starts[j], self.starts[j + 1]):
            i = self.indices[e]
            if finite(self.row_lower[i] if facing(side, self.values[e]) == LOWER else self.row_upper[i]):
                return False
        return True

    cdef bint has_pivot(self, int j) noexcept nogil:
        cdef int e
        for e in range(self.starts[j], self.starts[j + 1]):
            if self.row_lower[self.indices[e]] == self.row_upper[self.indices[e]]:
                return True
        return self.length(j) == 1

    cdef bint is_implied(self, int j, int side) noexcept nogil:
        cdef double[2] bound = [self.lower[j], self.upper[j]]
        cdef const WatchedRow* row
        cdef int e
        if not finite(bound[side]):
            return True
        for e in range(self.starts[j], self.starts[j + 1]):
            row = &self.watched[self.places[self.indices[e]]]
            if implies(&row.activity, row.bound, self.values[e], bound, side):
                return True
        return False
