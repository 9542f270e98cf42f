"""Loads BLAS safely, and keeps it from starting threads of its own under ours."""

import os
import sys
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib import import_module
from typing import Any

from dlpsolve.runtime.resources import free_addresses, has_address_limit

# OpenBLAS maps a work buffer when it is loaded and another when it is first used. If that fails it exits or, in some
# versions, tries again for ever. numpy and scipy each bring their own copy.
BUFFER = 34 << 20
LIBRARY = 48 << 20  # its code, with the Fortran runtime and the modules that are imported along with it
BUFFERED_SIZE = 128  # a product of smaller matrices may do without the buffer
THREAD_COUNTS = "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"
_started_alone = False


def start_single_threaded() -> None:
    """For a process of our own. The libraries' threads would only take memory, and need not be looked for then."""
    global _started_alone
    os.environ.update(dict.fromkeys(THREAD_COUNTS, "1"))
    _started_alone = "numpy" not in sys.modules


def load_numpy() -> None:
    _load("numpy")


def load_blas() -> None:
    """Under `ulimit -v`, raises MemoryError at once unless both copies and their buffers fit.

    Few solves need scipy's copy, but one that loaded it half-way could hang.
    """
    _load("numpy")
    if has_address_limit():
        _load("scipy.linalg.cython_blas", buffers=2)  # more will be needed at once, and an import on the edge may hang
        _take_buffers()


def single_threaded_blas() -> AbstractContextManager[Any]:
    load_blas()
    return nullcontext() if _started_alone else _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@cache
def _take_buffers() -> None:
    """Now, while there is room, and not in the middle of a solve."""
    import numpy as np
    from scipy.linalg.blas import dgemm

    _require(2 * BUFFER)
    square = np.ones((BUFFERED_SIZE, BUFFERED_SIZE))
    dgemm(1.0, square @ square, square)


def _load(module: str, buffers: int = 1) -> None:
    if module not in sys.modules:
        _require(LIBRARY + buffers * BUFFER)
        import_module(module)


def _require(size: int) -> None:
    if free_addresses() < size:
        raise MemoryError("the address-space limit leaves no room for the linear algebra libraries")
