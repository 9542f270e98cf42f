"""The bytes of a path, an open file or standard input, decompressed if their content says so."""

import os
import select
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

STDIN = "-"
CHUNK = 1 << 18
# Past this size a compressed file may expand by the given ratio at most. Models reach about 20 (gzip) and 100.
FREE_EXPANSION = 16 << 20
EXPANSION_RATIOS = {"gzip": 100, "bzip2": 1000, "xz": 1000}

_POLL_SECONDS = 0.05
_UNSUPPORTED = {b"PK\x03\x04": "a zip archive", b"\x28\xb5\x2f\xfd": "Zstandard", b"7z\xbc\xaf": "a 7-Zip archive"}


def read_chunks(path: str | IO[Any], name: str, limits: Limits) -> Iterator[bytes]:
    """The content in pieces of at most CHUNK bytes; all but the last are full. `name` is for messages."""
    try:
        with _opened(path) as file:
            raw = _RawInput(file, limits, isinstance(path, str) and _may_stall(file))
            compression = _compression(raw.peek(), name)
            if compression:
                yield from _expanded(raw, compression, name, limits)
            else:
                yield from iter(raw.read, b"")
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}", name) from None


class _RawInput:
    """Counts what it reads, and keeps an eye on the limits while a pipe is silent."""

    def __init__(self, file: "IO[bytes] | _CallersFile", limits: Limits, may_stall: bool) -> None:
        self._file: Any = file
        self._limits, self._may_stall, self._ahead = limits, may_stall, b""
        self._ended = False
        self.consumed = 0

    def peek(self) -> bytes:
        while len(self._ahead) < 16 and (piece := self._piece(16)):
            self._ahead += piece
        return self._ahead

    def read(self, size: int = CHUNK) -> bytes:
        data, self._ahead = self._ahead[:size], self._ahead[size:]
        while len(data) < size and (piece := self._piece(size - len(data))):
            data += piece
        self.consumed += len(data)
        return data

    def _piece(self, size: int) -> bytes:
        if self._ended:
            return b""
        self._limits.check()
        while self._may_stall and not select.select([self._file], [], [], _POLL_SECONDS)[0]:
            self._limits.check()
        piece = os.read(self._file.fileno(), size) if self._may_stall else self._file.read(size)
        self._ended = not piece
        return piece


class _CallersFile:
    """The bytes of a file that the caller opened, in either mode. Its buffer may hold some, so `read` is the way in."""

    def __init__(self, file: IO[Any]) -> None:
        self._file, self._ahead = file, b""

    def read(self, size: int) -> bytes:
        if not self._ahead:
            try:
                data = self._file.read(size)
                self._ahead = data.encode(errors="surrogateescape") if isinstance(data, str) else bytes(data)
            except UnicodeError as error:
                raise OSError(f"it is not {getattr(error, 'encoding', '')} text; open it in binary mode") from None
            except (ValueError, EOFError, zlib.error) as error:  # closed, not for reading, or a damaged archive
                raise OSError(str(error)) from None
        piece, self._ahead = self._ahead[:size], self._ahead[size:]
        return piece


@contextmanager
def _opened(path: str | IO[Any]) -> Iterator[IO[bytes] | _CallersFile]:
    if not isinstance(path, str):
        yield _CallersFile(path)
        return
    if path == STDIN:
        if sys.stdin is None:
            raise OSError("standard input is closed")
        yield sys.stdin.buffer
        return
    if "\0" in path:
        raise OSError("its name has a null character")
    # Without O_NONBLOCK, opening a FIFO waits for its writer, deaf to the time limit.
    with open(path, "rb", buffering=0, opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK)) as file:
        yield file


def _may_stall(file: Any) -> bool:
    try:
        return not stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    except OSError:  # a stream in memory
        return False


def _compression(head: bytes, name: str) -> str | None:
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    if head.startswith(b"\xfd7zXZ\0"):
        return "xz"
    for magic, kind in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise InputError(f"the file is {kind}; unpack it first, or use gzip, bzip2 or xz", name)
    return None


def _expanded(raw: _RawInput, compression: str, name: str, limits: Limits) -> Iterator[bytes]:
    stream, damage = _decompressor(raw, compression)
    ratio, size = EXPANSION_RATIOS[compression], 0
    try:
        while chunk := stream.read(CHUNK):
            limits.check()
            size += len(chunk)
            if size > max(FREE_EXPANSION, ratio * raw.consumed):
                limit = f"more than {ratio} times its size beyond {FREE_EXPANSION >> 20} MiB"
                raise InputError(f"the {compression} data expands to {limit}; if that is right, unpack it first", name)
            yield chunk
    except EOFError:
        raise InputError(f"the {compression} data is cut off", name) from None
    except (OSError, damage) as error:
        raise InputError(f"the {compression} data is damaged ({error})", name) from None


def _decompressor(raw: Any, compression: str) -> tuple[Any, type[Exception]]:
    """A readable stream, and what it raises for damaged data besides OSError."""
    if compression == "gzip":
        import gzip

        return gzip.GzipFile(fileobj=raw, mode="rb"), zlib.error
    if compression == "bzip2":
        import bz2

        return bz2.BZ2File(raw), OSError
    import lzma

    return lzma.LZMAFile(raw), lzma.LZMAError
