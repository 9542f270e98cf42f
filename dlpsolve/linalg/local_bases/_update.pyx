"""A pivot, as interchanges of columns between neighbouring local bases (part III, section 6).

The entering column is carried forward, and the leaving one becomes a restriction w'x = 0 on the members of its stage.
A stage meets a restriction by taking into its local basis one of the null vectors z that it carries out (Theorems 6.2
and 6.3). Each other null vector z_j loses its multiple of z, which is a restriction on the members of the parent:

    phi_j = w'z_j,        z_j -= (phi_j / w'z) z,        the parent's w = phi / w'z

phi is the pivot row of Phi(t). The update ends at the first stage where it vanishes (Theorem 6.1).
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.math cimport fabs

from dlpsolve.linalg.local_bases._coupling cimport Coupling
from dlpsolve.linalg.local_bases._local cimport LocalFactors
from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport DROP_TOLERANCE, Lists, add_lists, append, end_of, largest_entry

cdef double GROWTH_LIMIT = 1e5  # of a carried column; beyond it the local bases are chosen again
cdef double LEAST_SHARE = 0.1  # of the largest phi_j, for a null vector to be taken in
cdef enum:
    NULL_VECTOR, IMAGE  # the lists of `candidate`


@cython.final
cdef class Update:
    def __init__(self, Slots slots, WorkVector vector, LocalFactors local, Coupling coupling):
        self.slots, self.vector, self.local, self.coupling = slots, vector, local, coupling
        self.forward, self.restriction, self.candidate, self.phi_row = Lists(), Lists(), Lists(), Lists()

    cdef int run(self, BasisFactors b, int position) except -1 nogil:
        """Returns the number of local bases that it touched. Sets `unstable` if the factors are then of no use."""
        cdef int leaving = self.slots.position_slot[position], touched = 1, cursor = 0
        cdef int entering_stage = self.slots.home[self.entering], leaving_stage = self.slots.stage_at(leaving).number
        cdef int entering = add_member(self, b, &self.slots.stages[entering_stage], position), t
        cdef Stage* stage
        cdef bint have_met
        self.slots.position[leaving], self.unstable = -1, False
        add_lists(self.restriction, 0, 1)
        append(self.restriction, 0, leaving, 1)
        while entering_stage >= 0 and leaving_stage >= 0 and not self.unstable:
            t, have_met = min(entering_stage, leaving_stage), entering_stage == leaving_stage
            stage = &self.slots.stages[t]
            if t == entering_stage:
                cursor = form_candidate(self, stage, entering, cursor)
            if t == leaving_stage:
                form_phi_row(self, stage, have_met)
            if have_met and phi_row_vanishes(self) and touched == 1 and not self.local.etas[t]:
                self.unstable = not self.local.forrest_tomlin(stage, leaving, entering, self.leaving == position)
                return touched
            if have_met and (phi_row_vanishes(self) or candidate_ends_here(self)):
                enter_local_basis(self, stage, self.candidate, NULL_VECTOR, self.candidate_phi)
                return touched
            if t == entering_stage:
                entering, entering_stage = carry_candidate(self, stage), stage.parent
            if t == leaving_stage and not self.unstable:
                interchange(self, stage, entering)
                leaving_stage = stage.parent
            touched += 1
        self.unstable = True
        return touched


cdef inline bint phi_row_vanishes(Update u) noexcept nogil:
    """Theorem 6.1: no carried column depends on the leaving one, so the later local bases stay as they are."""
    return not u.phi_row.span[0].count


cdef inline bint candidate_ends_here(Update u) noexcept nogil:
    """Combined with the local basis, the entering column meets no later row."""
    return not u.candidate.span[<int> IMAGE].count


cdef int add_member(Update u, BasisFactors b, Stage* stage, int position) except -1 nogil:
    cdef int at, slot = u.slots.new_slot(stage)
    for at in range(b.column_start[u.entering], b.column_start[u.entering + 1]):
        if u.slots.row_slot[b.column_rows[at]] >= stage.end:
            u.coupling.add_tail_entry(slot, u.slots.row_slot[b.column_rows[at]], b.column_values[at])
    u.slots.place(position, slot)
    return slot


cdef int form_candidate(Update u, Stage* stage, int entering, int cursor) except -1 nogil:
    """Reads the forward sweep of the entering column from `cursor` on, and returns where the stage's part ends."""
    cdef int start = u.forward.span[0].start
    add_lists(u.candidate, 0, 2)
    append(u.candidate, NULL_VECTOR, entering, 1)
    while cursor < u.forward.span[0].count and u.forward.index[start + cursor] < stage.end:
        if u.forward.index[start + cursor] >= stage.first:
            append(u.candidate, NULL_VECTOR, u.forward.index[start + cursor], -u.forward.value[start + cursor])
        cursor += 1
    u.coupling.image(u.candidate, NULL_VECTOR, u.candidate, IMAGE)
    return cursor


cdef int form_phi_row(Update u, Stage* stage, bint with_candidate) except -1 nogil:
    u.vector.scatter(u.restriction, 0, 1)
    u.coupling.phi_row(stage, u.phi_row)
    u.candidate_phi = u.vector.times(u.candidate, NULL_VECTOR) if with_candidate else 0
    u.vector.scatter(u.restriction, 0, 0)
    return 0


cdef int carry_candidate(Update u, Stage* stage) except -2 nogil:
    """Makes the candidate a carried column of the parent, and returns its slot there."""
    if stage.parent < 0:
        u.unstable = True
        return -1
    cdef Stage* parent = &u.slots.stages[stage.parent]
    cdef int at, slot = u.slots.new_slot(parent)
    u.coupling.carry(stage, slot, u.candidate, NULL_VECTOR)
    for at in range(u.candidate.span[<int> IMAGE].start, end_of(u.candidate, IMAGE)):
        if u.candidate.index[at] >= parent.end:
            u.coupling.add_tail_entry(slot, u.candidate.index[at], u.candidate.value[at])
    u.unstable |= not largest_entry(u.candidate, IMAGE) < GROWTH_LIMIT
    return slot


cdef int interchange(Update u, Stage* stage, int entering) except -1 nogil:
    """Takes in a carried column whose phi_j is not zero, and leaves the restriction for the parent."""
    cdef bint competes = fabs(u.candidate_phi) > DROP_TOLERANCE
    if competes:
        append(u.phi_row, 0, entering, u.candidate_phi)
    cdef int at = choose_interchange(u, entering if competes else -1)
    if at < 0:
        u.unstable = True
        return 0
    cdef int chosen = u.phi_row.index[at]
    cdef double pivot = u.phi_row.value[at]
    enter_local_basis(u, stage, u.coupling.null_vectors, chosen, pivot)
    u.coupling.stop_carrying(stage, chosen)
    add_lists(u.restriction, 0, 1)
    for at in range(u.phi_row.span[0].start, end_of(u.phi_row, 0)):
        append(u.restriction, 0, u.phi_row.index[at], u.phi_row.value[at] / pivot)
    return 0


cdef int choose_interchange(Update u, int entering) noexcept nogil:
    """The place in `phi_row` of the entering column if it will do, and else of the shortest null vector that will."""
    cdef int at, length, chosen = -1, shortest = INT_MAX
    cdef double least = LEAST_SHARE * largest_entry(u.phi_row, 0)
    for at in range(u.phi_row.span[0].start, end_of(u.phi_row, 0)):
        length = 0 if u.phi_row.index[at] == entering else u.coupling.null_vectors.span[u.phi_row.index[at]].count
        if fabs(u.phi_row.value[at]) < least or length > shortest:
            continue
        if length < shortest or fabs(u.phi_row.value[at]) > fabs(u.phi_row.value[chosen]):
            chosen, shortest = at, length
    return chosen


cdef int enter_local_basis(Update u, Stage* stage, Lists vectors, int k, double pivot) except -1 nogil:
    """z = vectors[k], whose w'z is `pivot`, joins the local basis, and the other null vectors are cleared of w."""
    cdef int at
    if not fabs(pivot) > DROP_TOLERANCE:
        u.unstable = True
        return 0
    u.local.append_eta(stage, u.restriction, vectors, k, pivot)
    for at in range(u.phi_row.span[0].start, end_of(u.phi_row, 0)):
        if not (vectors is u.coupling.null_vectors and u.phi_row.index[at] == k):
            u.coupling.subtract(u.phi_row.index[at], vectors, k, u.phi_row.value[at] / pivot)
    return 0
