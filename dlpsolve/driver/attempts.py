"""The ways to try for an answer. Each returns an outcome about the model as read, whose verdict has been checked."""

from dataclasses import replace
from functools import partial

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.forms import Forms
from dlpsolve.driver.race import Race
from dlpsolve.methods.registry import METHODS, method
from dlpsolve.model.basis import Basis, States
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure

BUDGET_PER_UNKNOWN = 20  # iterations, before a method that was chosen for a small model hands over
# A start from a basis is given up when the rest is forecast to take longer than a cold solve with crossover would.
COLD_NANOSECONDS = 4_000  # for each nonzero
UNNOTICED = 2e8  # nanoseconds


def alone(name: str, view: View, budget: int | None = None) -> Outcome:
    point = view.run(name, method(name).solve, budget)
    return (
        _polished(view, point) if name == "interior" and view.job.options.method == "auto" else at_vertex(view, point)
    )


def briefly(name: str, view: View) -> Outcome:
    """Overrunning the budget is a failure, unless a limit of the user's was reached with it."""
    outcome = alone(name, view, BUDGET_PER_UNKNOWN * (sum(view.model.shape) + 10))
    if outcome.status == Status.ITERATION_LIMIT and not view.monitor().stop(0):
        return replace(outcome, status=Status.FAILED, message=outcome.message or "it overran its budget")
    return outcome


def raced(view: View) -> Outcome:
    """An iteration limit means something else to each method, so with one there is no race."""
    if view.model.Q is not None or view.job.options.iteration_limit is not None:
        return alone("interior", view)
    outcome, simplex_won = Race(view).run()
    return outcome if simplex_won else _polished(view, outcome)


def starting_basis(job: Job) -> Basis | None:
    """The one that was given, or else that of the start, if this solve can use it."""
    options = job.options
    takes_basis = job.model.Q is None and (options.method == "auto" or METHODS[options.method].takes_basis)
    if options.basis is None and options.start and job.start and takes_basis and not options.value_functions:
        return options.start.basis
    return options.basis


def from_basis(forms: Forms) -> Outcome | None:
    """None where a cold solve is the quicker. After `basis=` that must end at a vertex, as this one would have."""
    job, simplex, basis = forms.job, method("dynamic-simplex"), starting_basis(forms.job)
    assert basis is not None
    states = simplex.matched(basis, job.model)
    if states is None:
        job.warnings.append("the starting basis shares no name with the model, and was not used")
    else:
        view = forms.scaled
        outcome = view.run("dynamic-simplex", partial(_warm, start=forms.scaled_states(states)))
        if outcome.status != Status.ITERATION_LIMIT or view.monitor().stop(0):
            return view.verified(outcome)
        job.listener(Note("the starting basis is far from optimal; solving afresh"))
    job.options = replace(job.options, vertex=job.options.vertex or job.options.basis is not None)
    return None


def _warm(model: Model, structure: Structure, options: Options, monitor: Monitor, start: States) -> Outcome:
    run = method("dynamic-simplex").Run(model, structure, options, monitor, start)
    if options.method != "auto":
        return run.advance()
    outcome = run.advance(max(COLD_NANOSECONDS * model.A.nnz, UNNOTICED))
    return outcome or Outcome(Status.ITERATION_LIMIT, iterations=run.pivots)


def _polished(view: View, point: Outcome) -> Outcome:
    outcome, options = at_vertex(view, point), view.job.options
    if outcome.status != Status.OPTIMAL or outcome.basis is not None or not options.finish or view.model.Q is not None:
        return outcome
    from dlpsolve.driver.polish import finished

    return finished(view, point, outcome)


def at_vertex(view: View, point: Outcome) -> Outcome:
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
