# The record of what was done, and the solution that is carried back through it.
#
# Undoing a step turns a solution of the model after the step into one of the model before it. A removed row starts
# basic with a zero multiplier, so a row that was merely dropped needs no step.

# The state of a variable that rests at a side is AT_LOWER + side.
from dlpsolve.model.states cimport AT_LOWER, AT_ZERO, BASIC


cdef struct Term:
    int index
    double value

cdef struct Solution:
    double* x
    double* y
    double* z  # reduced costs
    signed char* column_state
    signed char* row_state
    bint has_basis  # without one the states are written but mean nothing
    # A ray solves the homogeneous model: a direction has bound_weight 0, Farkas multipliers have cost_weight 0.
    double bound_weight, cost_weight
    int binding_row  # the row that last moved a forcing column

ctypedef void (*Undo)(const Step* step, const Term* terms, Solution* s) noexcept nogil

cdef struct Step:
    # A rule fills in the fields that its undo needs.
    Undo undo
    int row, column
    int partner  # a second row or column
    int first_term, row_terms, column_terms  # the row's terms come first
    signed char side
    char tightened[2]  # by side
    char fixed  # the two bounds were equal afterwards
    double coefficient, cost
    double value  # of a fixed column, a right-hand side or a ratio
    double bound[2]
    double partner_bound[2]

cdef struct Tape:
    Step* steps
    Term* terms
    Py_ssize_t step_count, step_capacity, term_count, term_capacity


cdef Step* new_step(Tape* tape, Undo undo, int row, int column) except NULL nogil:
    """The pointer is good until the next step is made."""
    reserve(<void**>&tape.steps, &tape.step_capacity, tape.step_count + 1, sizeof(Step))
    cdef Step* step = &tape.steps[tape.step_count]
    tape.step_count += 1
    memset(step, 0, sizeof(Step))
    step.undo, step.row, step.column, step.first_term = undo, row, column, tape.term_count
    return step


cdef void rewind(const Tape* tape, Solution* s) noexcept nogil:
    cdef Py_ssize_t k
    for k in reversed(range(tape.step_count)):
        tape.steps[k].undo(&tape.steps[k], tape.terms + tape.steps[k].first_term, s)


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
    return without_dust(start, size[0])


cdef inline double snapped(double value, double size, const double* bound) noexcept nogil:
    """A computed value within its bounds, and exactly on one if only rounding separates them."""
    cdef int side
    for side in range(2):
        if inward(side) * (value - bound[side]) <= DUST * size:
            return bound[side]
    return value


cdef inline int release(const Step* step, const Solution* s, signed char* state, double multiplier) noexcept nogil:
    """If a variable is held by a bound that the step tightened, makes it basic and returns that side."""
    cdef int side = pressed_side(s, state[0], multiplier, step.fixed)
    if side == NO_SIDE:
        return NO_SIDE
    state[0] = BASIC if step.tightened[side] else state_at(side)
    return side if step.tightened[side] else NO_SIDE
