"""The team of MPI ranks. This is the only module that speaks MPI."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.team import Team

# MPI waits by spinning, which starves ranks that share a core. So a rank spins briefly and then naps.
SPIN, SHORTEST_NAP, LONGEST_NAP, NAP_SHARE = 3e-4, 2e-5, 5e-3, 0.02
OBJECTS, NUMBERS = 0, 1  # tags


@dataclass
class Traffic:
    """Of one rank, for benchmarks/ranks.py."""

    messages: int = 0  # of numbers, that it has sent
    bytes: int = 0
    waiting: float = 0.0  # CPU seconds


class Ranks(Team):
    """All the ranks, unless an MPI communicator is given. Objects of any size may be sent, also above 2 GB."""

    def __init__(self, communicator: Any = None) -> None:
        try:
            from mpi4py import MPI
            from mpi4py.util import pkl5
        except (ImportError, RuntimeError):
            advice = "install an MPI library and run: pip install 'mpi4py>=4' (dlpsolve's extra `mpi`)"
            raise InputError(f"--mpi needs mpi4py; {advice}") from None
        self._world = MPI.COMM_WORLD if communicator is None else communicator
        self._objects = pkl5.Intracomm(self._world)
        self.rank, self.size = self._world.rank, self._world.size
        self.traffic = Traffic()

    def first(self, count: int) -> "Ranks":
        """The team of the first ranks. Only they call this."""
        team = Ranks(self._world.Create_group(self._world.group.Incl(range(count))))
        team.traffic = self.traffic
        return team

    def combine(self, sums: Sequence[float], peaks: Sequence[float] = ()) -> tuple[list[float], list[float]]:
        own = np.array([*sums, *peaks], float)
        table = np.empty((self.size, len(own)))
        self._count(own)
        self._wait(self._world.Iallgather(own, table).Test)
        return table[:, : len(sums)].sum(axis=0).tolist(), table[:, len(sums) :].max(axis=0).tolist()

    @contextmanager
    def together(self) -> Iterator[None]:
        cause = None
        try:
            yield
        except InputError as error:
            cause = str(error)
        except MemoryError:
            cause = "there is not enough memory for this share of the model; more ranks would make it smaller"
        if self.combine([cause is not None])[0][0]:
            rank, cause = next((rank, text) for rank, text in enumerate(self._objects.allgather(cause)) if text)
            raise SharedError(f"rank {rank}: {cause}")

    def post(self, numbers: Vector, rank: int) -> None:
        self._count(numbers)
        self._wait(self._world.Isend(numbers, rank, NUMBERS).Test)

    def take(self, count: int, rank: int) -> Vector:
        """What that rank posts."""
        numbers = np.empty(count)
        self._wait(self._world.Irecv(numbers, rank, NUMBERS).Test)
        return numbers

    def send(self, value: Any, rank: int) -> None:
        request = self._objects.isend(value, rank, OBJECTS)
        self._wait(lambda: request.test()[0])

    def receive(self, rank: int = 0) -> Any:
        self._wait(lambda: self._world.Iprobe(rank, OBJECTS))
        return self._objects.recv(source=rank, tag=OBJECTS)

    def broadcast(self, value: Any = None) -> Any:
        """Rank 0's value."""
        self._wait(self._world.Ibarrier().Test)
        return self._objects.bcast(value)

    def scatter(self, values: Iterable[Any]) -> Any:
        """This rank's among the values of rank 0, which makes and sends them one at a time."""
        if self.rank:
            return self.receive()
        own = next(values := iter(values))
        for rank in range(1, self.size):
            self.send(next(values), rank)
        return own

    def gather(self, value: Any) -> list[Any]:
        """Every rank's value on rank 0, and nothing on the others."""
        if not self.rank:
            return [value, *map(self.receive, range(1, self.size))]
        self.send(value, 0)
        return []

    def abort(self, code: int) -> None:
        self._world.Abort(code)

    def _count(self, numbers: Vector) -> None:
        self.traffic.messages += 1
        self.traffic.bytes += numbers.nbytes

    def _wait(self, is_done: Callable[[], bool]) -> None:
        began, used = time.perf_counter(), time.thread_time()
        while not is_done():
            if (waited := time.perf_counter() - began) > SPIN:
                time.sleep(min(max(NAP_SHARE * waited, SHORTEST_NAP), LONGEST_NAP))
        self.traffic.waiting += time.thread_time() - used


class SharedError(InputError):
    """An error that every rank has raised at the same step, so that none is left waiting."""
