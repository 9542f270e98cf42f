"""The passes of the check. optimality.py states the equations, and docs/results.md explains them."""

from libc.math cimport INFINITY, fabs, fma, sqrt
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from dlpsolve.parallel._pointers cimport ints
from dlpsolve.parallel._pool cimport RANGE, Task, in_ranges, run_tasks

import numpy as np


cdef extern from * nogil:
    void prefetch "__builtin_prefetch" (const void*) noexcept


cdef enum:
    # A line of a table of sums; sums.py has the same order.
    TOTAL = 0
    TERMS = 1
    NORM = 2
    COUNT = 3
    WIDTH = 4

cdef enum:
    # Less work than this, some hundred microseconds, is not worth waking a thread for.
    LEAST_RANGES = 4
    LEAST_SHARE = 50_000  # nonzeros
    BANDS = 64  # the bits of a word
    AHEAD = 16  # entries, which take about as long as a fetch from memory

cdef struct Scales:
    double objective, cost_unit, least_cost, rounding, most_rounding, bound_share, term_share, most_term_units

cdef struct Variable:
    # A row's activity with its dual, or a column's value with its reduced cost.
    double value, lower, upper, value_rounding, value_scale, unit
    double multiplier, multiplier_rounding, multiplier_scale

cdef struct Residuals:
    double primal, dual, gap

cdef struct Found:
    Residuals residuals
    # Whatever the allowance, and in units: the largest violation, and the largest sqrt(n) T of a row.
    double violation, terms


cdef struct Products:
    const int* start
    const int* index
    const double* value
    const double* x
    const double* y
    double* by_row
    double* by_column
    uint64_t* meets  # by range of columns: a bit for each band of rows in which it has an entry
    Py_ssize_t rows, columns, shares
    int band_shift
    bint is_fresh


def products(matrix, const double[::1] x, const double[::1] y, double[:, ::1] by_row, double[:, ::1] by_column,
             int threads=1, bint is_fresh=False):
    """Adds the sums of Ax to the table `by_row`, and those of A'y to `by_column`. Each column's rows are in order.

    Fresh tables are cleared first. Reading new zeros before writing them would fault each page twice.
    """
    cdef const double[::1] value = matrix.data
    if not value.shape[0]:
        if is_fresh:
            by_row[:, :] = 0
            by_column[:, :] = 0
        return
    cdef uint64_t[::1] meets = np.empty(x.shape[0] // RANGE + 1, np.uint64)
    cdef Products job = Products(
        ints(matrix.indptr), ints(matrix.indices), &value[0], &x[0], &y[0], &by_row[0, 0], &by_column[0, 0], &meets[0],
        y.shape[0], x.shape[0], min(threads, 1 + value.shape[0] // LEAST_SHARE), 0, is_fresh,
    )
    with nogil:
        while job.rows >> job.band_shift >= BANDS:
            job.band_shift += 1
        in_ranges(_add_columns, &job, 0, job.columns, job.shares)
        run_tasks(_add_rows, &job, job.shares, job.shares)


cdef void _add_columns(void* context, Py_ssize_t first, Py_ssize_t end) noexcept nogil:
    cdef Products job = (<Products*>context)[0]
    cdef Py_ssize_t j, k, last = job.start[job.columns] - 1
    cdef double total, terms, norm, entry
    cdef double* sums
    cdef uint64_t meets = 0
    if job.is_fresh:
        memset(job.by_column + WIDTH * first, 0, (end - first) * WIDTH * sizeof(double))
    for j in range(first, end):
        total = terms = norm = 0
        for k in range(job.start[j], job.start[j + 1]):
            prefetch(job.y + job.index[min(k + AHEAD, last)])
            entry = job.value[k]
            total += entry * job.y[job.index[k]]
            terms += fabs(entry * job.y[job.index[k]])
            norm = max(norm, fabs(entry))
            meets |= <uint64_t>1 << (job.index[k] >> job.band_shift)
        sums = job.by_column + WIDTH * j
        sums[TOTAL] += total
        sums[TERMS] += terms
        sums[NORM] = max(sums[NORM], norm)
        sums[COUNT] += job.start[j + 1] - job.start[j]
    job.meets[first // RANGE] = meets


cdef void _add_rows(void* context, int share) noexcept nogil:
    """A share is a run of the rows. No sum is split, so none depends on their number."""
    cdef Products job = (<Products*>context)[0]
    cdef Py_ssize_t first_row = job.rows * share // job.shares, end_row = job.rows * (share + 1) // job.shares, k
    cdef uint64_t bands = (<uint64_t>2 << (end_row >> job.band_shift)) - (<uint64_t>1 << (first_row >> job.band_shift))
    if job.is_fresh:
        memset(job.by_row + WIDTH * first_row, 0, (end_row - first_row) * WIDTH * sizeof(double))
    for k in range((job.columns + RANGE - 1) // RANGE):
        if job.meets[k] & bands:
            _add_to_rows(job, k * RANGE, min((k + 1) * RANGE, job.columns), first_row, end_row)


cdef inline void _add_to_rows(Products job, Py_ssize_t first_column, Py_ssize_t end_column, Py_ssize_t first_row,
                              Py_ssize_t end_row) noexcept nogil:
    cdef Py_ssize_t j, k, first, end, last = job.start[job.columns] - 1
    cdef double entry
    cdef double* sums
    for j in range(first_column, end_column):
        first, end = job.start[j], job.start[j + 1]
        if first == end or job.index[end - 1] < first_row:
            continue
        for k in range(first, end):
            if job.index[k] >= end_row:
                break
            if job.index[k] >= first_row:
                prefetch(job.by_row + WIDTH * min(max(job.index[min(k + AHEAD, last)], first_row), end_row - 1))
                entry, sums = job.value[k], job.by_row + WIDTH * <Py_ssize_t>job.index[k]
                sums[TOTAL] += entry * job.x[j]
                sums[TERMS] += fabs(entry * job.x[j])
                sums[NORM] = max(sums[NORM], fabs(entry))
                sums[COUNT] += 1


def leaks(model, const double[::1] y, double dust, double share):
    """Whether z = -A'y keeps more than this share of its terms in a column that lacks the bound.

    Multipliers up to `dust` count as zero.
    """
    cdef const int[::1] start = model.A.indptr, index = model.A.indices
    cdef const double[::1] value = model.A.data, lower = model.lower, upper = model.upper
    cdef Py_ssize_t j, k
    cdef double z, terms, term
    for j in range(lower.shape[0]):
        z = terms = 0
        for k in range(start[j], start[j + 1]):
            term = 0 if fabs(y[index[k]]) <= dust else value[k] * y[index[k]]
            z, terms = z - term, terms + fabs(term)
        if fabs(z) > share * terms and fabs(lower[j] if z > 0 else upper[j]) == INFINITY:
            return True
    return False


def join(matrix, const double[::1] x, const double[::1] least, int[::1] group, int first):
    """Joins column j and sum i, which is number `first + i` in the forest `group`, if their term exceeds least[i].

    Afterwards each member of the forest points at its root.
    """
    cdef const int[::1] start = matrix.indptr, index = matrix.indices
    cdef const double[::1] value = matrix.data
    cdef int j, k, root
    for j in range(x.shape[0]):
        for k in range(start[j], start[j + 1]):
            if fabs(value[k] * x[j]) > least[index[k]]:
                root = _root(&group[0], first + index[k])
                group[_root(&group[0], j)] = root
    for j in range(group.shape[0]):
        group[j] = _root(&group[0], j)


cdef inline int _root(int* group, int member) noexcept:
    while group[member] != member:
        group[member] = group[group[member]]
        member = group[member]
    return member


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


cdef struct Judgement:
    # Of the rows or of the columns. `given` is y for the rows, and x for the columns.
    const double* given
    const double* sums
    const double* lower
    const double* upper
    const double* cost
    double* detail
    Found* by_range
    Py_ssize_t count
    const Scales* scales


def judge_rows(model, y, by_row, Scales scales, detail, int threads):
    """Gives a Found. `detail`, unless None, gets each row's three residuals."""
    return _judged(_judge_rows, y, by_row, model.row_lower, model.row_upper, None, scales, detail, threads)


def judge_columns(model, x, by_column, Scales scales, detail, int threads):
    """As `judge_rows`. The totals of `by_column` are A'y - Qx."""
    return _judged(_judge_columns, x, by_column, model.lower, model.upper, model.c, scales, detail, threads)


cdef Found _judged(
    Task task, const double[::1] given, const double[:, ::1] sums, const double[::1] lower, const double[::1] upper,
    const double[::1] cost, Scales scales, double[:, ::1] detail, int threads,
):
    cdef Found found = Found(Residuals(0, 0, 0), 0, 0)
    cdef int k, ranges = (given.shape[0] + RANGE - 1) // RANGE
    if not ranges:
        return found
    cdef Judgement job = Judgement(
        &given[0], &sums[0, 0], &lower[0], &upper[0], NULL, NULL, <Found*>malloc(ranges * sizeof(Found)),
        given.shape[0], &scales,
    )
    if job.by_range == NULL:
        raise MemoryError
    if cost is not None:
        job.cost = &cost[0]
    if detail is not None:
        job.detail = &detail[0, 0]
    with nogil:
        run_tasks(task, &job, ranges, threads if ranges >= LEAST_RANGES else 1)
    for k in range(ranges):
        _include(&found.residuals, job.by_range[k].residuals)
        found.violation = max(found.violation, job.by_range[k].violation)
        found.terms = max(found.terms, job.by_range[k].terms)
    free(job.by_range)
    return found


cdef void _judge_rows(void* context, int number) noexcept nogil:
    cdef Judgement job = (<Judgement*>context)[0]
    cdef Found found = Found(Residuals(0, 0, 0), 0, 0)
    cdef const Scales* scales = job.scales
    cdef Variable row
    cdef const double* sums
    cdef double norm, unit
    cdef Py_ssize_t i, first = <Py_ssize_t>number * RANGE
    for i in range(first, min(first + RANGE, job.count)):
        sums = job.sums + WIDTH * i
        norm = sums[NORM] if sums[NORM] else 1
        unit = min(norm, 1.0)
        row.value, row.lower, row.upper, row.unit = sums[TOTAL], job.lower[i], job.upper[i], unit
        if sqrt(sums[COUNT]) * sums[TERMS] > found.terms * unit:
            found.terms = sqrt(sums[COUNT]) * sums[TERMS] / unit
        row.value_rounding = min(_rounding(sums, scales), scales.most_rounding * unit)
        row.value_scale = unit + _term_scale(sums, unit, scales)
        row.multiplier, row.multiplier_rounding = job.given[i], 0
        row.multiplier_scale = scales.cost_unit / max(norm, 1.0)
        _judge(&row, scales, &found, job.detail, i)
    job.by_range[number] = found


cdef void _judge_columns(void* context, int number) noexcept nogil:
    cdef Judgement job = (<Judgement*>context)[0]
    cdef Found found = Found(Residuals(0, 0, 0), 0, 0)
    cdef const Scales* scales = job.scales
    cdef Variable column
    cdef const double* sums
    cdef double norm, unit, size, cost
    cdef Py_ssize_t j, first = <Py_ssize_t>number * RANGE
    for j in range(first, min(first + RANGE, job.count)):
        sums, cost = job.sums + WIDTH * j, job.cost[j]
        norm = sums[NORM]
        unit = scales.cost_unit * min(norm, 1.0)
        size = (unit + scales.bound_share * fabs(cost)) if unit else (scales.least_cost + fabs(cost))
        column.value, column.lower, column.upper = job.given[j], job.lower[j], job.upper[j]
        column.value_scale = column.unit = 1 / max(norm, 1.0)
        column.value_rounding = scales.rounding * fabs(column.value)
        column.multiplier, column.multiplier_rounding = cost - sums[TOTAL], _rounding(sums, scales)
        column.multiplier_scale = size + _term_scale(sums, unit, scales)
        _judge(&column, scales, &found, job.detail, j)
    job.by_range[number] = found


cdef inline void _include(Residuals* found, Residuals more) noexcept nogil:
    found.primal, found.dual = max(found.primal, more.primal), max(found.dual, more.dual)
    found.gap += more.gap


cdef inline double _rounding(const double* sums, const Scales* scales) noexcept nogil:
    return scales.rounding * sqrt(sums[COUNT]) * sums[TERMS]


cdef inline double _term_scale(const double* sums, double unit, const Scales* scales) noexcept nogil:
    return min(scales.term_share * sums[TERMS], scales.most_term_units * unit)


cdef inline void _judge(
    const Variable* v, const Scales* scales, Found* found, double* detail, Py_ssize_t k
) noexcept nogil:
    cdef double nearest = min(max(v.value, v.lower), v.upper)
    cdef double violation = max(v.lower - v.value, v.value - v.upper), outside = violation - v.value_rounding
    cdef double distance = max(fabs(v.value - (v.lower if v.multiplier > 0 else v.upper)) - v.value_rounding, 0.0)
    cdef double price = max(fabs(v.multiplier) - v.multiplier_rounding, 0.0), primal = 0, dual = 0, gap
    if violation > found.violation * v.unit:
        found.violation = violation / v.unit
    if outside > 0:
        primal = outside / (v.value_scale + (scales.bound_share * fabs(nearest) if fabs(nearest) < INFINITY else 0))
    # A multiplier off its bound is a gap, or a dual violation where the bound is so far that this is less.
    if distance * v.multiplier_scale > scales.objective:
        dual, distance = price / v.multiplier_scale, min(distance, fabs(v.value))
    gap = price * distance / scales.objective
    if not (fabs(v.value) + fabs(v.multiplier) + v.value_rounding + v.multiplier_rounding < INFINITY):
        primal = dual = gap = found.violation = INFINITY
    if detail != NULL:
        (<Residuals*>detail)[k] = Residuals(primal, dual, gap)
    _include(&found.residuals, Residuals(primal, dual, gap))
