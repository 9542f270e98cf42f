"""One model on many MPI ranks. Rank 0 leads: it presolves, hands out the shares, and checks on the model as read."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.forms import Forms
from dlpsolve.driver.polish import finished
from dlpsolve.driver.strategy import run_methods
from dlpsolve.linalg.ldl.pattern import tied_columns
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.mpi.communicator import Ranks, SharedError
from dlpsolve.mpi.errand import Errand
from dlpsolve.mpi.member import Member
from dlpsolve.mpi.shares import Division, Share
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.resources import available_cores
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.detect import find_structure
from dlpsolve.structure.structure import Kind, Structure


class Assignment(NamedTuple):
    share: Share
    ranks: int  # that have one
    options: Options


class Leader:
    """`dispatch` takes the place of the driver's. While `engaged`, the other ranks expect this one's next call."""

    def __init__(self, ranks: Ranks) -> None:
        self.ranks, self.engaged = ranks, False
        self.member: Member | None = None
        self._threads_each = 1

    def adopt(self, options: Options) -> Options:
        """While the other ranks wait, this one may use their cores, as far as the launcher has not bound it."""
        self._threads_each = options.threads or 1
        idle = min(self._threads_each * self.ranks.size, available_cores())
        return replace(options, threads=max(self._threads_each, idle))

    def search(self, model: Model, limits: Limits, hurried: bool) -> Structure:
        """On rank 1, which leaves this one's core to presolve. What fails there is done here, and so reported."""
        found = None
        if self.ranks.size > 1:
            self.ranks.send(Errand.about(model, limits, hurried), 1)
            found = self.ranks.receive(1)
        limits.check()
        return found or find_structure(model, limits, hurried)

    def dispatch(self, job: Job) -> Outcome:
        _check_fit(job)
        outcome = self._on_ranks(job)
        if outcome is not None and outcome.status != Status.FAILED:
            return outcome
        cause = "presolve leaves nothing to share" if outcome is None else "the ranks found no optimum"
        job.listener(Note(f"{cause}; rank 0 goes on alone"))
        return run_methods(job)

    def dismiss(self, exit_code: int) -> None:
        """Ranks that were left in the middle of the finish can only be aborted."""
        if self.engaged:
            self.ranks.abort(exit_code)
        for rank in range(1, self.ranks.size):
            self.ranks.send(exit_code, rank)

    def _on_ranks(self, job: Job) -> Outcome | None:
        forms = Forms(job)
        if forms.reduction is not None and (forms.reduction.verdict is not None or not forms.reduction.model.shape[0]):
            return None
        view = forms.presolved
        own = self._hand_out(view)

        def solve(_: Model, __: Structure, ___: Options, whole: Monitor) -> Outcome:
            self.member = Member(self.ranks.first(own.ranks), own.share, own.options, job.limits, whole)
            return self.member.solve()

        try:
            point = view.run("interior", solve)
        except SharedError:
            self.engaged = False
            raise
        return self._finished(view, point)

    def _hand_out(self, view: View) -> Assignment:
        job, division = view.job, Division(view.model, view.structure, self.ranks.size, view.job.limits)
        options = replace(job.options, threads=self._threads_each, start=None)
        job.limits.check()
        self.engaged = True
        for rank in range(1, division.ranks):
            self.ranks.send(Assignment(division.share(rank), division.ranks, options), rank)
        own = Assignment(division.share(0), division.ranks, options)
        _empty(view.model)
        idle = f"; the other {self.ranks.size - own.ranks} find no block left" if own.ranks < self.ranks.size else ""
        job.listener(Note(f"{own.ranks} ranks share {division.shared:,} rows and columns{idle}"))
        return own

    def _finished(self, view: View, point: Outcome) -> Outcome:
        member, options, outcome = self.member, view.job.options, view.verified(point)
        assert member is not None
        is_polished = options.finish and options.method == "auto" and view.job.model.Q is None
        if is_polished and outcome.status == Status.OPTIMAL:
            outcome = finished(view, point, outcome, member.lead_finish)
        if member.is_in_step:
            member.end_finish()
            self.engaged = False
        self.member = None
        return outcome


def serve(ranks: Ranks, limits: Limits) -> int:
    """The life of a rank other than 0. Returns the exit code that rank 0 decides on."""
    with single_threaded_blas():
        while isinstance(assignment := ranks.receive(), Assignment | Errand):
            if isinstance(assignment, Errand):
                ranks.send(assignment.structure(limits), 0)
                del assignment  # it holds the whole pattern
                continue
            with suppress(SharedError):
                member = Member(ranks.first(assignment.ranks), assignment.share, assignment.options, limits)
                member.follow_finish(member.solve().workspace)
    return int(assignment)


def _empty(scaled: Model) -> None:
    """The way back to the model as read needs only the scale factors, so the scaled numbers can go."""
    scaled.A, scaled.Q = sp.csc_array(scaled.shape), None
    scaled.c = scaled.lower = scaled.upper = scaled.row_lower = scaled.row_upper = np.zeros(0)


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
