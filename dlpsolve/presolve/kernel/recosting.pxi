# Takes other costs through the steps of an earlier presolve, which is far quicker than finding those again.

def recosted(PostsolveStack stack, model):
    """Each column's cost when it was removed, or at the end, and the offset. None if a step does not stand."""
    costs, sizes = np.array(model.c), np.abs(model.c).clip(max=FLT_MAX).astype(np.float32)
    cdef double* cost = numbers(costs)
    cdef float* size = floats(sizes)
    cdef double offset = model.offset
    cdef const Header** steps = <const Header**>allocated(stack.steps.count, sizeof(Header*))
    cdef const Header* header = stack.steps.last
    cdef Py_ssize_t left = 0
    with nogil:
        while header != NULL:
            steps[left], header, left = header, header.previous, left + 1
        while left and recost(steps[left - 1], cost, size, &offset):
            left -= 1
    free(steps)
    return None if left else (costs, offset)


cdef inline bint recost(const Header* header, double* costs, float* sizes, double* offset) noexcept nogil:
    """Returns whether the step stands."""
    cdef const FixedColumn* fixed = <const FixedColumn*>(header + 1)
    if header.postsolve == postsolve_premise:
        return holds(<const Premise*>(header + 1), costs)
    if header.postsolve == postsolve_substitution:
        return recost_substitution(<const Substitution*>(header + 1), costs, sizes, offset)
    if header.postsolve == postsolve_fixed_column:
        offset[0] += costs[fixed.column] * fixed.value
    return True


cdef inline bint recost_substitution(const Substitution* step, double* costs, float* sizes,
                                     double* offset) noexcept nogil:
    cdef const Term* sources = <const Term*>(step + 1)
    cdef double cost = costs[step.column]
    cdef int k, j
    offset[0] += cost * step.right_side / step.coefficient
    for k in range(step.row_terms if cost else 0):
        j = sources[k].index
        if step.column_terms and drowns(cost / step.coefficient * sources[k].value, costs[j]):
            return False
        add_cost(&costs[j], &sizes[j], cost * (-sources[k].value / step.coefficient))
    return True
