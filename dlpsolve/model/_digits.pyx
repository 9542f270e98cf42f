# distutils: language = c++
"""Numbers as text. Python's own conversion would take most of the time of writing a large result."""

from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeASCII, PyUnicode_DecodeUTF8
from libc.math cimport isfinite
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef extern from *:
    """
    #include <cmath>
    #include <cstring>
    #if __cplusplus >= 201703L
    #include <charconv>
    #endif

    static Py_ssize_t spell(double number, char *text) {
    #ifdef __cpp_lib_to_chars
        double size = std::fabs(number);
        bool fixed = size == 0 || (size >= 1e-4 && size < 1e16);
        auto format = fixed ? std::chars_format::fixed : std::chars_format::scientific;
        Py_ssize_t length = std::to_chars(text, text + 30, number, format).ptr - text;
        if (!fixed || size != std::floor(size)) return length;
        std::memcpy(text + length, ".0", 2);
        return length + 2;
    #else
        char *made = PyOS_double_to_string(number, 'r', 0, Py_DTSF_ADD_DOT_0, NULL);
        if (!made) return -1;
        std::strcpy(text, made);
        PyMem_Free(made);
        return std::strlen(text);
    #endif
    }
    """
    Py_ssize_t spell(double number, char *text) except -1


def reprs(const double[:] numbers, str not_finite=None):
    """`repr` of each number, with no sign on zero. `not_finite`, if given, stands for NaN and the infinities."""
    cdef char text[32]
    cdef double number
    cdef Py_ssize_t k
    cdef list texts = ["0.0"] * numbers.shape[0]
    for k in range(numbers.shape[0]):
        number = numbers[k]
        if not isfinite(number):
            texts[k] = repr(number) if not_finite is None else not_finite
        elif number != 0:
            texts[k] = PyUnicode_DecodeASCII(text, spell(number, text), NULL)
    return texts


def filled(str pattern, list columns, str not_finite=None, widths=None):
    """The pattern once for each row, with the row's cells in the places marked by `%`.

    A column is a list of strings or a float64 array, spelled as by `reprs`; all have one length.
    `widths` pads the strings of each column with blanks: on the left if positive, on the right if negative.
    """
    cdef vector[string] pieces = [piece.encode() for piece in pattern.split("%")]
    cdef vector[Py_ssize_t] room = widths or [0] * len(columns)
    cdef vector[const double *] numbers
    cdef const double[::1] view
    cdef string text
    cdef Py_ssize_t row, k, rows = len(columns[0]), count = len(columns)
    if any(len(column) != rows for column in columns) or not (pieces.size() - 1 == room.size() == <size_t>count):
        raise ValueError("the columns do not fit the pattern or each other")
    if not rows:
        return ""
    columns = [column if type(column) is list else column.copy() for column in columns]  # contiguous
    for column in columns:
        if type(column) is list:
            numbers.push_back(NULL)
        else:
            view = column
            numbers.push_back(&view[0])
    for row in range(rows):
        for k in range(count):
            text.append(pieces[k])
            if numbers[k]:
                _add_number(text, numbers[k][row], not_finite)
            else:
                _add_string(text, (<list>columns[k])[row], room[k])
        text.append(pieces[count])
    return PyUnicode_DecodeUTF8(text.data(), text.size(), NULL)


cdef int _add_number(string &text, double number, str not_finite) except -1:
    cdef char digits[32]
    if not isfinite(number):
        return _add_string(text, repr(number) if not_finite is None else not_finite, 0)
    if number == 0:
        text.append(b"0.0", 3)
    else:
        text.append(digits, spell(number, digits))
    return 0


cdef int _add_string(string &text, cell, Py_ssize_t width) except -1:
    cdef Py_ssize_t size
    cdef const char *start = PyUnicode_AsUTF8AndSize(cell, &size)
    cdef Py_ssize_t blanks = max(abs(width) - len(cell), 0) if width else 0
    if width > 0:
        text.append(<size_t>blanks, <char>32)
    text.append(start, size)
    if width < 0:
        text.append(<size_t>blanks, <char>32)
    return 0
