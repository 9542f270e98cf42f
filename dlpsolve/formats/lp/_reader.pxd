from libc.stdint cimport int32_t

from dlpsolve.formats.lp cimport _lexer as lp
from dlpsolve.formats.lp._lexer cimport Keyword, Lexer
from dlpsolve.formats.scanning._tables cimport NameTable


cdef class TokenReader:
    cdef Lexer lexer
    cdef object notes
    cdef bint omits_ones
    cdef readonly NameTable columns, labels
    cdef readonly object first_joined  # the first column whose name only `whole_words` makes one, and its line

    cdef bint at_section(self) noexcept nogil
    cdef Keyword take_keyword(self) except? lp.NO_KEYWORD nogil
    cdef bint at_column(self) noexcept nogil
    cdef int32_t take_label(self) except -1 nogil
    cdef int32_t take_column(self) except -1 nogil
    cdef double take_signs(self) except 0 nogil
    cdef double take_number(self) except? -0.123 nogil
    cdef int take_two(self) except -1 nogil
    cdef int take_relation(self, const char* choices) except -1 nogil
    cdef int repeat_relation(self, int relation) except -1 nogil
    cdef int take_symbol(self, char symbol, const char* choices) except -1 nogil
    cdef int check_finite(self, double value, Py_ssize_t line) except -1 nogil
    cdef str found(self)
    cdef int expected(self, const char* choices) except -1 with gil
    cdef int fail(self, const char* cause, Py_ssize_t line) except -1 with gil
    cdef int refuse(self, const char* feature) except -1 with gil
    cdef int refuse_section(self, int section) except -1 with gil
    cdef int check_name(self) except -1 nogil
    cdef int refuse_name(self) except -1 with gil
    cdef int note_joined(self) except -1 with gil


cdef inline bint is_relation(int token) noexcept nogil:
    return token == lp.LESS or token == lp.GREATER or token == lp.EQUAL
