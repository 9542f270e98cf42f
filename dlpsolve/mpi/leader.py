"""One model on many MPI ranks. Rank 0 leads: it hands out the shares, and checks the answer on the whole model."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.strategy import run_methods
from dlpsolve.linalg.ldl.pattern import tied_columns
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, as_minimization, origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.mpi.communicator import Ranks, SharedError
from dlpsolve.mpi.member import Member
from dlpsolve.mpi.shares import Share, narrowed, shares_of, sliced
from dlpsolve.presolve.scaling import scale
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Kind, Structure


@dataclass(frozen=True, eq=False)
class Assignment:
    share: Share
    part: Model | None  # None when the rank reads its own
    quadratic: bool
    options: Options


class Leader:
    """`dispatch` takes the place of the driver's. While `engaged`, the other ranks expect this one's next call."""

    def __init__(self, ranks: Ranks, ranks_can_read: bool) -> None:
        self.ranks, self.ranks_can_read, self.engaged = ranks, ranks_can_read, False

    def dispatch(self, job: Job) -> Outcome:
        _check_fit(job)
        factors = scale(job.minimization, job.structure).factors
        view = View(job, job.minimization, job.structure, cost_scale=factors.cost)
        declared = origin(job.model).partition
        reading = self.ranks_can_read and declared is not None
        structure = narrowed(job.model, job.structure) if declared is None else Structure(job.structure.kind, declared)
        shares = shares_of(view.model, structure, factors, self.ranks.size)
        own, quadratic = next(shares), job.model.Q is not None
        options = replace(job.options, threads=job.options.threads or 1)
        job.limits.check()
        self.engaged = True
        for rank, share in enumerate(shares, 1):
            self.ranks.send(Assignment(share, None if reading else sliced(view.model, share), quadratic, options), rank)
        job.listener(
            Note(f"{self.ranks.size} ranks share {len(own.shared_rows):,} rows, {len(own.shared_columns):,} columns")
        )
        member = Member(self.ranks, job.limits, view.monitor(), view.model.shape)
        try:
            outcome = view.run(
                "interior", lambda *_: member.solve(own, lambda: sliced(view.model, own), quadratic, options)
            )
        except SharedError:
            self.engaged = False
            raise
        self.engaged = False
        return self._settled(job, view.verified(outcome))

    def dismiss(self, exit_code: int) -> None:
        for rank in range(1, self.ranks.size):
            self.ranks.send(exit_code, rank)

    def _settled(self, job: Job, outcome: Outcome) -> Outcome:
        if outcome.status != Status.FAILED:
            return outcome
        job.listener(Note("the ranks found no optimum; rank 0 goes on alone"))
        job.options = replace(job.options, method="interior")
        return run_methods(job)


def serve(ranks: Ranks, read_share: Callable[[], Model], limits: Limits) -> int:
    """The life of a rank other than 0. Returns the exit code that rank 0 decides on."""

    def build() -> Model:
        return as_minimization(read_share()) if assignment.part is None else assignment.part

    while isinstance(assignment := ranks.receive(), Assignment):
        try:
            with single_threaded_blas():
                Member(ranks, limits).solve(assignment.share, build, assignment.quadratic, assignment.options)
        except SharedError:
            continue
    return int(assignment)


def _check_fit(job: Job) -> None:
    options = job.options
    if options.method not in ("auto", "interior"):
        raise InputError(f"--mpi runs the interior method, not {options.method}")
    if options.wants_basis or options.basis is not None or options.value_functions:
        raise InputError("--mpi gives no vertex, basis, ranges or value functions")
    if job.structure.kind == Kind.GENERAL:
        raise InputError("--mpi shares out a model's stages or blocks, and this model has none; solve it without --mpi")
    if tied_columns(job.model.Q, job.model.shape[1]).any():
        raise InputError("--mpi takes a quadratic objective only if it has no products of two different columns")
