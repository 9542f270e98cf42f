"""A place outside a worker process for its verified answer, which then survives a crash or the OOM killer."""

import os
import pickle
from contextlib import suppress
from typing import Any

HEADER = 8  # bytes that hold where the answer ends. They are written last, so a torn answer is none.


class AnswerStore:
    """Made before the fork. Where the system has no files in memory, it keeps nothing."""

    def __init__(self) -> None:
        self._file: int | None = None
        with suppress(OSError, AttributeError):
            self._file = os.memfd_create("answer")

    def save(self, answer: Any) -> None:
        """Only the first counts."""
        if self._file is None or self.is_saved:
            return
        with suppress(OSError, MemoryError), open(self._file, "wb", closefd=False) as stream:
            stream.seek(HEADER)
            pickle.dump(answer, stream, pickle.HIGHEST_PROTOCOL)
            stream.flush()
            os.pwrite(self._file, stream.tell().to_bytes(HEADER), 0)

    @property
    def is_saved(self) -> bool:
        return self._file is not None and any(os.pread(self._file, HEADER, 0))

    def load(self) -> Any:
        assert self._file is not None
        with open(self._file, "rb", closefd=False) as stream:
            stream.seek(HEADER)
            return pickle.load(stream)

    def close(self) -> None:
        if self._file is not None:
            os.close(self._file)
            self._file = None
