"""Taking the next token as a given thing, or refusing the file with what was expected instead."""

from libc.math cimport isfinite
from libc.stdint cimport int32_t

from dlpsolve.formats.lp cimport _lexer as lp
from dlpsolve.formats.lp._lexer cimport Keyword, Lexer
from dlpsolve.formats.scanning._tables cimport ABSENT, NameTable

from dlpsolve.formats.notes import not_a_number
from dlpsolve.formats.text import PASTED_SPACES, quoted

_LOOKALIKES = PASTED_SPACES | {"\N{MINUS SIGN}": "-"}
_UNSUPPORTED = {
    lp.SEMI_CONTINUOUS: "semi-continuous columns",
    lp.SOS: "SOS constraints",
    lp.GENERAL_CONSTRAINTS: "general constraints",
    lp.LAZY_CONSTRAINTS: "lazy constraints",
    lp.USER_CUTS: "user cuts",
    lp.PIECEWISE: "piecewise-linear objectives",
}


cdef class TokenReader:
    def __cinit__(self, notes, dialect):
        self.notes, self.lexer = notes, Lexer(notes.source.blocks(_LOOKALIKES), dialect.whole_words)
        self.omits_ones = dialect.omits_ones
        self.columns, self.labels = NameTable(), NameTable()

    cdef bint at_section(self) noexcept nogil:
        """Keywords are not reserved: one that is used like a column, or is a column's and indented, is a name."""
        cdef const char* after
        if self.lexer.keyword(&after) == lp.NO_KEYWORD or self.lexer.is_operand():
            return False
        cdef bint indented = self.lexer.text != self.lexer.line_start
        cdef bint known = self.columns.find(self.lexer.text, self.lexer.size) != ABSENT
        if self.omits_ones and self.lexer.text[0] >= c'a':  # these writers give their sections a capital
            return not (indented or known)
        return not (indented and known)

    cdef Keyword take_keyword(self) except? lp.NO_KEYWORD nogil:
        cdef const char* after
        cdef Keyword keyword = self.lexer.keyword(&after)
        if keyword != lp.NO_KEYWORD:
            self.lexer.position = after
            self.lexer.advance()
        return keyword

    cdef bint at_column(self) noexcept nogil:
        """Where blanks set all terms apart, a name may even be a number, as in `2.5 2030`."""
        if self.lexer.token == lp.NAME:
            return True
        return self.lexer.whole_words and self.lexer.token in (lp.NUMBER, lp.BAD_NUMBER)

    cdef int32_t take_label(self) except -1 nogil:
        self.check_name()
        cdef int32_t label = self.labels.intern(self.lexer.text, self.lexer.size)
        self.lexer.advance()
        return label

    cdef int32_t take_column(self) except -1 nogil:
        if not self.at_column():
            self.expected(b"a column")
        cdef int32_t known = self.columns.count, column = self.columns.intern(self.lexer.text, self.lexer.size)
        if column == known:
            self.check_name()
            if (self.lexer.is_joined or self.lexer.token != lp.NAME) and self.first_joined is None:
                self.note_joined()
        self.lexer.advance()
        return column

    cdef double take_signs(self) except 0 nogil:
        cdef double sign = 1
        while self.lexer.token == lp.SIGN:
            sign *= self.lexer.value
            self.lexer.advance()
        return sign

    cdef double take_number(self) except? -0.123 nogil:
        cdef double value = self.take_signs()
        if self.lexer.token != lp.NUMBER:
            self.expected(b"a number")
        value *= self.lexer.value
        self.lexer.advance()
        return value

    cdef int take_two(self) except -1 nogil:
        if self.lexer.token != lp.NUMBER or self.lexer.value != 2:
            self.expected(b"2")
        return self.lexer.advance()

    cdef int take_relation(self, const char* choices) except -1 nogil:
        cdef int relation = self.lexer.token
        if not is_relation(relation):
            self.expected(choices)
        self.lexer.advance()
        return relation

    cdef int repeat_relation(self, int relation) except -1 nogil:
        if <int>self.lexer.token != relation or relation == lp.EQUAL:
            self.expected(b"<= twice or >= twice")
        return self.lexer.advance()

    cdef int take_symbol(self, char symbol, const char* choices) except -1 nogil:
        if not self.lexer.is_symbol(symbol):
            self.expected(choices)
        return self.lexer.advance()

    cdef int check_finite(self, double value, Py_ssize_t line) except -1 nogil:
        return 0 if isfinite(value) else self.fail(b"expected a finite coefficient", line)

    cdef str found(self):
        return self.lexer.text[:self.lexer.size].decode(errors="replace")

    cdef int expected(self, const char* choices) except -1 with gil:
        if self.lexer.token == lp.END_OF_FILE:
            self.fail(b"the file ends without End, so it may have been cut off", self.lexer.line)
        if self.lexer.token == lp.BAD_NUMBER:
            raise self.notes.error(not_a_number(self.found()), self.lexer.line)
        raise self.notes.error(f"expected {choices.decode()}, not {quoted(self.found())}", self.lexer.line)

    cdef int fail(self, const char* cause, Py_ssize_t line) except -1 with gil:
        raise self.notes.error(cause.decode(), line)

    cdef int refuse(self, const char* feature) except -1 with gil:
        raise self.notes.unsupported(feature.decode(), self.lexer.line)

    cdef int refuse_section(self, int section) except -1 with gil:
        if self.lexer.token == lp.END_OF_FILE:
            self.expected(b"End")
        raise self.notes.unsupported(_UNSUPPORTED[section], self.lexer.line)

    cdef int check_name(self) except -1 nogil:
        """A character that cannot be seen would make two columns of what looks like one."""
        cdef const unsigned char* p = <const unsigned char*>self.lexer.text
        cdef Py_ssize_t k, size = self.lexer.size
        cdef unsigned char unusual = False
        for k in range(size):  # without a branch, since nearly every name is printable ASCII
            unusual |= <unsigned char>(p[k] - c' ') > c'~' - c' '
        for k in range(size if unusual else 0):
            if is_invisible(p + k):
                self.refuse_name()
        return 0

    cdef int refuse_name(self) except -1 with gil:
        raise self.notes.error(f"the name {quoted(self.found())} has a control character", self.lexer.line)

    cdef int note_joined(self) except -1 with gil:
        self.first_joined = self.found(), self.lexer.line
        return 0


cdef inline bint is_invisible(const unsigned char* p) noexcept nogil:
    """In UTF-8: the controls, the zero-width space, line separators, changes of direction and the byte-order mark."""
    if p[0] < 0x80:
        return p[0] < 0x20 or p[0] == 0x7F
    if p[0] == 0xE2 and p[1] == 0x80:
        return p[2] == 0x8B or 0xA8 <= p[2] <= 0xAE
    return p[0] == 0xC2 and p[1] < 0xA0 or p[0] == 0xEF and p[1] == 0xBB and p[2] == 0xBF
