cdef const char* scan_number(const char* text, bint fortran, double* value) except NULL nogil
cdef bint is_word(const char* text, Py_ssize_t size, const char* lower_case) noexcept nogil
cdef bint is_infinity(const char* text, Py_ssize_t size) noexcept nogil


cdef inline bint is_digit(char c) noexcept nogil:
    return c'0' <= c <= c'9'


cdef inline bint is_blank(char c) noexcept nogil:
    return c == c' ' or c == c'\t' or c == c'\f' or c == c'\v'
