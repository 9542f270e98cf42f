"""The tokens of the LP format, one at a time, from blocks of whole lines. It looks ahead within a line only."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport strchr, strncmp

from dlpsolve.formats.scanning._numbers cimport is_blank, is_digit, is_infinity, is_word, scan_number

cdef struct Phrase:
    const char* first
    const char* second
    Keyword keyword

# Longer phrases come before their first words.
_SPELLINGS = [
    (MINIMIZE, b"minimize,minimise,minimum,min"),
    (MAXIMIZE, b"maximize,maximise,maximum,max"),
    (SUBJECT_TO, b"subject to,such that,st,s.t.,st."),
    (BOUNDS, b"bounds,bound"),
    (GENERAL_CONSTRAINTS, b"general constraints,general constraint,gencons"),
    (GENERAL, b"generals,general,gen,integers,integer"),
    (BINARY, b"binaries,binary,bin"),
    (SEMI_CONTINUOUS, b"semi-continuous,semis,semi"),
    (SOS, b"sos"),
    (LAZY_CONSTRAINTS, b"lazy constraints"),
    (USER_CUTS, b"user cuts"),
    (PIECEWISE, b"pwlobj,pwl"),
    (END, b"end"),
]
_PHRASES = [(phrase.partition(b" "), keyword) for keyword, phrases in _SPELLINGS for phrase in phrases.split(b",")]

cdef Phrase PHRASES[48]
cdef int PHRASE_COUNT = len(_PHRASES)
cdef bint ENDS_NAME[256]
cdef bint ENDS_LABEL[256]
cdef bint ENDS_WORD[256]
cdef bint ENDS_WHOLE_NAME[256]
cdef const char* CONSTANT_COMMENT = b"\\* constant term ="
cdef size_t CONSTANT_COMMENT_SIZE = len(CONSTANT_COMMENT)


cdef int tabulate() except -1:
    cdef int k
    for k, ((first, _, second), keyword) in enumerate(_PHRASES):
        PHRASES[k] = Phrase(first, second, keyword)
    for k in range(256):
        ENDS_WORD[k] = k in b" \t\f\v\n\\"
        ENDS_LABEL[k] = ENDS_WORD[k] or k in b":<>="
        ENDS_NAME[k] = ENDS_LABEL[k] or k in b"+-*^]"
        ENDS_WHOLE_NAME[k] = ENDS_WORD[k] or k in b"^]"
    return 0


tabulate()


@cython.final
cdef class Lexer:
    def __cinit__(self, blocks, bint whole_words):
        self.blocks, self.whole_words, self.line, self.token = iter(blocks), whole_words, 1, SYMBOL

    cdef int advance(self) except -1 nogil:
        cdef Py_ssize_t line = self.line
        if not self.skip_space():
            self.token, self.text, self.size, self.opens_line, self.line = END_OF_FILE, b"\n", 0, True, line
            self.position = self.end = self.text
            return 0
        self.text, self.opens_line = self.position, self.line > line
        self.classify()
        self.position = self.text + self.size
        return 0

    cdef int skip_space(self) except -1 nogil:
        """Pass blanks, line ends and comments. False at the end of the file."""
        cdef const char* p
        while self.position < self.end or self.next_block():
            p = after_blanks(self.position)
            if p[0] == c'\\':
                if strncmp(p, CONSTANT_COMMENT, CONSTANT_COMMENT_SIZE) == 0:
                    self.note_constant(p + CONSTANT_COMMENT_SIZE)
                while p[0] != c'\n':
                    p += 1
            if p[0] != c'\n':
                self.position = p
                return True
            self.position = self.line_start = p + 1
            self.line += 1
        return False

    cdef int next_block(self) except -1 with gil:
        self.block = next(self.blocks, b"")
        if self.block and not self.block.endswith(b"\n"):
            raise ValueError("a block must hold whole lines")
        self.position = self.line_start = self.block
        self.end = self.position + len(self.block)
        return self.position < self.end

    cdef int note_constant(self, const char* start) except -1 with gil:
        self.stated_constant = start[:strchr(start, c'\n') - start].decode().rstrip("*\\ \t").strip(), self.line
        return 0

    cdef int classify(self) except -1 nogil:
        cdef const char* p = self.text
        cdef const char* end = p + 1
        if p[0] == c'-' and p[1] == c'>':
            self.token, end = ARROW, p + 2
        elif p[0] == c'+' or p[0] == c'-':
            self.token, self.value = SIGN, 1 if p[0] == c'+' else -1
        elif p[0] in b"<>=":
            end += p[1] == c'=' or p[0] == c'=' and p[1] in b"<>"
            self.token = LESS if c'<' in (p[0], (end - 1)[0]) else GREATER if c'>' in (p[0], (end - 1)[0]) else EQUAL
        elif p[0] in b":*^[]/":
            self.token = SYMBOL
        elif is_digit(p[0]) or p[0] == c'.' and is_digit(p[1]):
            self.token, end = NUMBER, scan_number(p, False, &self.value)
            if end[0] == c',' or end[0] == c'.':
                self.token, end = BAD_NUMBER, word_end(end, ENDS_NAME)
        else:
            self.token, end = NAME, word_end(p, ENDS_NAME)
            if p[0] | 32 == c'i' and is_infinity(p, end - p):
                self.token, self.value = NUMBER, INFINITY
            elif end - p == 3 and is_word(p, 3, b"nan"):
                self.token = BAD_NUMBER
        self.is_joined = False
        if self.whole_words and self.token in (NAME, NUMBER, BAD_NUMBER) and not ENDS_WHOLE_NAME[<unsigned char>end[0]]:
            self.token, self.is_joined, end = NAME, True, word_end(p, ENDS_WHOLE_NAME)
        self.size = end - p
        return 0

    cdef bint is_symbol(self, char symbol) noexcept nogil:
        return self.token == SYMBOL and self.text[0] == symbol

    cdef bint widen_to_label(self) noexcept nogil:
        """If a colon follows the word that begins here, make the word the token and pass the colon."""
        cdef const char* end = word_end(self.text, ENDS_LABEL)
        cdef const char* last
        if self.whole_words:
            last = word_end(self.text, ENDS_WORD) - 1
            if last > end and last[0] == c':':
                end = last
        cdef const char* colon = after_blanks(end)
        if colon[0] != c':' or end == self.text:
            return False
        self.token, self.size, self.position = NAME, end - self.text, colon + 1
        return True

    cdef Keyword keyword(self, const char** after) noexcept nogil:
        """The keyword that begins here, if any, and where it ends."""
        if self.token != NAME:
            return NO_KEYWORD
        cdef const char* first_end = word_end(self.text, ENDS_LABEL)
        cdef const char* second = after_blanks(first_end)
        cdef int k
        for k in range(PHRASE_COUNT):
            if self.text[0] | 32 == PHRASES[k].first[0] and is_word(self.text, first_end - self.text, PHRASES[k].first):
                after[0] = word_end(second, ENDS_LABEL) if PHRASES[k].second[0] else first_end
                if not PHRASES[k].second[0] or is_word(second, after[0] - second, PHRASES[k].second):
                    return PHRASES[k].keyword
        return NO_KEYWORD

    cdef bint is_operand(self) noexcept nogil:
        """Whether an operator or `free` follows this word on its line, as after a column named `gen` or `end`."""
        cdef const char* p = after_blanks(word_end(self.text, ENDS_LABEL))
        return p[0] in b"<>=+-*^" or is_word(p, word_end(p, ENDS_NAME) - p, b"free")

    cdef bint relation_follows(self) noexcept nogil:
        """Whether the rest of the line has a relation before any colon."""
        cdef const char* p = after_blanks(self.position)
        while p[0] not in b"<>=:\\\n":
            p = after_blanks(word_end(p, ENDS_LABEL))
        return p[0] in b"<>="

    cdef bint stands_alone(self) noexcept nogil:
        """Whether no name follows this token on its line."""
        return after_blanks(self.position)[0] in b"+-<>=*^]\\\n"

    cdef bint is_apart(self) noexcept nogil:
        """Whether a blank or the start of the line comes before this token."""
        return self.opens_line or self.text == self.line_start or is_blank((self.text - 1)[0])

    cdef bytes rest_of_line(self):
        return self.position[:strchr(self.position, c'\n') - self.position].partition(b"\\")[0]


cdef inline const char* after_blanks(const char* p) noexcept nogil:
    while is_blank(p[0]):
        p += 1
    return p


cdef inline const char* word_end(const char* start, const bint* ends) noexcept nogil:
    """Brackets that close within the word shield what is between them: p(gas-1,12:00) and x[a,b] are names."""
    cdef const char* p = start
    cdef const char* unshielded = NULL
    cdef Py_ssize_t depth = 0
    while not (ENDS_WORD[<unsigned char>p[0]] if depth else ends[<unsigned char>p[0]]):
        if p[0] == c'(' or p[0] == c'[':
            depth += 1
        elif depth and (p[0] == c')' or p[0] == c']'):
            depth -= 1
            if depth == 0:
                unshielded = NULL
        elif depth and unshielded == NULL and ends[<unsigned char>p[0]]:
            unshielded = p
        p += 1
        if depth and p - start > 1024:  # keeps the work linear on a line of unclosed brackets
            break
    return p if unshielded == NULL else unshielded
