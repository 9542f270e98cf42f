"""No output may replace a file that the command reads, under whatever name or link.

The one exception is a new basis in place of the basis that the solve started from.
"""

import mmap
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress

from dlpsolve.cli.job import Job
from dlpsolve.formats.atomic import STDOUT
from dlpsolve.formats.inputs import input_watcher
from dlpsolve.formats.recognition import format_of
from dlpsolve.formats.streams import STDIN
from dlpsolve.formats.text import TextSource, suffix
from dlpsolve.model.errors import InputError

_REFUSAL = "this is an input file, and will not be overwritten; no output may replace a file that is read"
_DESCRIPTORS = ("/dev/stdin", "/dev/fd/")  # reading one may use it up, even if it leads to a file


class _Guard:
    """Knows the outputs that exist already. Workers share with their parent which of them are inputs."""

    def __init__(self, outputs: Iterable[str]) -> None:
        self.outputs = [(path, identity) for path in outputs if path != STDOUT and (identity := _identity(path))]
        self._is_input = mmap.mmap(-1, len(self.outputs) + 1)

    def __call__(self, path: str, successor: str | None = None) -> None:
        """One output, which is named `successor`, may replace this input."""
        identity = _identity(path)
        same = [number for number, (_, other) in enumerate(self.outputs) if other == identity]
        if allowed := [number for number in same if self.outputs[number][0] == successor]:
            same.remove(allowed[0])
        for number in same:
            self._is_input[number] = 1
        if same:
            raise InputError(_REFUSAL, self.outputs[same[0]][0])

    def is_input(self, path: str) -> bool:
        return any(self._is_input[number] for number, (output, _) in enumerate(self.outputs) if output == path)


def protect_inputs(jobs: Iterable[Job], outputs: Iterable[str], new_basis: str | None = None) -> None:
    """Finds out now which outputs are inputs, since even a run that fails before reading writes a result.

    A model from a pipe can be read only once, so its tables are found when the reader announces them.
    """
    guard = _Guard(outputs)
    input_watcher.set(guard)
    for job in jobs if guard.outputs else ():
        for path in (*job.named_files, *_companions(job)):
            with suppress(InputError):
                guard(path)
        if job.basis_path is not None:
            with suppress(InputError):
                guard(job.basis_path, successor=new_basis)


def is_input(output: str) -> bool:
    guard = input_watcher.get()
    return isinstance(guard, _Guard) and guard.is_input(output)


def check_not_input(output: str, others: Iterable[str] = ()) -> None:
    """`others` are inputs besides those that `protect_inputs` knows."""
    identity = None if output == STDOUT else _identity(output)
    if is_input(output) or (identity and identity in map(_identity, others)):
        raise InputError(_REFUSAL, output)


def _identity(path: str) -> tuple[int, int] | None:
    """Of a regular file; nothing else is ever replaced."""
    with suppress(OSError, ValueError):
        status = os.fstat(0) if path == STDIN else os.stat(path)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _companions(job: Job) -> Iterator[str]:
    """The other files of an SMPS model, and the tables of a staircase model."""
    path = job.path
    if path == STDIN or path.startswith(_DESCRIPTORS) or not (os.path.isfile(path) or os.path.isdir(path)):
        return
    with suppress(InputError):  # reading will report it
        source = TextSource(path)
        chosen = job.reading.get("format") or format_of(source)
        if chosen == "smps":
            yield from _smps_files(path)
        elif chosen == "yaml":
            from dlpsolve.formats.table_paths import table_paths

            yield from table_paths(source.text(), os.path.dirname(path))


def _smps_files(path: str) -> list[str]:
    """Where the three cannot be told, all that could be among them."""
    from dlpsolve.formats.smps.files import SUFFIXES, find_files

    with suppress(InputError):
        return find_files(path)
    folder = path if os.path.isdir(path) else os.path.dirname(path)
    with suppress(OSError):
        names = os.listdir(folder or os.curdir)
        return [os.path.join(folder, name) for name in names if any(suffix(name) in s for s in SUFFIXES.values())]
    return []
