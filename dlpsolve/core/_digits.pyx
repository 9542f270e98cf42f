# distutils: language = c++
"""Numbers as text. Python's own conversion would take most of the time of writing a large result."""

from cpython.unicode cimport PyUnicode_DecodeASCII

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
        if number - number != 0:
            texts[k] = repr(number) if not_finite is None else not_finite
        elif number != 0:
            texts[k] = PyUnicode_DecodeASCII(text, spell(number, text), NULL)
    return texts
