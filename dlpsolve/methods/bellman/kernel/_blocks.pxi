# Between the chain's arrays and one block's tableau.
#
# Both neighbours hold a copy of their link. A link column is the outlet of the earlier block and the inlet of the
# later, which pays its cost. A link row has its bounds in the earlier block, where an extra column, the outlet, stands
# for the later block's share of it; in the later block that share is the row's activity, and is the inlet.
# A mirrored sweep counts the blocks from the far end, and inlet and outlet change places.


cdef inline void define(Tableau *t, int slot, double lower, double upper, double cost) noexcept nogil:
    cdef Variable *v = t.slots + slot
    v.lower, v.upper, v.own_cost, v.origin = lower, upper, cost, slot
    v.value = min(max(0.0, lower), upper)


@cython.final
cdef class Blocks:
    cdef const int[::1] indptr, indices, row_starts, column_starts
    cdef const double[::1] data, c, lower, upper, row_lower, row_upper
    cdef const int8_t[::1] row_tied, column_tied
    cdef bint mirrored
    cdef int last, block, inlet  # `block` is the one loaded, and `inlet` the slot that its inlet began in
    cdef char[APART] padding

    def __init__(self, chain, mirrored):
        self.mirrored, self.last = mirrored, chain.blocks - 1
        self.indptr, self.indices, self.data = chain.indptr, chain.indices, chain.data
        self.row_starts, self.column_starts = chain.row_starts, chain.column_starts
        self.c, self.lower, self.upper = chain.c, chain.lower, chain.upper
        self.row_lower, self.row_upper = chain.row_lower, chain.row_upper
        self.row_tied, self.column_tied = chain.row_tied.view(np.int8), chain.column_tied.view(np.int8)

    cdef inline int first_row(self) noexcept nogil:
        return self.row_starts[self.block] - self.row_tied[self.block]

    cdef inline int own_columns(self) noexcept nogil:
        return self.column_starts[self.block + 1] - self.column_starts[self.block]

    cdef void load(self, Tableau *t, int position) noexcept nogil:
        """`t.function` must be that of the position before."""
        cdef int block = self.last - position if self.mirrored else position
        self.block = block
        cdef int own = self.own_columns()
        cdef int later = own if self.column_tied[block + 1] or self.row_tied[block + 1] else NONE
        t.rows, t.columns = self.row_starts[block + 1] - self.first_row(), own + (later != NONE)
        cdef int earlier = 0 if self.column_tied[block] else t.columns if self.row_tied[block] else NONE
        t.inlet, t.outlet = (later, earlier) if self.mirrored else (earlier, later)
        self.inlet = t.inlet
        self.load_variables(t)
        self.load_entries(t)
        measure(t)

    cdef inline void load_variables(self, Tableau *t) noexcept nogil:
        cdef int k, own = self.own_columns(), row = self.first_row(), column = self.column_starts[self.block]
        cdef Piece *pieces = t.function.pieces
        for k in range(own):
            define(t, k, self.lower[column + k], self.upper[column + k], self.c[column + k])
        for k in range(t.rows):
            define(t, t.columns + k, self.row_lower[row + k], self.row_upper[row + k], 0)
        if self.row_tied[self.block]:
            define(t, t.columns, -INFINITY, INFINITY, 0)
        if self.column_tied[self.block + 1]:
            define(t, own, self.lower[column + own], self.upper[column + own], 0)
        elif self.row_tied[self.block + 1]:
            define(t, own, -INFINITY, INFINITY, 0)
        if t.inlet != NONE:
            define(t, t.inlet, pieces[0].knot, pieces[t.function.count].knot, t.slots[t.inlet].own_cost)

    cdef inline void load_entries(self, Tableau *t) noexcept nogil:
        cdef int i, j, k, row = self.first_row(), column = self.column_starts[self.block]
        memset(t.entries, 0, sizeof(double) * t.rows * t.columns)
        for j in range(t.columns - self.row_tied[self.block + 1]):
            for k in range(self.indptr[column + j], self.indptr[column + j + 1]):
                i = self.indices[k] - row
                if 0 <= i < t.rows:
                    t.entries[<int64_t> i * t.columns + j] = self.data[k]
        if self.row_tied[self.block + 1]:
            t.entries[<int64_t> t.rows * t.columns - 1] = 1

    cdef inline double store_values(self, Tableau *t, double *x) noexcept nogil:
        """Returns the inlet's value."""
        cdef int k, own = self.own_columns()
        for k in range(t.columns + t.rows):
            if t.slots[k].origin < own:
                x[self.column_starts[self.block] + t.slots[k].origin] = t.slots[k].value
        return t.slots[t.inlet].value if t.inlet != NONE else 0

    cdef inline double store_duals(self, Tableau *t, double *y) noexcept nogil:
        """Returns the slope of the inlet's function that these duals assume."""
        cdef int k, row = self.first_row()
        cdef double multiplier = 0
        cdef Variable *v
        for k in range(t.columns + t.rows):
            v = t.slots + k
            if v.origin >= t.columns + self.row_tied[self.block]:
                y[row + v.origin - t.columns] = (v.reduced if k < t.columns else 0) - v.cost
            if v.origin != self.inlet:
                continue
            if k == t.inlet and (k >= t.columns or v.reduced == 0):
                multiplier = t.function.pieces[t.piece].slope
            else:
                multiplier = -price_with(v, 0) if k < t.columns else v.cost
        return multiplier
