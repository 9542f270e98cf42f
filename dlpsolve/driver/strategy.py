"""What `auto` tries, and in what order, as one table; and the shorter way of a method that is named."""

from collections.abc import Callable
from typing import NamedTuple

from dlpsolve.driver.attempts import alone, briefly, from_basis, raced, starting_basis
from dlpsolve.driver.context import Job
from dlpsolve.driver.forms import Forms
from dlpsolve.methods.registry import METHODS
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Kind


class Attempt(NamedTuple):
    applies: Callable[[Forms], bool]
    run: Callable[[Forms], Outcome | None]  # None when it stands aside
    last_resort: bool = False  # only its verdict counts; else the failure before it stands, with its point


class Size(NamedTuple):
    rows: int
    nonzeros: int


# After presolve. Up to these sizes the kind's own method is about as quick as `interior`: benchmarks/thresholds.py.
SMALL_CHAIN = Size(rows=300, nonzeros=1500)
SMALL_BLOCKS = Size(rows=20, nonzeros=60)


def _has_basis(forms: Forms) -> bool:
    return starting_basis(forms.job) is not None


def _is_linear(forms: Forms) -> bool:
    return forms.job.model.Q is None


def _is_for_bellman(forms: Forms) -> bool:
    is_chain = forms.job.structure.kind == Kind.ALMOST_BLOCK_DIAGONAL and _is_linear(forms)
    return is_chain or forms.job.options.value_functions


def _is_reduced(forms: Forms) -> bool:
    return forms.reduction is not None


def _is_settled(forms: Forms) -> bool:
    return forms.reduction is not None and forms.reduction.verdict is not None


def _is_open(forms: Forms) -> bool:
    return not _is_settled(forms)


def _is_small(kind: Kind, most: Size) -> Callable[[Forms], bool]:
    def applies(forms: Forms) -> bool:
        if _is_settled(forms) or not _is_linear(forms):
            return False
        view = forms.presolved
        return view.structure.kind == kind and view.model.shape[0] <= most.rows and view.model.A.nnz <= most.nonzeros

    return applies


def _by_presolve(forms: Forms) -> Outcome:
    assert forms.reduction is not None and forms.reduction.verdict is not None
    return forms.job.verified(forms.reduction.verdict)


def _without_presolve(name: str, forms: Forms) -> Outcome:
    forms.job.listener(Note("no answer verified after presolve; solving without it"))
    return alone(name, forms.scaled)


_AFTER_INTERIOR = (
    Attempt(_is_reduced, lambda forms: _without_presolve("interior", forms)),
    Attempt(_is_linear, lambda forms: alone("dynamic-simplex", forms.scaled), last_resort=True),
    Attempt(lambda forms: not _is_linear(forms), lambda forms: alone("dikin", forms.scaled), last_resort=True),
)
# Each attempt that applies is made in turn, until one ends in anything but failure.
AUTO = (
    Attempt(_has_basis, from_basis),
    Attempt(_is_for_bellman, lambda forms: alone("bellman", forms.as_read)),
    Attempt(_is_settled, _by_presolve),
    Attempt(_is_small(Kind.DYNAMIC, SMALL_CHAIN), lambda forms: briefly("dynamic-simplex", forms.presolved)),
    Attempt(_is_small(Kind.BLOCK_ANGULAR, SMALL_BLOCKS), lambda forms: briefly("penalty", forms.presolved)),
    Attempt(_is_open, lambda forms: raced(forms.presolved)),
    *_AFTER_INTERIOR,
)
# A checkpoint holds only the interior method's work, so no other method gets a turn before it.
AUTO_WITH_CHECKPOINT = (
    Attempt(_is_settled, _by_presolve),
    Attempt(_is_open, lambda forms: alone("interior", forms.presolved)),
    *_AFTER_INTERIOR,
)


def run_methods(job: Job) -> Outcome:
    """A verified outcome about the model as read, as a minimisation."""
    forms = Forms(job)
    if job.options.method != "auto":
        return _named(forms, job.options.method)
    return _first_answer(forms, AUTO if job.checkpoint is None else AUTO_WITH_CHECKPOINT)


def _first_answer(forms: Forms, attempts: tuple[Attempt, ...]) -> Outcome:
    job, failure, failed = forms.job, Outcome(Status.FAILED), None
    for attempt in attempts:
        ran_before = len(job.methods)
        if not attempt.applies(forms) or (outcome := attempt.run(forms)) is None:
            continue
        ran = job.methods[ran_before:]
        if failed is not None and ran and ran[0] != failed:
            job.warnings.append(f"{failed} handed over: {failure.message or 'it found no answer that verifies'}")
        if attempt.last_resort and outcome.status not in VERDICTS:
            break
        if outcome.status != Status.FAILED:
            return outcome
        failure, failed = outcome, ran[-1] if ran else failed
    return failure


def _named(forms: Forms, name: str) -> Outcome:
    if _has_basis(forms) and (outcome := from_basis(forms)) is not None:
        return outcome
    if not METHODS[name].takes_presolved:
        return alone(name, forms.as_read)
    if forms.reduction is not None and (_is_settled(forms) or not forms.reduction.model.shape[0]):
        return _named_after_presolve(forms, name)
    outcome = alone(name, forms.presolved)
    return _without_presolve(name, forms) if outcome.status == Status.FAILED and _is_reduced(forms) else outcome


def _named_after_presolve(forms: Forms, name: str) -> Outcome:
    """Whoever names a method wants to see it run, even on a model that presolve has settled."""
    job = forms.job
    job.listener(Note(f"presolve leaves nothing to do, so {name} gets the whole model"))
    outcome = alone(name, forms.scaled)
    if outcome.status != Status.FAILED:
        return outcome
    settled = _by_presolve(forms) if _is_settled(forms) else alone(name, forms.presolved)
    if settled.status not in VERDICTS:
        return outcome
    job.warnings.append(f"{name} failed on the whole model; the answer is presolve's")
    return settled
