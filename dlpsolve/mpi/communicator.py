"""The team of MPI ranks. This is the only module that speaks MPI."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.team import Team

# MPI waits by spinning, which starves ranks that share a core. So a rank spins briefly and then naps.
SPIN, SHORTEST_NAP, LONGEST_NAP = 3e-4, 2e-5, 0.02


class Ranks(Team):
    def __init__(self) -> None:
        try:
            from mpi4py import MPI
        except (ImportError, RuntimeError):
            advice = "install an MPI library and run: pip install 'mpi4py>=4' (dlpsolve's extra `mpi`)"
            raise InputError(f"--mpi needs mpi4py; {advice}") from None
        self._in_place, self._world = MPI.IN_PLACE, MPI.COMM_WORLD
        self.rank, self.size = self._world.rank, self._world.size
        self.messages = self.bytes = 0  # of the sums that this rank took part in

    def total(self, array: Vector) -> None:
        if len(array):
            self._count(array)
            _wait(self._world.Iallreduce(self._in_place, array))

    def combine(self, sums: Sequence[float], peaks: Sequence[float] = ()) -> tuple[list[float], list[float]]:
        own = np.array([*sums, *peaks], float)
        table = np.empty((self.size, len(own)))
        self._count(own)
        _wait(self._world.Iallgather(own, table))
        return table[:, : len(sums)].sum(axis=0).tolist(), table[:, len(sums) :].max(axis=0).tolist()

    @contextmanager
    def together(self) -> Iterator[None]:
        cause = None
        try:
            yield
        except InputError as error:
            cause = str(error)
        except MemoryError:
            cause = "there is not enough memory for this share of the model"
        if self.combine([cause is not None])[0][0]:
            rank, cause = next((rank, text) for rank, text in enumerate(self._world.allgather(cause)) if text)
            raise SharedError(f"rank {rank}: {cause}")

    def broadcast(self, value: Any = None) -> Any:
        """Rank 0's value."""
        _wait(self._world.Ibarrier())
        return self._world.bcast(value)

    def gather(self, value: Any) -> list[Any]:
        """Every rank's value on rank 0, and nothing on the others."""
        _wait(self._world.Ibarrier())
        return self._world.gather(value) or []

    def send(self, value: Any, rank: int) -> None:
        from mpi4py.util.pkl5 import Intracomm  # not limited to 2 GB a message

        Intracomm(self._world).send(value, rank)

    def receive(self) -> Any:
        from mpi4py.util.pkl5 import Intracomm

        while not self._world.Iprobe(0):
            time.sleep(LONGEST_NAP / 10)
        return Intracomm(self._world).recv(source=0)

    def abort(self, code: int) -> None:
        self._world.Abort(code)

    def _count(self, array: Vector) -> None:
        self.messages += 1
        self.bytes += array.nbytes


class SharedError(InputError):
    """An error that every rank has raised at the same step, so that none is left waiting."""


def _wait(request: Any) -> None:
    began = time.perf_counter()
    while not request.Test():
        if (waited := time.perf_counter() - began) > SPIN:
            time.sleep(min(max(waited / 50, SHORTEST_NAP), LONGEST_NAP))
