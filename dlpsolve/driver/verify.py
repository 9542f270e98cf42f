"""`verify`: the check on a stored result, with the search for a counter-proof that `solve` would make."""

from dlpsolve.check.audit import Audit
from dlpsolve.check.verify import audit
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general


def verify(model: Model, claims: Result, tolerance: float, limits: Limits, *, keep_sense: bool = False) -> Audit:
    def solved_afresh(model: Model) -> Outcome:
        from dlpsolve.driver.context import Job
        from dlpsolve.driver.solve import decide
        from dlpsolve.runtime.trace import ignore

        try:
            return decide(Job(model, general(*model.shape), Options(tolerance=tolerance), limits, ignore))
        except InputError:  # not convex, which has its own check
            return Outcome(Status.FAILED)

    with single_threaded_blas():
        return audit(model, claims, tolerance, keep_sense=keep_sense, limits=limits, solved_afresh=solved_afresh)
