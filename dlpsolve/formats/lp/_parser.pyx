"""The grammar of the LP format, by recursive descent into records."""

cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdint cimport int32_t

from dlpsolve.formats.lp cimport _lexer as lp
from dlpsolve.formats.lp._lexer cimport Keyword
from dlpsolve.formats.lp._reader cimport TokenReader, is_relation
from dlpsolve.formats.scanning._numbers cimport is_word
from dlpsolve.formats.scanning._tables cimport ABSENT, Records

cdef enum:
    OBJECTIVE = -1

cdef struct Sum:
    double constant
    bint has_constant, has_column


@cython.final
cdef class Parser(TokenReader):
    """`read` fills these records of (row, column, value):

    terms, costs, products      coefficients in rows, in the objective, and in its brackets (column, column, value)
    row_lower, row_upper        (row, its label or -1, bound), one for each row
    lower, upper                (0, column, bound)
    integers                    (1 if binary, column, 0)
    """

    cdef readonly Records terms, costs, products, row_lower, row_upper, lower, upper, integers
    cdef readonly bint maximize
    cdef readonly double offset
    cdef int32_t row_count

    def __cinit__(self, notes):
        self.terms, self.costs, self.products, self.integers = Records(), Records(), Records(), Records()
        self.row_lower, self.row_upper, self.lower, self.upper = Records(), Records(), Records(), Records()

    def read(self):
        with nogil:
            self.lexer.advance()
            self.read_sections(self.read_objective())

    cdef int read_objective(self) except -1 nogil:
        """Returns the keyword that follows it."""
        cdef Keyword keyword = self.take_keyword()
        if keyword != lp.MINIMIZE and keyword != lp.MAXIMIZE:
            self.expected(b"Minimize or Maximize")
        self.maximize = keyword == lp.MAXIMIZE
        if self.lexer.widen_to_label():
            self.lexer.advance()
        cdef Sum total = Sum(0, False, False)
        cdef Py_ssize_t line = self.lexer.line
        self.read_sum(OBJECTIVE, &total)
        if not isfinite(total.constant):
            self.fail(b"expected a finite constant in the objective", line)
        self.offset = total.constant
        keyword = self.take_keyword()
        if keyword == lp.NO_KEYWORD:
            self.expected(b"+, - or Subject To")
        if self.lexer.is_symbol(c':'):
            self.lexer.advance()
        return keyword

    cdef int read_sections(self, int section) except -1 nogil:
        while section != lp.END:
            if section == lp.MINIMIZE or section == lp.MAXIMIZE:
                self.refuse(b"several objectives")
            elif section == lp.SUBJECT_TO and self.lexer.widen_to_label():
                self.read_constraint(self.take_label())
            elif self.at_section():
                section = self.take_keyword()
            elif section == lp.SUBJECT_TO:
                self.read_constraint(ABSENT)
            elif section == lp.BOUNDS:
                self.read_bound()
            elif section == lp.GENERAL or section == lp.BINARY:
                self.read_integer(section == lp.BINARY)
            else:
                self.refuse_section(section)
        if self.lexer.token != lp.END_OF_FILE:
            self.expected(b"nothing after End")
        return 0

    cdef int read_constraint(self, int32_t label) except -1 nogil:
        """sum <= number, or on one line number <= sum <= number."""
        cdef Py_ssize_t line = self.lexer.line
        cdef Sum total = Sum(0, False, False)
        cdef double lower = -INFINITY, upper = INFINITY, first = 0
        self.read_sum(self.row_count, &total)
        cdef bint ranged = total.has_constant and not total.has_column and self.lexer.relation_follows()
        cdef int relation = self.take_relation(b"+, -, <=, >= or =")
        if ranged:
            first, total = total.constant, Sum(0, False, False)
            self.read_sum(self.row_count, &total)
            self.repeat_relation(relation)
            bound_side(reversed_relation(relation), first - total.constant, &lower, &upper)
        if not isfinite(total.constant):
            self.fail(b"expected a finite constant beside the columns", line)
        bound_side(relation, self.take_number() - total.constant, &lower, &upper)
        self.row_lower.add(self.row_count, label, lower, line)
        self.row_upper.add(self.row_count, label, upper, line)
        self.row_count += 1
        if self.lexer.token == lp.ARROW:
            self.refuse(b"indicator constraints")
        # Or the rest of `x >= 2 + y` would become the start of the next row.
        if not (self.lexer.opens_line or self.at_section() or self.lexer.widen_to_label()):
            self.expected(b"the end of the row, whose right side is one number")
        return 0

    cdef int read_sum(self, int32_t row, Sum* total) except -1 nogil:
        cdef double value
        cdef Py_ssize_t line
        cdef bint first = not (row == OBJECTIVE and self.at_section() or is_relation(self.lexer.token))
        while first or self.lexer.token == lp.SIGN:
            first, value, line = False, self.take_signs(), self.lexer.line
            if self.lexer.is_symbol(c'['):
                self.read_products(row, value)
                continue
            if self.lexer.token == lp.NUMBER:
                value *= self.take_number()
                if self.lexer.token != lp.NAME or row == OBJECTIVE and self.at_section():
                    total.constant, total.has_constant = total.constant + value, True
                    continue
            self.check_finite(value, line)
            total.has_column = True
            if row == OBJECTIVE:
                self.costs.add(0, self.take_column(), value, line)
            else:
                self.terms.add(row, self.take_column(), value, line)
        return 0

    cdef int read_products(self, int32_t row, double sign) except -1 nogil:
        """[ 3 x ^ 2 - x * y ] / 2"""
        cdef bint first = True
        if row != OBJECTIVE:
            self.refuse(b"quadratic constraints")
        self.lexer.advance()
        while self.lexer.token == lp.SIGN or first and not self.lexer.is_symbol(c']'):
            self.read_product(sign * self.take_signs())
            first = False
        self.take_symbol(c']', b"+, - or ]")
        self.take_symbol(c'/', b"/ 2 after the quadratic terms")
        return self.take_two()

    cdef int read_product(self, double value) except -1 nogil:
        cdef Py_ssize_t line = self.lexer.line
        if self.lexer.token == lp.NUMBER:
            value *= self.take_number()
        self.check_finite(value, line)
        cdef int32_t column = self.take_column(), other = column
        if self.lexer.is_symbol(c'^'):
            self.lexer.advance()
            self.take_two()
        else:
            self.take_symbol(c'*', b"* or ^")
            other = self.take_column()
        return self.products.add(column, other, value, line)

    cdef int read_bound(self) except -1 nogil:
        """x free, x <= 2, 1 <= x, or 1 <= x <= 2, with any relation."""
        cdef Py_ssize_t line = self.lexer.line
        cdef int32_t column
        cdef int relation
        cdef double value
        if self.lexer.token != lp.NAME:
            value = self.take_number()
            relation = self.take_relation(b"<=, >= or =")
            column = self.take_column()
            self.add_bound(column, reversed_relation(relation), value, line)
            if not is_relation(self.lexer.token):
                return 0
            self.repeat_relation(relation)
            return self.add_bound(column, relation, self.take_number(), line)
        column = self.take_column()
        if self.lexer.token == lp.NAME and is_word(self.lexer.text, self.lexer.size, b"free"):
            self.lexer.advance()
            self.add_bound(column, lp.GREATER, -INFINITY, line)
            return self.add_bound(column, lp.LESS, INFINITY, line)
        relation = self.take_relation(b"<=, >=, = or free")
        return self.add_bound(column, relation, self.take_number(), line)

    cdef int add_bound(self, int32_t column, int relation, double value, Py_ssize_t line) except -1 nogil:
        if relation != lp.LESS:
            self.lower.add(0, column, value, line)
        if relation != lp.GREATER:
            self.upper.add(0, column, value, line)
        return 0

    cdef int read_integer(self, bint binary) except -1 nogil:
        cdef Py_ssize_t line = self.lexer.line
        return self.integers.add(binary, self.take_column(), 0, line)


cdef inline int reversed_relation(int relation) noexcept nogil:
    return lp.LESS if relation == lp.GREATER else lp.GREATER if relation == lp.LESS else relation


cdef inline void bound_side(int relation, double value, double* lower, double* upper) noexcept nogil:
    if relation != lp.LESS:
        lower[0] = value
    if relation != lp.GREATER:
        upper[0] = value
