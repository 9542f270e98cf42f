# Most lines offer a rule nothing. All threads share in finding those that may, and then one applies the rule to them
# in order.

cdef enum:
    TRIAL_LINES = 1000  # a rule that applies to none of so many would not repay a screening
    LEAST_TO_SAMPLE = 4 * TRIAL_LINES  # among fewer lines, a sample would save little
    FEWEST_ALIVE = 100  # of them. Fewer tell little, and what is left is then quickly screened

# May write to its own line, and read all others.
ctypedef int (*Test)(Problem* p, Line* line, const void* context) noexcept nogil

cdef struct Screening:
    Problem* problem
    Test test
    const void* context


cdef void screen_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Screening* screening = <Screening*>context
    cdef Problem* p = screening.problem
    cdef Py_ssize_t k
    for k in range(first, last):
        p.chosen[k] = 0 if p.flags[k] & REMOVED else screening.test(p, &p.rows[k], screening.context)


cdef unsigned char* screen(Problem* p, Line* lines, Py_ssize_t count, Test test, const void* context) noexcept nogil:
    """The test's result for each of the lines, and 0 for those that are removed."""
    cdef Screening screening = Screening(p, test, context)
    p.screening = True
    in_ranges(screen_range, &screening, lines - p.rows, lines - p.rows + count, p.threads)
    p.screening = False
    return p.chosen + (lines - p.rows)


cdef bint is_common(Problem* p, Line* lines, Py_ssize_t count, Test test, const void* context,
                    int one_in) noexcept nogil:
    """Whether one line in so many of a sample passes a test."""
    cdef Line* line
    cdef int k, alive = 0, passed = 0
    if count <= LEAST_TO_SAMPLE:
        return True
    for k in range(TRIAL_LINES):
        line = &lines[sampled(k, TRIAL_LINES, count)]
        if not has(p, line, REMOVED):
            alive += 1
            passed += test(p, line, context) != 0
    return passed * one_in >= alive or alive < FEWEST_ALIVE
