# Between the chain's arrays and one block's tableau.
#
# Both neighbours hold a copy of their link. A link column is the outlet of the earlier block and the inlet of the
# later, which pays its cost. A link row has its bounds in the earlier block, where an extra column, the outlet, stands
# for the later block's share of it; in the later block that share is the row's activity, and is the inlet.


cdef inline void define(Tableau *t, int slot, double lower, double upper, double cost) noexcept nogil:
    cdef Variable *v = t.slots + slot
    v.lower, v.upper, v.own_cost, v.origin = lower, upper, cost, slot
    v.value = min(max(0.0, lower), upper)


@cython.final
cdef class Blocks:
    cdef const int[::1] indptr, indices, row_starts, column_starts
    cdef const double[::1] data, c, lower, upper, row_lower, row_upper
    cdef const int8_t[::1] row_tied, column_tied

    def __init__(self, chain):
        self.indptr, self.indices, self.data = chain.indptr, chain.indices, chain.data
        self.row_starts, self.column_starts = chain.row_starts, chain.column_starts
        self.c, self.lower, self.upper = chain.c, chain.lower, chain.upper
        self.row_lower, self.row_upper = chain.row_lower, chain.row_upper
        self.row_tied, self.column_tied = chain.row_tied.view(np.int8), chain.column_tied.view(np.int8)

    cdef inline int first_row(self, int block) noexcept nogil:
        return self.row_starts[block] - self.row_tied[block]

    cdef inline int own_columns(self, int block) noexcept nogil:
        return self.column_starts[block + 1] - self.column_starts[block]

    cdef inline int inlet_origin(self, Tableau *t, int block) noexcept nogil:
        return 0 if self.column_tied[block] else t.columns if self.row_tied[block] else NONE

    cdef void load(self, Tableau *t, int block) noexcept nogil:
        """`t.function` must be that of the block before."""
        cdef int k, own = self.own_columns(block), row = self.first_row(block), column = self.column_starts[block]
        t.outlet = own if self.column_tied[block + 1] or self.row_tied[block + 1] else NONE
        t.rows, t.columns = self.row_starts[block + 1] - row, own + (t.outlet != NONE)
        t.inlet = self.inlet_origin(t, block)
        for k in range(own):
            define(t, k, self.lower[column + k], self.upper[column + k], self.c[column + k])
        for k in range(t.rows):
            define(t, t.columns + k, self.row_lower[row + k], self.row_upper[row + k], 0)
        if self.column_tied[block + 1]:
            define(t, own, self.lower[column + own], self.upper[column + own], 0)
        elif self.row_tied[block + 1]:
            define(t, own, -INFINITY, INFINITY, 0)
        if t.inlet != NONE:
            define(
                t, t.inlet, t.function.pieces[0].knot, t.function.pieces[t.function.count].knot,
                t.slots[t.inlet].own_cost,
            )
        self.load_entries(t, block)
        measure(t)

    cdef inline void load_entries(self, Tableau *t, int block) noexcept nogil:
        cdef int i, j, k, row = self.first_row(block), column = self.column_starts[block]
        memset(t.entries, 0, sizeof(double) * t.rows * t.columns)
        for j in range(t.columns - self.row_tied[block + 1]):
            for k in range(self.indptr[column + j], self.indptr[column + j + 1]):
                i = self.indices[k] - row
                if 0 <= i < t.rows:
                    t.entries[<int64_t> i * t.columns + j] = self.data[k]
        if self.row_tied[block + 1]:
            t.entries[<int64_t> t.rows * t.columns - 1] = 1

    cdef inline double store_values(self, Tableau *t, int block, double[::1] x) noexcept nogil:
        """Returns the inlet's value."""
        cdef int k
        for k in range(t.columns + t.rows):
            if t.slots[k].origin < self.own_columns(block):
                x[self.column_starts[block] + t.slots[k].origin] = t.slots[k].value
        return t.slots[t.inlet].value if t.inlet != NONE else 0

    cdef inline double store_duals(self, Tableau *t, int block, double[::1] y) noexcept nogil:
        """Returns the slope of the earlier blocks' function that these duals assume."""
        cdef int k, inlet = self.inlet_origin(t, block)
        cdef double dual, multiplier = 0
        cdef Variable *v
        for k in range(t.columns + t.rows):
            v = t.slots + k
            if v.origin == inlet:
                if k == t.inlet and (k >= t.columns or v.reduced == 0):
                    multiplier = t.function.pieces[t.piece].slope
                else:
                    multiplier = -price_with(v, 0) if k < t.columns else v.cost
            elif v.origin >= t.columns:
                dual = v.reduced if k < t.columns else 0
                y[self.first_row(block) + v.origin - t.columns] = dual - v.cost
        return multiplier
