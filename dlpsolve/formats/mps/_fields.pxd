"""Cutting a line of MPS into fields, by blanks (free form) or by position (fixed form)."""

from dlpsolve.formats.scanning._numbers cimport is_blank

cdef enum:
    MAX_FIELDS = 7  # one more than any line may have

cdef struct Field:
    const char* text
    Py_ssize_t size

cdef struct Fields:
    Field at[MAX_FIELDS]
    int count
    bint remarks  # a field after the first begins with $ or *


cdef inline const char* split_free(const char* p, Fields* fields) noexcept nogil:
    """Keep the first MAX_FIELDS fields, and return where the line feed is."""
    cdef const char* start
    fields.count, fields.remarks = 0, False
    while True:
        while is_blank(p[0]):
            p += 1
        if p[0] == c'\n':
            return p
        start = p
        while <unsigned char>p[0] > c' ' or not (is_blank(p[0]) or p[0] == c'\n'):
            p += 1
        if fields.count < MAX_FIELDS:
            fields.remarks |= fields.count > 0 and (start[0] == c'$' or start[0] == c'*')
            fields.at[fields.count] = Field(start, p - start)
            fields.count += 1


cdef inline bint split_fixed(
    const char* p, const char* end, bint coded, bint by_character, Fields* fields
) noexcept nogil:
    """False if the line does not keep to the columns of the fixed form.

    The code in columns 2 and 3 is a field only in a `coded` section. A blank name in columns 5 to 12 is a field of
    size 0. Numbers may spill into the gaps around them. Writers count columns in bytes or `by_character`.
    """
    cdef int[6] gaps = [1, 1, 2, 2, 1, 1]
    cdef int[6] widths = [2, 8, 8, 14, 8, 64]
    cdef const char* start
    cdef Field field
    cdef bint ended = False
    cdef int k
    fields.count = 0
    for k in range(6):
        start = advanced(p, end, gaps[k], by_character)
        if trimmed(p, start).size:
            return False
        p = advanced(start, end, widths[k], by_character)
        field = trimmed(start, p)
        if field.size and (ended or k == 0 and not coded):
            return False
        if field.size or k == 1:
            fields.at[fields.count] = field
            fields.count += 1
        else:
            ended = k > 0 or coded
    return trimmed(p, end).size == 0


cdef inline const char* advanced(const char* p, const char* end, int columns, bint by_character) noexcept nogil:
    while columns and p < end:
        p += 1
        columns -= 1
        while by_character and p < end and p[0] & 0xC0 == 0x80:
            p += 1
    return p


cdef inline Field trimmed(const char* start, const char* end) noexcept nogil:
    while start < end and is_blank(start[0]):
        start += 1
    while start < end and is_blank((end - 1)[0]):
        end -= 1
    return Field(start, end - start)
