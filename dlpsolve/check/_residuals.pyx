"""The passes of the optimality check. docs/results.md defines the residuals."""

from libc.math cimport INFINITY, fabs

# A sum is judged against its result plus a share of its terms' magnitudes. With the full share, large terms that
# cancel would hide a real violation; with none, their rounding alone would fail the check.
cdef double TERM_SHARE = 1e-3
# Terms beyond this multiple of the data come from a diverging point, and get only what rounding explains.
cdef double PLAUSIBLE = 1e3

cdef struct Scales:
    double objective, cost_unit, plausible_value, plausible_cost, rounding


def products(matrix, const double[::1] x, const double[::1] y, double[:, ::1] by_row, double[:, ::1] by_column):
    """Adds (Ax, |A||x|, largest entry) to each line of `by_row`, and (A'y, |A'||y|, the same) to `by_column`."""
    cdef const int[::1] start = matrix.indptr, index = matrix.indices
    cdef const double[::1] value = matrix.data
    cdef Py_ssize_t j, k
    cdef double total, terms, norm, entry
    cdef double* row
    with nogil:
        for j in range(x.shape[0]):
            total = terms = norm = 0
            for k in range(start[j], start[j + 1]):
                entry, row = value[k], &by_row[index[k], 0]
                total += entry * y[index[k]]
                terms += fabs(entry * y[index[k]])
                norm = max(norm, fabs(entry))
                row[0] += entry * x[j]
                row[1] += fabs(entry * x[j])
                row[2] = max(row[2], fabs(entry))
            by_column[j, 0] += total
            by_column[j, 1] += terms
            by_column[j, 2] = max(by_column[j, 2], norm)


def judge_rows(model, const double[::1] y, const double[:, ::1] by_row, Scales scales, double[:, ::1] detail):
    """The worst primal and dual violation and the summed gap. `detail`, unless None, gets each row's three."""
    cdef const double[::1] lower = model.row_lower, upper = model.row_upper
    cdef double[3] total = [0, 0, 0]
    cdef double norm
    cdef Py_ssize_t i
    for i in range(y.shape[0]):
        norm = by_row[i, 2] if by_row[i, 2] else 1
        _judge(by_row[i, 0], lower[i], upper[i], y[i],
               min(norm, 1.0) + _allowance(by_row[i, 1], scales.plausible_value, scales.rounding),
               scales.cost_unit / max(norm, 1.0), scales.objective, total, NULL if detail is None else &detail[i, 0])
    return total[0], total[1], total[2]


def judge_columns(model, const double[::1] x, const double[:, ::1] by_column, Scales scales, double[:, ::1] detail):
    """As `judge_rows`. The first number of a line of `by_column` is A'y - Qx."""
    cdef const double[::1] lower = model.lower, upper = model.upper, cost = model.c
    cdef double[3] total = [0, 0, 0]
    cdef double norm, size
    cdef Py_ssize_t j
    for j in range(x.shape[0]):
        norm = by_column[j, 2]
        size = scales.cost_unit * min(norm, 1.0) + fabs(cost[j])
        _judge(x[j], lower[j], upper[j], cost[j] - by_column[j, 0], 1 / max(norm, 1.0),
               (size if size else 1) + _allowance(by_column[j, 1], scales.plausible_cost, scales.rounding),
               scales.objective, total, NULL if detail is None else &detail[j, 0])
    return total[0], total[1], total[2]


def largest_below(const double[::1] values, double ceiling):
    cdef double largest = 0, size
    cdef Py_ssize_t k
    for k in range(values.shape[0]):
        size = fabs(values[k])
        largest = max(largest, size if size < ceiling else 0)
    return largest


cdef inline double _allowance(double terms, double data, double rounding) noexcept:
    return TERM_SHARE * min(terms, PLAUSIBLE * data) + rounding * terms


cdef inline void _judge(double value, double lower, double upper, double multiplier, double value_scale,
                        double multiplier_scale, double objective_scale, double* total, double* detail) noexcept:
    cdef double nearest = min(max(value, lower), upper), outside = max(lower - value, value - upper)
    cdef double distance = fabs(value - (lower if multiplier > 0 else upper)), primal = 0, dual = 0, gap
    if outside > 0:
        primal = outside / (value_scale + (fabs(nearest) if fabs(nearest) < INFINITY else 0))
    # A multiplier off its bound is a gap, or a dual violation where the bound is so far that this is less.
    if distance * multiplier_scale > objective_scale:
        dual, distance = fabs(multiplier) / multiplier_scale, min(distance, fabs(value))
    gap = fabs(multiplier) * distance / objective_scale
    if not (fabs(value) + fabs(multiplier) + value_scale + multiplier_scale < INFINITY):
        primal = dual = gap = INFINITY
    total[0], total[1], total[2] = max(total[0], primal), max(total[1], dual), total[2] + gap
    if detail != NULL:
        detail[0], detail[1], detail[2] = primal, dual, gap
