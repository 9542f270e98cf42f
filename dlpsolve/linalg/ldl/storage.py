"""Where the factor is kept: in memory, or in a scratch file that passes through a window for each task."""

import os
import shutil
import tempfile
import weakref
from typing import IO

import numpy as np

from dlpsolve.linalg.ldl.symbolic import Analysis
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.resources import available_bytes, spelled_size

SPARE = 8  # numbers; the solves read a vector past the end of a panel
WINDOW = 1 << 16  # numbers; larger windows fall out of the cache between the read and the solve
SMALL = 1 << 26  # bytes; not worth asking the system about


class Storage:
    """`values` is the whole factor, or the windows one after another as `window_start` says."""

    def __init__(self, analysis: Analysis, options: Options, limits: Limits) -> None:
        entries, limit = int(analysis.panel_start[-1]), options.memory_limit
        self.folder = options.scratch or tempfile.gettempdir()
        self.window_start: np.ndarray | None = None
        self.descriptor = -1
        if limit is not None and 8 * entries > limit:
            self.window_start = _windows(analysis, limit)
            file = self._scratch_file(8 * entries)
            self.descriptor, entries = file.fileno(), int(self.window_start[-1])
            weakref.finalize(self, file.close)
        held = 8 * (entries + (analysis.batches.factor_size if analysis.batches else 0))
        _check_room(analysis, held, self.on_disk)
        limits.factor_bytes[0] = 0 if self.on_disk else held
        self.values = np.zeros(entries + SPARE)

    @property
    def on_disk(self) -> bool:
        return self.descriptor >= 0

    def failure(self, number: int) -> InputError:
        return InputError(f"cannot keep the factor in the scratch folder: {os.strerror(number)}", self.folder)

    def _scratch_file(self, size: int) -> IO[bytes]:
        """It has no name, so it is gone however the process ends. Its space is taken now, to fail early."""
        try:
            file = tempfile.TemporaryFile(dir=self.folder)  # noqa: SIM115
            if hasattr(os, "posix_fallocate"):
                os.posix_fallocate(file.fileno(), 0, size)
        except OSError as error:
            cause = f"cannot keep the factor's {spelled_size(size)} in the scratch folder: {error.strerror}"
            raise InputError(cause, self.folder) from None
        return file


def room_for(options: Options) -> float:
    """The bytes that a factor may take."""
    if options.memory_limit is None:
        return available_bytes()
    try:
        return shutil.disk_usage(options.scratch or tempfile.gettempdir()).free
    except OSError:
        return 0


def _windows(analysis: Analysis, limit: int) -> np.ndarray:
    least = _least_windows(analysis)
    room = limit // 8 - SPARE - int(least.sum())
    if room < 0:
        needed = spelled_size(limit - 8 * room)
        raise InputError(f"the memory limit is too small: the largest blocks of the factor need {needed} at once")
    return np.append(0, np.cumsum(least + min(room // len(least), WINDOW)))


def _least_windows(analysis: Analysis) -> np.ndarray:
    return np.maximum.reduceat(np.diff(analysis.panel_start), analysis.task_start[:-1]) + SPARE


def _check_room(analysis: Analysis, factor: int, on_disk: bool) -> None:
    fronts = 8 * analysis.workspace_size
    if factor + fronts <= SMALL or factor + fronts <= (available := available_bytes()):
        return
    least = fronts + 8 * int(_least_windows(analysis).sum())
    if on_disk or least > available:
        advice = (
            f"--memory-limit cannot help, since {spelled_size(least)} must stay in memory; try fewer threads or --mpi"
        )
    else:
        advice = f"--memory-limit {max(int(available - fronts) >> 10, 1)}K or less would keep the factor on disk"
    needed = spelled_size(factor + fronts)
    raise InputError(f"the factorisation needs {needed} of memory and {spelled_size(available)} is free; {advice}")
