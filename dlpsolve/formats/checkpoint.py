"""The checkpoint file.

    dlpsolve checkpoint 1       a line with the format's version
    {"model": ...}              a line of JSON
    value, dual, x, y           little-endian doubles
    unknown, role               little-endian integers of 4 bytes and of 1
    checksum                    the CRC-32 of all before it, in 4 bytes

`x` and `y` are the point on the model as read. They serve a release that cannot use the rest.
"""

import hashlib
import json
import os
import re
import shutil
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np

from dlpsolve.formats.atomic import STDOUT, check_writable
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, origin
from dlpsolve.runtime.checkpoint import Snapshot
from dlpsolve.runtime.hints import Point

VERSION = 1
LONGEST_HEADER = 1 << 16
ROLES = 6  # that this version knows
_TYPES = ("<f8", "<f8", "<f8", "<f8", "<i4", "i1")
_ADVICE = "remove it to start afresh, or name another file"


@dataclass(frozen=True)
class Identity:
    """Of a model. Only its numbers count, not its names or its file."""

    digest: str
    name: str
    rows: int
    columns: int

    @classmethod
    def of(cls, model: Model) -> "Identity":
        digest = hashlib.sha256(f"{model.sense} {model.shape[0]} {model.shape[1]}".encode())
        matrices = (model.A,) if model.Q is None else (model.A, model.Q)
        for indices in (part for matrix in matrices for part in (matrix.indptr, matrix.indices)):
            digest.update(np.ascontiguousarray(indices, "<i4").data)
        vectors = model.c, model.lower, model.upper, model.row_lower, model.row_upper, np.array([model.offset])
        for numbers in (*vectors, *(matrix.data for matrix in matrices)):
            digest.update(np.ascontiguousarray(numbers + 0.0, "<f8").data)  # adding zero turns -0.0 into 0.0
        return cls(digest.hexdigest(), (origin(model).path or model.name)[-1000:], *map(int, model.shape))

    def __str__(self) -> str:
        return f"{self.name or 'unnamed'}, with {self.rows:,} rows and {self.columns:,} columns"


@dataclass(frozen=True, eq=False)
class Saved:
    """The snapshot's unknowns are numbered as in the model as read."""

    model: Identity
    iterations: int  # of all the runs so far
    presolved: bool
    snapshot: Snapshot
    point: Point


def read_checkpoint(path: str, model: Identity) -> Saved | None:
    """None if there is no such file yet. Refuses a place where none could be written."""
    if path == STDOUT or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError("a checkpoint must be a regular file", path)
    check_writable(path)
    try:
        with open(path, "rb") as file:
            saved = _parsed(file)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot read the checkpoint: {error.strerror}", path) from None
    except InputError as error:
        raise InputError(error.cause, path) from None
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        raise InputError(f"this checkpoint is damaged; {_ADVICE}", path) from None
    if saved.model.digest != model.digest:
        is_alike = (saved.model.rows, saved.model.columns) == (model.rows, model.columns)
        other = f"{saved.model}{' as here, but other data' if is_alike else ''}"
        raise InputError(f"this is the checkpoint of another model ({other}); {_ADVICE}", path)
    return saved


def write_checkpoint(path: str, saved: Saved) -> None:
    """Whole or not at all. Raises OSError."""
    snapshot = saved.snapshot
    header = {"model": vars(saved.model), "iterations": saved.iterations, "presolved": saved.presolved}
    header |= {"entries": len(snapshot.role), "state": {key: float(value) for key, value in snapshot.state.items()}}
    arrays = snapshot.value, snapshot.dual, *saved.point, snapshot.unknown, snapshot.role
    pieces: list[Any] = [f"dlpsolve checkpoint {VERSION}\n{json.dumps(header)}\n".encode()]
    pieces += [np.ascontiguousarray(array, kind) for array, kind in zip(arrays, _TYPES, strict=True)]
    _replace(os.path.realpath(path), [*pieces, _checksum(pieces)])


def _replace(target: str, pieces: Iterable[Any]) -> None:
    """A kill while it writes is routine here, so the unfinished file has one name, which the next run clears."""
    folder, name = os.path.split(target)
    unfinished = os.path.join(folder, f".dlpsolve-{zlib.crc32(os.fsencode(name)):08x}.tmp")
    try:
        with suppress(FileNotFoundError):
            os.unlink(unfinished)
        with open(unfinished, "xb") as file:
            with suppress(OSError):
                shutil.copymode(target, unfinished)
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        os.replace(unfinished, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(unfinished)
        raise


def _checksum(pieces: Iterable[Any]) -> bytes:
    total = 0
    for piece in pieces:
        total = zlib.crc32(piece, total)
    return total.to_bytes(4, "little")


def _parsed(file: BinaryIO) -> Saved:
    first, second = file.readline(LONGEST_HEADER), file.readline(LONGEST_HEADER)
    if not (version := re.fullmatch(rb"dlpsolve checkpoint (\d{1,9})\n", first)):
        raise InputError(f"this is not a checkpoint, or a damaged one, and will not be overwritten; {_ADVICE}")
    if int(version[1]) != VERSION:
        raise InputError(f"this checkpoint has version {int(version[1])}, and this dlpsolve reads version {VERSION}")
    header = json.loads(second)
    model, entries = Identity(**header["model"]), header["entries"]
    counts = list(zip(_TYPES, (entries, entries, model.columns, model.rows, entries, entries), strict=True))
    size = file.tell() + sum(np.dtype(kind).itemsize * int(count) for kind, count in counts) + 4
    if min(count for _, count in counts) < 0 or size != os.fstat(file.fileno()).st_size:
        raise ValueError
    arrays = [np.frombuffer(file.read(np.dtype(kind).itemsize * count), kind) for kind, count in counts]
    value, dual, x, y, unknown, role = arrays
    is_in_range = ((unknown >= 0) & (unknown < model.rows + model.columns) & (role >= 0) & (role < ROLES)).all()
    if file.read() != _checksum([first, second, *arrays]) or not is_in_range:
        raise ValueError
    snapshot = Snapshot(unknown, role, value, dual, {key: float(number) for key, number in header["state"].items()})
    return Saved(model, int(header["iterations"]), bool(header["presolved"]), snapshot, Point(x, y))
