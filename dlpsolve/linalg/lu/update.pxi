# Forrest and Tomlin's update. With p the leaving slot and r = u_pp U^-T e_p, the combination r'U of the rows of U is
# zero but in column p. So r' becomes the row eta of a new last slot, whose column is the spike s and whose pivot is
# r's. Row and column p die where they are, which leaves every other slot its number.

cdef enum:
    LONGEST_SEARCH = 64  # a dead entry stays in a longer line, where it costs less than finding it


cdef int forrest_tomlin(SparseLU f, int position) except -1 nogil:
    cdef int leaving = f.position_slot[position], slot = f.slots, k, other
    cdef double value, pivot = 0, old_pivot = 1 / f.upper.lines[leaving].inverse_pivot
    cdef double* r = f.vector.x
    f.eta_rows.open(slot, f.pivot_row_count)
    for k in range(f.pivot_row_count):
        other, value = f.pivot_row[k].slot, f.pivot_row[k].value * old_pivot
        r[other] = value
        f.eta_rows.push(slot, other, -value)
        f.etas.append(other, slot, -value)
    for k in range(f.spike_count):
        pivot += r[f.spike[k].slot] * f.spike[k].value
    for k in range(f.pivot_row_count):
        r[f.pivot_row[k].slot] = 0
    remove_line(f.upper, f.upper_rows, leaving)
    remove_line(f.upper_rows, f.upper, leaving)
    f.upper.open(slot, f.spike_count)
    f.upper_rows.open(slot, 2)
    for k in range(f.spike_count):
        other = f.spike[k].slot
        if f.upper_rows.lines[other].inverse_pivot != 0:
            f.upper.push(slot, other, f.spike[k].value)
            f.upper_rows.append(other, slot, f.spike[k].value)
    f.upper.lines[slot].inverse_pivot = f.upper_rows.lines[slot].inverse_pivot = 1 / pivot
    f.slot_position[leaving], f.slot_position[slot], f.slot_row[slot] = -1, position, -1
    f.position_slot[position] = slot
    f.slots += 1
    f.unstable |= not fabs(pivot) > DROP_TOLERANCE
    f.full = f.slots == f.slot_room
    f.work += SLOT_WORK * (f.pivot_row_count + f.spike_count)
    return 0


cdef inline void remove_line(Triangle triangle, Triangle transposed, int slot) noexcept nogil:
    cdef Line* line = &triangle.lines[slot]
    cdef long at
    for at in range(line.start, line.start + line.count):
        if transposed.lines[triangle.entries[at].slot].count <= LONGEST_SEARCH:
            transposed.remove(triangle.entries[at].slot, slot)
    line.count, line.inverse_pivot = 0, 0
