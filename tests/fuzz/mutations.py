"""Seeded damage to a file, of the kinds that editors, broken pipes and other programs do."""

import bz2
import gzip
import lzma
import re

NUMBERS = (
    b"0 -0 1 -1 2 0.5 1e20 -1e30 1e308 -1e308 1e999 5e-324 nan inf -.inf 1,5 1D2 1e 2147483648 99999999999".split()
)
NUMBERS += [b"9" * 5000, b"0." + b"3" * 400, "٣".encode(), "²".encode()]
SYMBOLS = [bytes([symbol]) for symbol in b"\0\t\n\r\x0b\x1a\x1b\x85\xff \"#$&'()*+,-./:;<=>[\\]^{|}~"]
SYMBOLS += b'null true [] {} "" &a *a <<: !!set --- -> <= \\ud800 \xe2\x80\xa8 \xc2\xa0 \xef\xbb\xbf'.split()
WORDS = b"""NAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME QMATRIX QSECTION SOS 'MARKER' 'INTORG' N E FR BV
*RANGE: *SENSE: st end free bin semi INDEP BLOCKS SCENARIOS BL SC ADD EXPLICIT cyclic history quadratic XU""".split()

_WORD = re.compile(rb"[\w.]+")
_NUMBER = re.compile(rb"(?<![\w.])-?\d[\d.]*(?:e-?\d+)?")


def mutated(content, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 3, 8])):
        content = rng.choice(_CHANGES)(content, rng)
    if rng.random() < 0.06:
        content = rng.choice(_WRAPPINGS)(content)
        if rng.random() < 0.7:
            content = rng.choice([_cut, _change_byte])(content, rng)
    return content


def _cut(content, rng):
    return content[: rng.randint(0, len(content))]


def _splice(content, rng, length, new):
    start = rng.randint(0, len(content))
    return content[:start] + new + content[start + length :]


def _change_byte(content, rng):
    return _splice(content, rng, 1, rng.randbytes(1))


def _delete_some(content, rng):
    return _splice(content, rng, rng.choice([1, 2, 5, 30]), b"")


def _insert_symbol(content, rng):
    return _splice(content, rng, 0, rng.choice(SYMBOLS) * rng.choice([1, 1, 1, 2, 9, 3000]))


def _replace(pattern, content, rng, new):
    places = [match.span() for match in pattern.finditer(content)]
    start, end = rng.choice(places or [(0, 0)])
    return content[:start] + new + content[end:]


def _change_number(content, rng):
    return _replace(_NUMBER, content, rng, rng.choice(NUMBERS))


def _change_word(content, rng):
    return _replace(_WORD, content, rng, rng.choice(rng.choice([WORDS, SYMBOLS, NUMBERS, [b""]])))


def _borrow_word(content, rng):
    return _replace(_WORD, content, rng, rng.choice(_WORD.findall(content) or [b""]))


def _rearrange_lines(content, rng):
    lines = content.split(b"\n")
    line = lines.pop(rng.randrange(len(lines)))
    for _ in range(rng.randrange(3)):
        lines.insert(rng.randint(0, len(lines)), line)
    return b"\n".join(lines)


_CHANGES = [_cut, _change_byte, _delete_some, _insert_symbol, _change_word]
_CHANGES += 2 * [_change_number, _borrow_word, _rearrange_lines]
_WRAPPINGS = [
    lambda content: gzip.compress(content, mtime=0),
    lambda content: bz2.compress(content, 1),
    lambda content: lzma.compress(content, preset=0),
    lambda content: content.decode("latin-1").encode("utf-16"),
]
