"""`solve --mpi`. Rank 0 alone prints and writes, and all ranks end with its exit code."""

from dataclasses import replace

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.job import Job, produce, result_of
from dlpsolve.cli.outputs import Outputs, check_destination
from dlpsolve.cli.session import Session
from dlpsolve.cli.single import Observer, deliver
from dlpsolve.cli.worker import Progress
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.mpi.communicator import Ranks
from dlpsolve.mpi.leader import Leader, serve
from dlpsolve.runtime.limits import Limits


def solve_on_ranks(session: Session, job: Job, outputs: Outputs) -> int:
    limits = session.limits_from(session.start, job.time_limit)
    try:
        ranks = Ranks()
    except InputError as error:
        return deliver(session, result_of(Fault.of(error, limits), job.path), outputs, [])
    try:
        if ranks.rank == 0:
            return _lead(session, job, outputs, ranks, limits)
        return serve(ranks, limits)
    except Exception as error:
        # The others may be waiting for this rank in a sum, which only an abort ends.
        fault = Fault.of(error, limits)
        code = session.fail(replace(fault, message=f"rank {ranks.rank}: {fault.message}"))
        ranks.abort(code)
        return code


def _lead(session: Session, job: Job, outputs: Outputs, ranks: Ranks, limits: Limits) -> int:
    leader = Leader(ranks)
    page = None if outputs.quiet else session.notices
    observer = Observer(Progress(), page, session.start, keep=outputs.plot_path is not None)

    def announce(model: Model) -> None:
        outputs.check_fit(model)
        observer.announce(model)

    try:
        check_destination(outputs.path, [job.path])
        outputs.check_extras([job.path])
    except InputError as error:
        code = session.fail(Fault.of(error, limits))
    else:
        result = produce(job, limits, observer, announce, leader)
        observer.close()
        code = deliver(session, replace(result, ranks=ranks.size), outputs, observer.steps)
    leader.dismiss(code)
    return code
