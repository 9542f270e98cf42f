"""Decimal text to the nearest double, whatever the locale. Every text must end with a line feed."""

from libc.float cimport LDBL_MANT_DIG
from libc.stdint cimport uint64_t

cdef enum:
    MAX_DIGITS = 19  # fit 64 bits
    MAX_DOUBLE_POWER = 22  # of ten that is exact in 53 bits
    MAX_LONG_POWER = 27  # and in 64
    HUGE_EXPONENT = 1000000000

cdef double POWERS[MAX_DOUBLE_POWER + 1]
cdef long double LONG_POWERS[MAX_LONG_POWER + 1]


cdef void tabulate_powers() noexcept:
    cdef int k
    for k in range(MAX_LONG_POWER + 1):
        LONG_POWERS[k] = 10 * LONG_POWERS[k - 1] if k else 1
    for k in range(MAX_DOUBLE_POWER + 1):
        POWERS[k] = <double>LONG_POWERS[k]


tabulate_powers()


cdef const char* scan_number(const char* text, bint fortran, double* value) except NULL nogil:
    """Read an unsigned number and return its end, which is `text` if there is none. `fortran` allows 1.5D+02."""
    cdef const char* p = text
    cdef uint64_t mantissa = 0
    cdef Py_ssize_t digits = 0, exponent = 0
    if not (is_digit(p[0]) or p[0] == c'.' and is_digit(p[1])):
        return text
    p = scan_digits(p, &mantissa, &digits)
    cdef const char* point = p
    if p[0] == c'.':
        p = scan_digits(p + 1, &mantissa, &digits)
        exponent = point + 1 - p
    if p[0] | 32 == c'e' or fortran and p[0] | 32 == c'd':
        p = scan_exponent(p, &exponent)
    if digits > MAX_DIGITS or not scale_exactly(mantissa, exponent, value):
        convert_in_full(text, p - text, value)
    return p


cdef inline const char* scan_digits(const char* p, uint64_t* mantissa, Py_ssize_t* digits) noexcept nogil:
    cdef uint64_t total = mantissa[0]
    while p[0] == c'0' and digits[0] == 0:
        p += 1
    cdef const char* first = p
    while is_digit(p[0]):
        total = 10 * total + <uint64_t>(p[0] - c'0')
        p += 1
    mantissa[0] = total
    digits[0] += p - first
    return p


cdef inline const char* scan_exponent(const char* letter, Py_ssize_t* exponent) noexcept nogil:
    cdef const char* p = letter + 1 + (letter[1] == c'+' or letter[1] == c'-')
    cdef Py_ssize_t size = 0
    if not is_digit(p[0]):
        return letter
    while is_digit(p[0]):
        size = min(10 * size + (p[0] - c'0'), <Py_ssize_t>HUGE_EXPONENT)
        p += 1
    exponent[0] += -size if letter[1] == c'-' else size
    return p


cdef inline bint scale_exactly(uint64_t mantissa, Py_ssize_t exponent, double* value) noexcept nogil:
    """One operation on exact operands rounds correctly (Clinger). False if that is not to be had."""
    cdef Py_ssize_t power = -exponent if exponent < 0 else exponent
    cdef long double wide, mirrored
    if mantissa >> 53 == 0 and power <= MAX_DOUBLE_POWER:
        value[0] = <double>mantissa / POWERS[power] if exponent < 0 else <double>mantissa * POWERS[power]
        return True
    if power > MAX_LONG_POWER or not (LDBL_MANT_DIG == 64 or LDBL_MANT_DIG == 113):
        return False
    wide = <long double>mantissa
    wide = wide / LONG_POWERS[power] if exponent < 0 else wide * LONG_POWERS[power]
    value[0] = <double>wide
    # Rounding twice errs only if the first result lies midway between two doubles.
    mirrored = wide + (wide - value[0])
    return wide == value[0] or <double>mirrored != mirrored


cdef int convert_in_full(const char* text, Py_ssize_t size, double* value) except -1 with gil:
    value[0] = float(text[:size].lower().replace(b"d", b"e"))
    return 0


cdef bint is_word(const char* text, Py_ssize_t size, const char* lower_case) noexcept nogil:
    """Whether the text is this word, in any case."""
    cdef Py_ssize_t k
    for k in range(size):
        if lower_case[k] == 0 or (text[k] + 32 if c'A' <= text[k] <= c'Z' else text[k]) != lower_case[k]:
            return False
    return lower_case[size] == 0


cdef bint is_infinity(const char* text, Py_ssize_t size) noexcept nogil:
    return is_word(text, size, b"inf") or is_word(text, size, b"infinity")
