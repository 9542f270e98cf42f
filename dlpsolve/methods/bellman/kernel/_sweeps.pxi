# The two sweeps over a chain: value functions forwards, then the primal and dual solution backwards.


@cython.final
cdef class Sweeps:
    """`chain` is a chain.Chain. `poll()` is called many times a second, and returns true to stop.

    Function k is the least cost of blocks 0 to k, against the number that block k passes on. If `mirrored`,
    the blocks are counted from the far end.
    """

    cdef readonly int done  # blocks whose function is known
    cdef int64_t[::1] starts  # of each function in the pool
    cdef double[::1] anchors, levels  # a point of each function, and its value there
    cdef Blocks blocks
    cdef Poll poll
    cdef char *memory  # of both tableaus
    cdef Tableau tableau, spare
    cdef Effort effort
    cdef Pool pool, left, right
    cdef Move ray
    cdef double *x
    cdef double *y
    cdef double passed, multiplier  # the link's value and slope, on their way back
    cdef char[APART] padding

    def __init__(self, chain, poll, bint mirrored=False):
        self.blocks, self.poll = Blocks(chain, mirrored), Poll()
        self.poll.ask, self.effort.poll = poll, <void *> self.poll
        self.starts = np.zeros(chain.blocks + 1, np.int64)
        self.anchors, self.levels = np.zeros(chain.blocks), np.zeros(chain.blocks)
        cdef int64_t entries = chain.areas.max() + 1, slots = chain.most_variables + 1
        self.memory = <char *> malloc(2 * (APART + slots * sizeof(Variable) + entries * sizeof(double)))
        if self.memory == NULL:
            raise MemoryError
        self.tableau.slots = <Variable *> (self.memory + APART)
        self.tableau.entries = <double *> (self.tableau.slots + 2 * slots)
        self.spare.entries, self.spare.slots = self.tableau.entries + entries, self.tableau.slots + slots

    def __dealloc__(self):
        free(self.memory)
        free(self.pool.pieces)
        free(self.left.pieces)
        free(self.right.pieces)

    def forward(self, int end, int64_t budget):
        """Builds the functions of the blocks before `end`, while they hold at most `budget` knots in all."""
        cdef Ending ending = DONE
        with nogil:
            while self.done < end and ending == DONE:
                ending = self.build(self.done)
                if self.pool.exhausted or self.left.exhausted or self.right.exhausted or self.pool.size > budget:
                    ending = OVER_BUDGET
                if ending == DONE:
                    self.done += 1
                    self.starts[self.done] = self.pool.size
        self.poll.reraise()
        return ending

    def backward(self, Ending reason, double[::1] x, double[::1] y, double passed=0, double multiplier=0):
        """After `forward` ended for this reason, fills in `x` and `y` for the blocks that it reached.

        DONE: the optimum, in which the last block passes on `passed` at the slope `multiplier`. INFEASIBLE, on a chain
        without costs: a proof in `y`. UNBOUNDED, on a chain whose finite bounds are all zero: a ray in `x`.
        """
        cdef Ending ending = DONE
        cdef int block = self.done
        self.x, self.y = &x[0] if len(x) else NULL, &y[0] if len(y) else NULL
        self.passed, self.multiplier = passed, multiplier
        if reason == INFEASIBLE:
            self.multiplier = self.blocks.store_duals(&self.tableau, self.y)
        elif reason == UNBOUNDED:
            self.start_ray()
        with nogil:
            while block > 0 and ending == DONE:
                block -= 1
                ending = self.recover(block, reason)
        self.poll.reraise()
        return ending

    def functions(self, int first, int end):
        """Where each of these functions starts, and their rows of knot, value and slope, as in ValueFunctions."""
        cdef int k
        cdef int64_t[::1] starts = np.zeros(end - first + 1, np.int64)
        cdef double[:, ::1] rows = np.empty((self.starts[end] - self.starts[first] + end - first, 3))
        for k in range(first, end):
            starts[k - first + 1] = starts[k - first] + tabulate(
                self.function(k), self.anchors[k], self.levels[k], &rows[starts[k - first], 0]
            )
        return np.asarray(starts), np.asarray(rows)[:starts[end - first]]

    @property
    def stored(self):
        """The knots of all the functions so far."""
        return self.starts[self.done]

    cdef inline Function function(self, int block) noexcept nogil:
        return Function(self.pool.pieces + self.starts[block], self.starts[block + 1] - self.starts[block] - 1)

    cdef inline Ending enter(self, int block) noexcept nogil:
        cdef Tableau *t = &self.tableau
        t.function = self.function(block - 1) if block else Function(NULL, 0)
        self.blocks.load(t, block)
        self.effort.stalled = 0
        self.effort.moves_left = SPARE_MOVES + (t.rows + t.columns) * (
            MOVES_PER_VARIABLE + MOVES_PER_PIECE * t.function.count
        )
        self.effort.work += t.function.count
        cdef Ending ending = account(t, &self.effort, True)
        return make_feasible(t, &self.effort) if ending == DONE else ending

    cdef Ending build(self, int block) noexcept nogil:
        cdef Tableau *t = &self.tableau
        cdef Ending ending = self.enter(block)
        cdef Variable outlet
        if ending != DONE:
            return ending
        if t.outlet == NONE:
            outlet.value = outlet.lower = outlet.upper = outlet.unit = 0
        else:
            outlet = t.slots[t.outlet]
            hold_outlet(t)
        ending = optimise(t, &self.effort, &self.ray)
        if ending != DONE:
            return ending
        self.anchors[block], self.levels[block] = outlet.value, self.objective(block)
        ending = self.explore(&outlet)
        self.leave_steep_end(block, &self.right if self.right.size > self.left.size else &self.left)
        join(&self.pool, &self.left, outlet.value, &self.right, min(outlet.unit, 1.0))
        return ending

    cdef inline Ending explore(self, Variable *outlet) noexcept nogil:
        """Walks outwards in both directions. One walk from end to end would lose digits to a huge bound."""
        cdef Tableau *t = &self.tableau
        cdef Ending ending = DONE
        self.left.size = self.right.size = 0
        if outlet.value > outlet.lower:
            copy_tableau(&self.spare, t)
            ending = walk(&self.spare, &self.effort, outlet.lower, 0, &self.left)
        if outlet.value < outlet.upper and ending == DONE:
            ending = walk(t, &self.effort, outlet.upper, 0, &self.right)
        return ending

    cdef inline double objective(self, int block) noexcept nogil:
        cdef Tableau *t = &self.tableau
        cdef double total = 0
        cdef int k
        for k in range(t.columns + t.rows):
            total += t.slots[k].cost * t.slots[k].value
        if t.inlet != NONE:
            total += rise(t.function, self.anchors[block - 1], t.slots[t.inlet].value)
        return total + self.levels[block - 1] if block else total

    cdef inline void leave_steep_end(self, int block, Pool *trail) noexcept nogil:
        cdef double start = self.anchors[block]
        cdef int64_t k
        for k in range(trail.size):
            if fabs(trail.pieces[k].knot - start) > STEEP_END * (1 + fabs(start)):
                break
            self.levels[block] += trail.pieces[k].slope * (trail.pieces[k].knot - self.anchors[block])
            self.anchors[block] = trail.pieces[k].knot

    cdef Ending recover(self, int block, Ending reason) noexcept nogil:
        """The duals are those of the block when it sells its outlet at the later blocks' multiplier.

        Fixing the outlet instead would give duals that need not match that multiplier at a kink. The value that the
        later blocks chose is as good as any at this price, so the walk to it leaves the duals optimal.
        """
        cdef Tableau *t = &self.tableau
        cdef Ending ending = self.enter(block)
        cdef double slack
        if ending != DONE:
            return ending
        if t.outlet != NONE:
            t.slots[t.outlet].cost -= self.multiplier
        ending = optimise(t, &self.effort, NULL)
        self.multiplier = self.blocks.store_duals(t, self.y)
        if t.outlet != NONE and ending == DONE and reason != INFEASIBLE:
            slack = ARRIVED * (fabs(self.passed) + (min(t.slots[t.outlet].unit, 1.0) if reason == DONE else 0))
            if fabs(self.passed - t.slots[t.outlet].value) > slack:
                ending = walk(t, &self.effort, self.passed, slack, NULL)
                evaluate(t)
        self.passed = self.blocks.store_values(t, self.x)
        return ending

    cdef void start_ray(self) noexcept:
        cdef Tableau *t = &self.tableau
        cdef int k
        for k in range(t.columns + t.rows):
            t.slots[k].value = self.ray.sign * response(t, k, self.ray.column)
        self.passed = self.blocks.store_values(t, self.x)
        self.multiplier = t.function.pieces[t.piece].slope if t.inlet != NONE else 0
