"""The one source of text for every reader: any compression, encoding and line end in, clean UTF-8 lines out."""

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import IO, Any

from dlpsolve.formats.streams import STDIN, read_chunks
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

MAX_LINE = 64 << 20
MAX_TEXT = 256 << 20
# What text copied from a web page or a word processor has in place of a space.
PASTED_SPACES = dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}", " ")

_TAR_MAGIC_OFFSET = 257
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
# Windows leaves five bytes undefined; they keep their Latin-1 meaning.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


class TextSource:
    """A path, an open file, or standard input for "-", that is read once: by `blocks`, `lines` or `text`.

    Nothing is opened until then, or until `peek` is asked for. Every fault is an InputError.
    """

    def __init__(
        self, path: str | os.PathLike[str] | IO[Any], limits: Limits | None = None, *, max_line: int = MAX_LINE
    ) -> None:
        file = os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else path
        self.is_open_file = not isinstance(file, str)
        self.path = file if isinstance(file, str) else _path_of(file)
        self.name = "standard input" if self.path == STDIN else self.path or "the input"
        self.limits = limits or Limits()
        chunks = _unix_line_ends(_utf16_decoded(read_chunks(file, self.name, self.limits), self.name))
        self._blocks = _clean_blocks(chunks, self.name, max_line)

    def peek(self, size: int) -> bytes:
        """The first lines, at least `size` bytes of them if there are so many. They remain to be read."""
        ahead = bytearray()
        while len(ahead) < size and (block := next(self._blocks, b"")):
            ahead += block
        head = bytes(ahead)
        self._blocks = chain([head] if head else [], self._blocks)
        return head

    def blocks(self, lookalikes: Mapping[str, str] | None = None) -> Iterator[bytes]:
        """Runs of whole lines in valid UTF-8 without a null byte. Every line, the last too, ends with a line feed.

        `lookalikes` maps characters beyond ASCII to what they stand for in the reader's format.
        """
        for block in self._blocks:
            if lookalikes and not block.isascii():
                for character, plain in lookalikes.items():
                    block = block.replace(character.encode(), plain.encode())
            yield block

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line's number, from 1, and its text without the line end."""
        return enumerate(chain.from_iterable(block.decode().split("\n")[:-1] for block in self._blocks), 1)

    def text(self, max_size: int = MAX_TEXT) -> str:
        whole = bytearray()
        for block in self._blocks:
            if len(whole) + len(block) > max_size:
                raise self.error(f"the text is longer than the limit of {max_size >> 20} MiB")
            whole += block
        return whole.decode()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)


def suffix(path: str | os.PathLike[str]) -> str:
    """The extension in lower case, under any of a compression: ".mps" for "plan.MPS.gz"."""
    stem, last = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if last in _COMPRESSED_SUFFIXES else last


def quoted(text: str, longest: int = 60) -> str:
    """Text from a file, made short and harmless for a message."""
    return repr(text) if len(text) <= longest else repr(text[:longest]) + "..."


def _path_of(file: IO[Any]) -> str:
    """Its extension tells the format, and its folder is where a model's other files are. Empty if it has none."""
    if not hasattr(file, "read"):
        raise InputError(f"expected a path or an open file, not {type(file).__name__}")
    name = getattr(file, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else ""


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows by the null half of its first characters.
    even, odd = head[0:8:2], head[1:8:2]
    if odd and all(even) and not any(odd):
        return "utf-16-le"
    return "utf-16-be" if odd and all(odd) and not any(even) else None


def _utf16_decoded(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8; text in bytes only loses its byte-order mark."""
    first = next(chunks, b"")
    encoding = _wide_encoding(first)
    if encoding is None:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks
        return
    try:
        yield from map(str.encode, codecs.iterdecode(chain([first], chunks), encoding))
    except UnicodeError:
        raise InputError(f"the text begins as {encoding[:6].upper()} but is damaged or cut off", name) from None


def _unix_line_ends(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest


def _clean_blocks(chunks: Iterator[bytes], name: str, max_line: int) -> Iterator[bytes]:
    unfinished, line = bytearray(), 1
    for chunk in chunks:
        if (null := chunk.find(0)) >= 0:
            if chunk.startswith(b"ustar", _TAR_MAGIC_OFFSET):
                raise InputError("the file is a tar archive; unpack it first", name)
            raise InputError("a null byte: this is not a text file", name, line + chunk.count(b"\n", 0, null))
        end = chunk.rfind(b"\n") + 1
        if len(unfinished) + (chunk.find(b"\n") if end else len(chunk)) > max_line:
            raise InputError(f"the line is longer than the limit of {max_line >> 20} MiB", name, line)
        if end:
            block, unfinished = b"".join((unfinished, memoryview(chunk)[:end])), bytearray()
            line += _line_feeds(chunk)
            yield _as_utf8(block)
        unfinished += chunk[end:]
    if last := unfinished.removesuffix(b"\x1a"):  # the end-of-file mark of DOS
        yield _as_utf8(bytes(last) + b"\n")


def _line_feeds(chunk: bytes) -> int:
    import numpy as np  # ten times as fast as bytes.count

    return int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))


def _as_utf8(block: bytes) -> bytes:
    """A byte that is no part of a UTF-8 character is Windows-1252, so a name reads the same wherever it stands."""
    if block.isascii():
        return block
    text = block.decode(errors="surrogateescape")
    return _STRAY_BYTES.sub(lambda run: run[0].translate(_WINDOWS_1252), text).encode()
