"""Files are written whole or not at all."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, BinaryIO, TextIO

from dlpsolve.model.errors import InputError

STDOUT = "-"
_STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd")


@contextmanager
def atomic_binary(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` if the block ends without an exception.

    A replaced file keeps its mode, and a symbolic link keeps pointing at it. Standard output ("-"), devices and
    pipes cannot be replaced and are written directly. A closed pipe raises BrokenPipeError, any other fault of the
    system InputError.
    """
    path = path_to_write(path)
    with _reported(path), _direct(path) if _is_stream(path) else _replacing(path) as file:
        yield file


@contextmanager
def atomic_text(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """`atomic_compressed` for UTF-8 text, with line ends as written."""
    with atomic_compressed(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", errors="backslashreplace", newline="")
        try:
            yield text
        finally:
            text.detach()


@contextmanager
def atomic_compressed(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """`atomic_binary`, compressed if the name ends with .gz, .bz2 or .xz."""
    path = path_to_write(path)
    with atomic_binary(path) as file, _compressing(file, os.path.splitext(path)[1].lower()) as stream:
        yield stream


def path_to_write(path: object) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"expected a path to write to, not {type(path).__name__}")
    return os.fsdecode(path)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise the InputError now that writing `path` would raise later. Nothing is left behind."""
    path = os.fspath(path)
    with _reported(path):
        if (descriptor := _descriptor(path)) is not None:
            os.fstat(descriptor)
        elif not _is_stream(path):
            file, temporary = _create_beside(os.path.realpath(path), path)
            file.close()
            os.unlink(temporary)
        elif path != STDOUT and not os.access(path, os.W_OK):
            raise _system_error(errno.EACCES)


@contextmanager
def _reported(path: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if path == STDOUT else path
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


def _descriptor(path: str) -> int | None:
    """The open descriptor that a name stands for. It may lead to a log file, which must not be replaced."""
    folder, last = os.path.split(path)
    return int(last) if folder in _DESCRIPTOR_FOLDERS and last.isdecimal() else _STANDARD_STREAMS.get(path)


def _is_stream(path: str) -> bool:
    if path == STDOUT or _descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def _direct(path: str) -> Iterator[BinaryIO]:
    if path == STDOUT:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    descriptor = _descriptor(path)
    with open(path if descriptor is None else os.dup(descriptor), "wb") as file:
        yield file


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    file, temporary = _create_beside(target, path)
    try:
        with file:
            _inherit_permissions(file.fileno(), target)
            yield file
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk no earlier
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def _create_beside(target: str, path: str) -> tuple[BinaryIO, str]:
    if os.path.isdir(target) or path.endswith(os.sep):
        raise _system_error(errno.EISDIR)
    with suppress(FileNotFoundError):
        os.stat(target)  # fails for a name that is too long and for a loop of links
        if not os.access(target, os.W_OK):
            raise _system_error(errno.EACCES)
    temporary = os.path.join(os.path.dirname(target), f".dlpsolve-{os.urandom(6).hex()}.tmp")
    return open(temporary, "xb"), temporary


def _inherit_permissions(descriptor: int, target: str) -> None:
    with suppress(OSError):
        old = os.stat(target)
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
        os.fchown(descriptor, old.st_uid, old.st_gid)


def _system_error(code: int) -> OSError:
    return OSError(code, os.strerror(code))


def _compressing(file: BinaryIO, extension: str) -> Any:
    if extension not in (".gz", ".bz2", ".xz"):
        return nullcontext(file)
    import bz2
    import gzip
    import lzma

    if extension == ".gz":
        return gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0)
    return bz2.BZ2File(file, "wb") if extension == ".bz2" else lzma.LZMAFile(file, "wb", preset=2)
