cimport cython

cdef enum Token:
    END_OF_FILE, NAME, NUMBER, BAD_NUMBER, SIGN, LESS, GREATER, EQUAL, ARROW, SYMBOL

cdef enum Keyword:
    NO_KEYWORD, MINIMIZE, MAXIMIZE, SUBJECT_TO, BOUNDS, GENERAL, BINARY, END
    SEMI_CONTINUOUS, SOS, GENERAL_CONSTRAINTS, LAZY_CONSTRAINTS, USER_CUTS, PIECEWISE


@cython.final
cdef class Lexer:
    cdef object blocks
    cdef bytes block
    cdef const char* position
    cdef const char* end
    cdef const char* line_start
    cdef Py_ssize_t line
    cdef bint whole_words  # only a blank ends a name
    cdef object stated_constant  # the text and the line of GLPK's comment on the objective, or None

    # The current token. Its text is valid until the next `advance`.
    cdef Token token
    cdef const char* text
    cdef Py_ssize_t size
    cdef double value  # of a NUMBER, or 1 or -1 for a SIGN
    cdef bint opens_line
    cdef bint is_joined  # a NAME that would be several tokens without `whole_words`

    cdef int advance(self) except -1 nogil
    cdef int skip_space(self) except -1 nogil
    cdef int next_block(self) except -1 with gil
    cdef int note_constant(self, const char* start) except -1 with gil
    cdef int classify(self) except -1 nogil
    cdef bint is_symbol(self, char symbol) noexcept nogil
    cdef bint widen_to_label(self) noexcept nogil
    cdef Keyword keyword(self, const char** after) noexcept nogil
    cdef bint is_operand(self) noexcept nogil
    cdef bint relation_follows(self) noexcept nogil
    cdef bint stands_alone(self) noexcept nogil
    cdef bint is_apart(self) noexcept nogil
    cdef bytes rest_of_line(self)
