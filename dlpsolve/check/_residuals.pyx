"""The passes of the check. optimality.py states the equations, and docs/results.md explains them."""

from libc.math cimport INFINITY, fabs, fma, sqrt

cdef enum:
    # A line of a table of sums; sums.py has the same order.
    TOTAL = 0
    TERMS = 1
    NORM = 2
    COUNT = 3

cdef struct Scales:
    double objective, cost_unit, least_cost, rounding, most_rounding, bound_share, term_share, most_term_units

cdef struct Variable:
    # A row's activity with its dual, or a column's value with its reduced cost.
    double value, lower, upper, value_rounding, value_scale
    double multiplier, multiplier_rounding, multiplier_scale

cdef struct Residuals:
    double primal, dual, gap


def products(matrix, const double[::1] x, const double[::1] y, double[:, ::1] by_row, double[:, ::1] by_column):
    """Adds the sums of Ax to the table `by_row`, and those of A'y to `by_column`."""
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
                row[TOTAL] += entry * x[j]
                row[TERMS] += fabs(entry * x[j])
                row[NORM] = max(row[NORM], fabs(entry))
                row[COUNT] += 1
            by_column[j, TOTAL] += total
            by_column[j, TERMS] += terms
            by_column[j, NORM] = max(by_column[j, NORM], norm)
            by_column[j, COUNT] += start[j + 1] - start[j]


def add_product_twofold(matrix, const double[::1] x, double[::1] high, double[::1] low):
    """Adds Ax to the unevaluated sums high + low, in twice the working precision (Ogita, Rump and Oishi's Dot2)."""
    cdef const int[::1] start = matrix.indptr, index = matrix.indices
    cdef const double[::1] value = matrix.data
    cdef Py_ssize_t i, j, k
    cdef volatile double term  # or a compiler may fuse it into the sum, whose error is then another
    cdef double total, taken
    for j in range(x.shape[0]):
        for k in range(start[j], start[j + 1]):
            i, term = index[k], value[k] * x[j]
            total = high[i] + term
            taken = total - high[i]
            low[i] += (high[i] - (total - taken)) + (term - taken) + fma(value[k], x[j], -term)
            high[i] = total


def judge_rows(model, const double[::1] y, const double[:, ::1] by_row, Scales scales, double[:, ::1] detail):
    """The worst primal and dual violation and the summed gap. `detail`, unless None, gets each row's three."""
    cdef const double[::1] lower = model.row_lower, upper = model.row_upper
    cdef Residuals found = Residuals(0, 0, 0)
    cdef Variable row
    cdef double norm, unit
    cdef Py_ssize_t i
    for i in range(y.shape[0]):
        norm = by_row[i, NORM] if by_row[i, NORM] else 1
        unit = min(norm, 1.0)
        row.value, row.lower, row.upper = by_row[i, TOTAL], lower[i], upper[i]
        row.value_rounding = min(_rounding(&by_row[i, 0], &scales), scales.most_rounding * unit)
        row.value_scale = unit + _term_scale(&by_row[i, 0], unit, &scales)
        row.multiplier, row.multiplier_rounding, row.multiplier_scale = y[i], 0, scales.cost_unit / max(norm, 1.0)
        _judge(&row, &scales, &found, NULL if detail is None else &detail[i, 0])
    return found


def judge_columns(model, const double[::1] x, const double[:, ::1] by_column, Scales scales, double[:, ::1] detail):
    """As `judge_rows`. The totals of `by_column` are A'y - Qx."""
    cdef const double[::1] lower = model.lower, upper = model.upper, cost = model.c
    cdef Residuals found = Residuals(0, 0, 0)
    cdef Variable column
    cdef double norm, unit, size
    cdef Py_ssize_t j
    for j in range(x.shape[0]):
        norm = by_column[j, NORM]
        unit = scales.cost_unit * min(norm, 1.0)
        size = (unit + scales.bound_share * fabs(cost[j])) if unit else (scales.least_cost + fabs(cost[j]))
        column.value, column.lower, column.upper = x[j], lower[j], upper[j]
        column.value_rounding, column.value_scale = scales.rounding * fabs(x[j]), 1 / max(norm, 1.0)
        column.multiplier = cost[j] - by_column[j, TOTAL]
        column.multiplier_rounding = _rounding(&by_column[j, 0], &scales)
        column.multiplier_scale = size + _term_scale(&by_column[j, 0], unit, &scales)
        _judge(&column, &scales, &found, NULL if detail is None else &detail[j, 0])
    return found


cdef inline double _rounding(const double* sums, const Scales* scales) noexcept:
    return scales.rounding * sqrt(sums[COUNT]) * sums[TERMS]


cdef inline double _term_scale(const double* sums, double unit, const Scales* scales) noexcept:
    return min(scales.term_share * sums[TERMS], scales.most_term_units * unit)


cdef inline void _judge(const Variable* v, const Scales* scales, Residuals* found, double* detail) noexcept:
    cdef double nearest = min(max(v.value, v.lower), v.upper)
    cdef double outside = max(v.lower - v.value, v.value - v.upper) - v.value_rounding
    cdef double distance = max(fabs(v.value - (v.lower if v.multiplier > 0 else v.upper)) - v.value_rounding, 0.0)
    cdef double price = max(fabs(v.multiplier) - v.multiplier_rounding, 0.0), primal = 0, dual = 0, gap
    if outside > 0:
        primal = outside / (v.value_scale + (scales.bound_share * fabs(nearest) if fabs(nearest) < INFINITY else 0))
    # A multiplier off its bound is a gap, or a dual violation where the bound is so far that this is less.
    if distance * v.multiplier_scale > scales.objective:
        dual, distance = price / v.multiplier_scale, min(distance, fabs(v.value))
    gap = price * distance / scales.objective
    if not (fabs(v.value) + fabs(v.multiplier) + v.value_rounding + v.multiplier_rounding < INFINITY):
        primal = dual = gap = INFINITY
    found.primal, found.dual, found.gap = max(found.primal, primal), max(found.dual, dual), found.gap + gap
    if detail != NULL:
        detail[0], detail[1], detail[2] = primal, dual, gap
