# A column in no row goes to the bound that its cost prefers.
#
# If that bound is infinite the column stays: the model is unbounded only if it is feasible, which a method must find.

cdef int reduce_empty_column(Problem* p, int j) except -1 nogil:
    cdef const double* bound = p.columns[j].bound
    cdef double cost = p.column_data[j].cost
    if cost == 0:
        fix_by_cost(p, j, resting_side(bound))
    elif finite(bound[side_of(cost)]):
        fix_by_cost(p, j, side_of(cost))
    return 0
