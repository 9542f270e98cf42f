# What the rules took from the costs. A reduction stands for other costs if these still hold; see recosting.pxi.
#
# A premise is that  c_j - sum of r_k c_k,  with the costs as they were at its step, pushes towards a side or is zero.

cdef struct Premise:  # followed by the terms (k, r_k)
    int column, side, terms


cdef inline Premise* assume(Problem* p, int j, int side, int most_terms) except NULL nogil:
    """For NO_SIDE it is zero."""
    cdef Premise* premise = <Premise*>push(p.steps, postsolve_premise, sizeof(Premise), most_terms)
    premise[0] = Premise(j, side, 0)
    return premise


cdef inline void add_term(Premise* premise, int k, double ratio) noexcept nogil:
    (<Term*>(premise + 1))[premise.terms] = Term(k, ratio)
    premise.terms += 1


cdef inline bint holds(const Premise* premise, const double* costs) noexcept nogil:
    cdef double size, rest = remainder(costs[premise.column], <const Term*>(premise + 1), premise.terms, costs, &size)
    return rest == 0 if premise.side == NO_SIDE else inward(premise.side) * rest >= 0


cdef void postsolve_premise(const void* record, Solution* s) noexcept nogil:
    """There is nothing to undo."""
