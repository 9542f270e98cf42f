"""The grammar of the LP format, by recursive descent into records."""

import re

cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdint cimport int32_t

from dlpsolve.formats.lp cimport _lexer as lp
from dlpsolve.formats.lp._lexer cimport Keyword
from dlpsolve.formats.lp._reader cimport TokenReader, is_relation
from dlpsolve.formats.scanning._numbers cimport is_word
from dlpsolve.formats.scanning._tables cimport ABSENT, Records

_NUMERAL = re.compile(r"[-+]?([\d.]+(e[-+]?\d+)?|inf(inity)?)", re.IGNORECASE)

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
    lower, upper                (1 if the line says free, column, bound)
    integers                    (1 if binary, column, 0)

    `bare_numbers` has the signs and lines of each number that stands alone in the objective of a writer who omits
    coefficients of 1: it is a column if the rest of the file knows it, and else a constant.
    """

    cdef readonly Records terms, costs, products, row_lower, row_upper, lower, upper, integers
    cdef readonly bint maximize
    cdef readonly double offset
    cdef bint column_first
    cdef readonly dict bare_numbers
    cdef readonly object first_tight  # the first word that may be one name and was read as more, and its line
    cdef readonly bint has_spaced_signs
    cdef int32_t row_count

    def __cinit__(self, notes, dialect):
        self.bare_numbers, self.column_first = {}, dialect.column_first
        self.terms, self.costs, self.products, self.integers = Records(), Records(), Records(), Records()
        self.row_lower, self.row_upper, self.lower, self.upper = Records(), Records(), Records(), Records()

    @property
    def stated_constant(self):
        return self.lexer.stated_constant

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
            if not first:
                self.observe_sign()
            first, value, line = False, self.take_signs(), self.lexer.line
            if self.lexer.is_symbol(c'['):
                self.read_products(row, value)
                continue
            if self.lexer.token == lp.NUMBER and self.omits_ones and self.is_bare_name(total.has_column):
                if row == OBJECTIVE:
                    self.take_bare_number(value)
                    continue
            elif self.lexer.token == lp.NUMBER:
                if self.lexer.position[0] == c'_' and self.first_tight is None:
                    self.note_tight()
                value *= self.take_number()
                if not self.at_column() or row == OBJECTIVE and self.at_section() and not self.ends_term():
                    total.constant, total.has_constant = total.constant + value, True
                    continue
            self.check_finite(value, line)
            total.has_column = True
            if row == OBJECTIVE:
                self.costs.add(0, self.take_column(), value, line)
            else:
                self.terms.add(row, self.take_column(), value, line)
        return 0

    cdef bint ends_term(self) noexcept nogil:
        """Whether this keyword is the column of a line that ends with `5 gen`, and not a section after a constant."""
        cdef const char* after
        return not self.lexer.opens_line and self.lexer.stands_alone() and self.lexer.keyword(&after) != lp.END

    cdef int is_bare_name(self, bint follows_column) except -1 nogil:
        """Whether this number may be a column. The start of a range is not."""
        if not self.lexer.stands_alone():
            return False
        if follows_column:
            return True
        with gil:
            words = self.lexer.rest_of_line().split()
            return len(words) <= 2 or words[0][:1] not in b"<>="

    cdef inline int observe_sign(self) except -1 nogil:
        """Between two terms. In a file that sets its other signs apart, the one in gas-new may be a hyphen."""
        if self.lexer.is_apart():
            self.has_spaced_signs = True
        elif self.lexer.value < 0 and <unsigned char>self.lexer.position[0] > c' ' and self.first_tight is None:
            self.note_tight()
        return 0

    cdef int note_tight(self) except -1 with gil:
        cdef const char* start = self.lexer.text
        while start > self.lexer.line_start and <unsigned char>(start - 1)[0] > c' ':
            start -= 1
        word = start[:self.lexer.position - start] + (self.lexer.rest_of_line().split() or [b""])[0]
        self.first_tight = word.decode(errors="replace"), self.lexer.line
        return 0

    cdef int take_bare_number(self, double sign) except -1 with gil:
        self.bare_numbers.setdefault(self.found(), []).append((sign, self.lexer.line))
        return self.lexer.advance()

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
        if self.lexer.token == lp.NUMBER and not (self.omits_ones and self.lexer.stands_alone()):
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
        if self.lexer.token != lp.NAME and not (self.at_column() and self.opens_with_numeric_name()):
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
            self.lower.add(True, column, -INFINITY, line)
            return self.upper.add(True, column, INFINITY, line)
        relation = self.take_relation(b"<=, >=, = or free")
        return self.add_bound(column, relation, self.take_number(), line)

    cdef int opens_with_numeric_name(self) except -1 with gil:
        """Tell `2030 <= 9`, a bound on the column 2030, from `2 <= x` and `2 <= 2030 <= 9`."""
        first, rest = self.found(), self.lexer.rest_of_line().decode().split()
        if len(rest) != 2:
            return len(rest) == 1
        if not _NUMERAL.fullmatch(rest[1]):
            return False
        if self.column_first or rest[0] != "<=" or not self.is_known(rest[1]):
            return True
        if self.is_known(first):
            cause = f"both {first} and {rest[1]} are columns here, so either may be the bound; use the MPS file"
            raise self.notes.error(cause, self.lexer.line)
        return False

    cdef int is_known(self, str name) except -1:
        return name in self.bare_numbers or self.columns.index(name) != ABSENT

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
