"""From options and structure to the methods that run."""

from functools import partial
from importlib import import_module
from types import ModuleType

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.views import plain_view, reduce, reduced_view, scaled_view
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.presolve import Reduction
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Kind

PACKAGES = {"dynamic-simplex": "simplex"}
# Up to so many rows and nonzeros, after presolve, the method is about as quick as `interior`: benchmarks/thresholds.py.
SMALL = {Kind.DYNAMIC: ("dynamic-simplex", 300, 1500), Kind.BLOCK_ANGULAR: ("penalty", 20, 60)}
BUDGET_PER_UNKNOWN = 20  # iterations, before such a method hands over


def method(name: str) -> ModuleType:
    return import_module(f"dlpsolve.methods.{PACKAGES.get(name, name)}")


def run_methods(job: Job) -> Outcome:
    """A verified outcome about the model as read, as a minimisation."""
    options = job.options
    if options.basis is not None and options.method in ("auto", "dynamic-simplex"):
        outcome = _warm_start(job)
    elif _is_for_bellman(job):
        outcome = _bellman(job)
    else:
        return _presolved(job)
    if outcome.status == Status.FAILED and options.method == "auto":
        _hand_over(job, outcome)
        return _presolved(job)
    return outcome


def _is_for_bellman(job: Job) -> bool:
    if job.options.method != "auto":
        return job.options.method == "bellman"
    is_chain = job.structure.kind == Kind.ALMOST_BLOCK_DIAGONAL and job.model.Q is None
    return is_chain or job.options.value_functions


def _warm_start(job: Job) -> Outcome:
    assert job.options.basis is not None
    simplex, (view, scaling) = method("dynamic-simplex"), scaled_view(job)
    start = scaling.states(simplex.matched(job.options.basis, job.model))
    return view.verified(view.run("dynamic-simplex", partial(simplex.solve, start=start)))


def _bellman(job: Job) -> Outcome:
    view = plain_view(job)
    return _at_vertex(view, view.run("bellman", method("bellman").solve))


def _presolved(job: Job) -> Outcome:
    reduction = reduce(job)
    if reduction is None:
        return _iterate(scaled_view(job)[0])
    if job.options.method != "auto" and (reduction.verdict is not None or not reduction.model.shape[0]):
        return _named_after_presolve(job, reduction)
    outcome = _reduced(job, reduction)
    if outcome.status != Status.FAILED:
        return outcome
    job.listener(Note("no answer verified after presolve; solving without it"))
    return _iterate(scaled_view(job)[0])


def _reduced(job: Job, reduction: Reduction) -> Outcome:
    return _iterate(reduced_view(job, reduction)) if reduction.verdict is None else job.verified(reduction.verdict)


def _named_after_presolve(job: Job, reduction: Reduction) -> Outcome:
    """Whoever names a method wants to see it run, even on a model that presolve has settled."""
    job.listener(Note(f"presolve leaves nothing to do, so {job.options.method} gets the whole model"))
    outcome = _iterate(scaled_view(job)[0])
    if outcome.status != Status.FAILED or (settled := _reduced(job, reduction)).status not in VERDICTS:
        return outcome
    job.warnings.append(f"{job.options.method} failed on the whole model; the answer is presolve's")
    return settled


def _iterate(view: View) -> Outcome:
    job, name = view.job, view.job.options.method
    if name != "auto":
        return _at_vertex(view, view.run(name, method(name).solve))
    if (first := _method_for_small(view)) is not None:
        budget = BUDGET_PER_UNKNOWN * (sum(view.model.shape) + 10)
        outcome = _at_vertex(view, view.run(first, method(first).solve, budget))
        if outcome.status in VERDICTS or view.monitor().stop(0):
            return outcome
        _hand_over(job, outcome)
    outcome = _interior(view)
    if outcome.status != Status.FAILED or view.has_fallback or view.model.Q is not None or first == "dynamic-simplex":
        return outcome
    _hand_over(job, outcome)
    last = view.verified(view.run("dynamic-simplex", method("dynamic-simplex").solve))
    return last if last.status in VERDICTS else outcome


def _method_for_small(view: View) -> str | None:
    name, rows, nonzeros = SMALL.get(view.structure.kind, (None, 0, 0))
    is_small = view.model.shape[0] <= rows and view.model.A.nnz <= nonzeros
    return name if is_small and view.model.Q is None else None


def _interior(view: View) -> Outcome:
    point = view.run("interior", method("interior").solve)
    outcome, options = _at_vertex(view, point), view.job.options
    if outcome.status != Status.OPTIMAL or outcome.basis is not None or not options.finish or view.model.Q is not None:
        return outcome
    from dlpsolve.driver.polish import finished

    return finished(view, point, outcome)


def _at_vertex(view: View, point: Outcome) -> Outcome:
    """Verifies a method's outcome, after crossover if a basis is wanted and the method has none."""
    job, outcome = view.job, view.verified(point)
    if not job.options.wants_basis or outcome.status != Status.OPTIMAL or outcome.basis is not None:
        return outcome
    crossover = partial(method("dynamic-simplex").crossover, point=point)
    vertex = view.verified(view.run("dynamic-simplex", crossover))
    if vertex.status == Status.OPTIMAL:
        return vertex
    job.warnings.append(f"crossover ended as {vertex.status}; the solution is optimal but not a vertex")
    return outcome


def _hand_over(job: Job, outcome: Outcome) -> None:
    cause = "it found no answer that verifies" if outcome.status == Status.FAILED else "it overran its budget"
    job.warnings.append(f"{job.methods[-1]} handed over: {outcome.message or cause}")
