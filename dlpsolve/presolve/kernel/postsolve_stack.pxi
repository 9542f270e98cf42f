# The record of what was done, and the solution that is carried back through it.
#
# Postsolving a step turns a solution of the model after the step into one of the model before it. A removed row starts
# basic with a zero multiplier, so a row that was merely dropped needs no step.

# The state of a variable that rests at a side is AT_LOWER + side.
from dlpsolve.model.states cimport AT_LOWER, AT_ZERO, BASIC


cdef packed struct Term:
    int index
    double value

cdef struct Solution:
    double* x
    double* y
    double* z  # reduced costs
    const double* costs  # each column's when it was removed
    signed char* column_state
    signed char* row_state
    bint has_basis  # without one the states are written but mean nothing
    # A ray solves the homogeneous model: a direction has bound_weight 0, Farkas multipliers have cost_weight 0.
    double bound_weight, cost_weight
    int binding_row  # the row that last moved a forcing column

ctypedef void (*Postsolve)(const void* step, Solution* s) noexcept nogil

cdef struct Header:
    # A rule's own record of the step follows it, and then any terms.
    Postsolve postsolve
    Header* previous

cdef struct Steps:
    Arena arena
    Header* last
    Py_ssize_t count

cdef struct Tightening:
    char moved[2]  # by side
    char fixed  # the two bounds were equal afterwards


@cython.final
cdef class PostsolveStack:
    """The steps that a Reducer took. It outlives the Reducer, whose memory is far larger."""

    cdef Steps steps

    def __dealloc__(self):
        free_arena(&self.steps.arena)

    def postsolve(self, double[::1] x, double[::1] y, double[::1] z, costs, signed char[::1] column_states,
                  signed char[::1] row_states, *, bint has_basis, bint with_bounds, bint with_costs):
        """Completes a solution in place. The arrays have the original's sizes, and zeros for what was removed."""
        cdef Solution s
        if len(x):
            s.x, s.z, s.column_state = &x[0], &z[0], &column_states[0]
        if len(y):
            s.y, s.row_state = &y[0], &row_states[0]
        s.costs = readable(costs)
        s.has_basis, s.bound_weight, s.cost_weight = has_basis, with_bounds, with_costs
        with nogil:
            postsolve_from(self.steps.last, &s)


cdef void postsolve_from(const Header* header, Solution* s) noexcept nogil:
    while header != NULL:
        header.postsolve(header + 1, s)
        header = header.previous


cdef inline void* push(Steps* steps, Postsolve postsolve, size_t record, size_t terms) except NULL nogil:
    """Room for a step's record of this size, followed by so many terms. It never moves."""
    cdef Header* header = <Header*>take(&steps.arena, sizeof(Header) + record + terms * sizeof(Term))
    header.postsolve, header.previous = postsolve, steps.last
    steps.last, steps.count = header, steps.count + 1
    return header + 1


cdef inline signed char state_at(int side) noexcept nogil:
    return AT_ZERO if side == NO_SIDE else AT_LOWER + side


cdef inline int side_of(double multiplier) noexcept nogil:
    return LOWER if multiplier >= 0 else UPPER


cdef inline int pressed_side(const Solution* s, signed char state, double multiplier, bint fixed) noexcept nogil:
    """The bound that holds a variable. An interior point touches none, so there the multiplier's sign tells."""
    if not s.has_basis:
        return NO_SIDE if multiplier == 0 else side_of(multiplier)
    if state == BASIC or state == AT_ZERO:
        return NO_SIDE
    return side_of(multiplier) if fixed else state - AT_LOWER


cdef inline void weigh_bounds(const Solution* s, const double* bound, double* weighed) noexcept nogil:
    cdef int side
    for side in range(2):
        weighed[side] = bound[side] * s.bound_weight if finite(bound[side]) else bound[side]


cdef inline double remainder(double start, const Term* terms, int count, const double* values,
                             double* size) noexcept nogil:
    """start - terms . values, and in `size` the magnitude of what was summed."""
    cdef int k
    cdef double product
    size[0] = fabs(start)
    for k in range(count):
        product = terms[k].value * values[terms[k].index]
        start -= product
        size[0] += fabs(product)
    return unless_cancelled(start, size[0])


cdef inline double snapped(double value, double size, const double* bound) noexcept nogil:
    """A computed value within its bounds, and exactly on one if only rounding separates them."""
    cdef int side
    for side in range(2):
        if inward(side) * (value - bound[side]) <= DROP_TOLERANCE * size:
            return bound[side]
    return value


cdef inline int release(Tightening tightening, const Solution* s, signed char* state, double multiplier) noexcept nogil:
    """If a variable is held by a bound that a step tightened, makes it basic and returns that side."""
    cdef int side = pressed_side(s, state[0], multiplier, tightening.fixed)
    if side == NO_SIDE:
        return NO_SIDE
    state[0] = BASIC if tightening.moved[side] else state_at(side)
    return side if tightening.moved[side] else NO_SIDE
