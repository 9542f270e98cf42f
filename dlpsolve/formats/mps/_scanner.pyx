"""The data lines of MPS, read into records. Any other line stops the scanner and is left to its caller.

A line is tried in free form and then in fixed form, or the other way round once a name has had a space in it.
Nothing is recorded until a whole line has been understood.
"""

cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdint cimport int32_t
from libc.string cimport memchr

from dlpsolve.formats.mps._fields cimport Field, Fields, split_fixed, split_free
from dlpsolve.formats.scanning._numbers cimport is_blank, is_infinity, is_word, scan_number
from dlpsolve.formats.scanning._tables cimport ABSENT, NameTable, Records

cdef enum:
    BATCH = 16

cpdef enum Section:
    OTHER, ROWS, COLUMNS, VECTOR, BOUNDS, QUADRATIC

cpdef enum Fault:
    NONE, LAYOUT, CODE, UNKNOWN_ROW, UNKNOWN_COLUMN, REPEATED_ROW, NUMBER, NOT_FINITE

cpdef enum Bound:
    UP, LO, FX, LI, UI, FR, MI, PL, BV

cdef const char* BOUND_CODES[9]
BOUND_CODES[:] = [b"up", b"lo", b"fx", b"li", b"ui", b"fr", b"mi", b"pl", b"bv"]


@cython.final
cdef class Scanner:
    """Call `begin` for each section. What is recorded as (row, column, value):

    ROWS       (row, its letter, 0)
    COLUMNS    (row, column, coefficient); those of N rows go to `costs`
    VECTOR     (row, set, value), for RHS and RANGES
    BOUNDS     (Bound + 16 * set, column, value)
    QUADRATIC  (column, column, coefficient)

    N rows have the table `free_rows`, and its k-th is recorded as row -2 - k.
    """

    cdef Section section
    cdef Records records
    cdef NameTable sets
    cdef readonly NameTable rows, free_rows, columns
    cdef readonly Records costs
    cdef readonly Py_ssize_t line  # the number of the last line looked at
    cdef readonly Fault fault  # why it stopped the scanner
    cdef readonly str culprit  # and the field to blame
    cdef readonly Py_ssize_t returning_line  # where a column first came back after another, or 0
    cdef readonly int32_t returning_column
    cdef readonly Py_ssize_t undeclared_line  # where BOUNDS first names a column that COLUMNS did not
    cdef readonly int32_t undeclared_column, undeclared_count
    cdef bint declaring  # such a column is now accepted
    cdef Field blamed
    cdef int32_t previous  # the last line's column or set
    cdef bint spaced

    def __cinit__(self):
        self.rows, self.free_rows, self.columns, self.costs = NameTable(), NameTable(), NameTable(), Records()
        self.begin(OTHER, Records(), NameTable())

    def begin(self, Section section, Records records not None, NameTable sets not None):
        self.section, self.records, self.sets, self.previous = section, records, sets, ABSENT

    def scan(self, bytes block not None, Py_ssize_t position):
        """Read whole lines from `position`. Return the start of the line that stopped it, or the block's length."""
        cdef const char* start = block
        cdef const char* end = start + len(block)
        cdef const char* p = start + position
        if not (block.endswith(b"\n") and 0 <= position <= len(block)):
            raise ValueError("a block must hold whole lines")
        self.fault = NONE
        with nogil:
            while p < end and self.read_batch(&p, end):
                pass
        self.culprit = self.blamed.text[:self.blamed.size].decode(errors="replace") if self.fault else ""
        return p - start

    cdef int read_batch(self, const char** position, const char* end) except -1 nogil:
        """Split some lines before reading the first, so that the look-ups of their names overlap."""
        cdef Fields batch[BATCH]
        cdef const char* starts[BATCH + 1]
        cdef int count = 0, k
        starts[0] = position[0]
        while count < BATCH and starts[count] < end:
            starts[count + 1] = split_free(starts[count], batch + count) + 1
            self.expect_names(batch + count)
            count += 1
        for k in range(count):
            self.line += 1
            if batch[k].count and not self.consume(starts[k], starts[k + 1] - 1, batch + k):
                return False
            position[0] = starts[k + 1]
        return True

    cdef inline void expect_names(self, Fields* fields) noexcept nogil:
        cdef int k = 2 if self.section == BOUNDS else 1
        while k < fields.count:
            if self.section == BOUNDS or self.section == QUADRATIC:
                self.columns.expect(fields.at[k].text, fields.at[k].size)
            else:
                self.rows.expect(fields.at[k].text, fields.at[k].size)
            k += 2
        if self.section == COLUMNS and fields.count:
            self.columns.expect(fields.at[0].text, fields.at[0].size)

    cdef int consume(self, const char* start, const char* end, Fields* fields) except -1 nogil:
        if start[0] == c'*':
            return not (is_word(start, 7, b"*sense:") or is_word(start, 7, b"*range:"))  # comments that matter
        if self.section == OTHER or fields.count == 1 and not is_blank(start[0]):
            return self.fail(LAYOUT, fields.at[0])
        if fields.remarks:
            end = self.cut_remark(fields, end)
        self.declaring = False
        if self.read_either_form(start, end, fields):
            return True
        # Only now, since a line that is cut into the wrong fields also seems to name a new column.
        self.declaring = self.section == BOUNDS and self.columns.count > 0
        return self.declaring and self.read_either_form(start, end, fields)

    cdef int read_either_form(self, const char* start, const char* end, Fields* fields) except -1 nogil:
        if self.spaced and self.read_fixed(start, end):
            return True
        return self.read(fields, end) or not self.spaced and self.read_fixed(start, end)

    cdef int read_fixed(self, const char* start, const char* end) except -1 nogil:
        cdef Fields fields
        cdef int by_character, k
        cdef bint coded = self.section == ROWS or self.section == BOUNDS
        for by_character in range(2):
            if split_fixed(start, end, coded, by_character, &fields) and self.read(&fields, end):
                for k in range(fields.count):
                    self.spaced |= memchr(fields.at[k].text, c' ', fields.at[k].size) != NULL
                return True
        return False

    cdef const char* cut_remark(self, Fields* fields, const char* end) except NULL nogil:
        """A remark begins with $, or with * where the line could end. A declared name is never one."""
        cdef int k
        cdef double value
        cdef Field field
        for k in range(2 if self.section == ROWS or self.section == BOUNDS else 1, fields.count):
            field = fields.at[k]
            if field.text[0] == c'*':
                if k < 3 and self.section != ROWS or k + 2 == fields.count and parse(fields.at[k + 1], &value):
                    continue
            elif field.text[0] != c'$':
                continue
            if self.section == ROWS or not self.is_declared(field):
                fields.count = k
                return field.text
        return end

    cdef bint is_declared(self, Field name) noexcept nogil:
        if self.section == BOUNDS or self.section == QUADRATIC:
            return self.columns.find(name.text, name.size) != ABSENT
        return self.find_row(name) != ABSENT

    cdef int read(self, Fields* fields, const char* end) except -1 nogil:
        cdef bint understood
        if self.section == ROWS:
            understood = self.read_row(fields)
        elif self.section == BOUNDS:
            understood = self.read_bound(fields)
        else:
            understood = self.read_pairs(fields, end[0] == c'$')
        if understood:
            self.fault = NONE
        return understood

    cdef int read_row(self, Fields* fields) except -1 nogil:
        cdef Field code = fields.at[0], name = fields.at[1]
        if fields.count != 2 or name.size == 0:
            return self.fail(LAYOUT, code)
        cdef char letter = code.text[0] & ~32
        if code.size != 1 or letter not in b"NELG":
            return self.fail(CODE, code)
        if self.find_row(name) != ABSENT:
            return self.fail(REPEATED_ROW, name)
        if letter == c'N':
            self.free_rows.intern(name.text, name.size)
        else:
            self.records.add(self.rows.intern(name.text, name.size), letter, 0, self.line)
        return True

    cdef int read_pairs(self, Fields* fields, bint remarked) except -1 nogil:
        """A name, which RHS and RANGES may omit, and one or two pairs of a name and a number."""
        cdef int named = fields.count % 2, pairs = fields.count // 2, k
        cdef Field name = fields.at[0] if named else Field(fields.at[0].text, 0)
        cdef int32_t indices[2]
        cdef double values[2]
        if pairs > 2 or not (named or self.section == VECTOR):
            return self.fail(LAYOUT, name)
        if pairs == 0 and (not remarked or self.section != COLUMNS and self.is_declared(name)):
            return self.fail(LAYOUT, name)
        for k in range(pairs):
            if not self.read_pair(fields.at + named + 2 * k, indices + k, values + k):
                return False
        if not self.select(name):
            return False
        for k in range(pairs):
            if indices[k] < 0 and self.section == COLUMNS:
                self.costs.add(indices[k], self.previous, values[k], self.line)
            else:
                self.records.add(indices[k], self.previous, values[k], self.line)
        return True

    cdef int read_pair(self, Field* pair, int32_t* index, double* value) except -1 nogil:
        cdef bint of_columns = self.section == QUADRATIC
        index[0] = self.columns.find(pair.text, pair.size) if of_columns else self.find_row(pair[0])
        if index[0] == ABSENT:
            return self.fail(UNKNOWN_COLUMN if of_columns else UNKNOWN_ROW, pair[0])
        if not parse(pair[1], value):
            return self.fail(NUMBER, pair[1])
        return self.section == VECTOR or isfinite(value[0]) or self.fail(NOT_FINITE, pair[1])

    cdef int read_bound(self, Fields* fields) except -1 nogil:
        cdef int code = 0
        cdef double value = 0
        while code <= BV and not is_word(fields.at[0].text, fields.at[0].size, BOUND_CODES[code]):
            code += 1
        if code > BV:
            return self.fail(CODE, fields.at[0])
        if not (3 if code < FR else 2) <= fields.count <= 4:
            return self.fail(LAYOUT, fields.at[0])
        cdef int named = fields.count == 4 or fields.count == 3 and code >= FR and not self.omits_set(fields)
        cdef Field name = fields.at[1 + named]
        cdef int32_t column = self.columns.find(name.text, name.size)
        if fields.count > 2 + named and not parse(fields.at[2 + named], &value):
            return self.fail(NUMBER, fields.at[2 + named])
        if column == ABSENT:
            if not (self.declaring and self.may_declare(name)):
                return self.fail(UNKNOWN_COLUMN, name)
            column = self.columns.intern(name.text, name.size)
            if not self.undeclared_count:
                self.undeclared_line, self.undeclared_column = self.line, column
            self.undeclared_count += 1
        self.select(fields.at[1] if named else Field(name.text, 0))
        self.records.add(code + 16 * min(self.previous, 1 << 24), column, value, self.line)
        return True

    cdef bint may_declare(self, Field name) noexcept nogil:
        """Not the name of a set, which stands there on a line that lacks its column."""
        if name.size == 0 or self.sets.find(name.text, name.size) != ABSENT:
            return False
        return self.spaced or memchr(name.text, c' ', name.size) == NULL

    cdef int omits_set(self, Fields* fields) except -1 nogil:
        """Tell `FR column 0` from `FR set column`, also where names are numbers."""
        cdef double value
        if self.columns.find(fields.at[1].text, fields.at[1].size) == ABSENT or not parse(fields.at[2], &value):
            return False
        return not self.is_declared(fields.at[2]) or self.previous != ABSENT and self.sets.holds(self.previous, b"", 0)

    cdef int select(self, Field name) except -1 nogil:
        """Make this column or set the current one. A blank name keeps the last line's."""
        cdef int32_t column
        if name.size == 0 and self.previous != ABSENT:
            return True
        if self.section == VECTOR or self.section == BOUNDS:
            if self.previous == ABSENT or not self.sets.holds(self.previous, name.text, name.size):
                self.previous = self.sets.intern(name.text, name.size)
        elif name.size == 0:
            return self.fail(LAYOUT, name)
        elif self.section == QUADRATIC:
            column = self.columns.find(name.text, name.size)
            if column == ABSENT:
                return self.fail(UNKNOWN_COLUMN, name)
            self.previous = column
        elif self.previous == ABSENT or not self.columns.holds(self.previous, name.text, name.size):
            column = self.columns.count
            self.previous = self.columns.intern(name.text, name.size)
            if self.previous < column and not self.returning_line:
                self.returning_line, self.returning_column = self.line, self.previous
        return True

    cdef inline int32_t find_row(self, Field name) noexcept nogil:
        cdef int32_t row = self.rows.find(name.text, name.size)
        return row if row != ABSENT else -2 - self.free_rows.find(name.text, name.size)

    cdef bint fail(self, Fault fault, Field blamed) noexcept nogil:
        """The fault of the likelier form, which is tried first, is the one reported."""
        if self.fault == NONE:
            self.fault, self.blamed = fault, blamed
        return False


cdef inline int parse(Field field, double* value) except -1 nogil:
    cdef const char* end = field.text + field.size
    cdef const char* digits = field.text + (field.text[0] == c'-' or field.text[0] == c'+')
    if digits >= end:
        return False
    if scan_number(digits, True, value) != end:
        if not is_infinity(digits, end - digits):
            return False
        value[0] = INFINITY
    if field.text[0] == c'-':
        value[0] = -value[0]
    return True
