"""The ways to try for an answer. Each returns an outcome about the model as read, whose verdict has been checked."""

from dataclasses import replace
from functools import partial

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.forms import Forms
from dlpsolve.driver.race import Race, from_states
from dlpsolve.methods.registry import METHODS, method
from dlpsolve.model.basis import Basis
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.trace import Note

BUDGET_PER_UNKNOWN = 20  # iterations, before a method that was chosen for a small model hands over
SPARE_UNKNOWNS = 10  # a method's first and last iterations do not shrink with the model


def alone(name: str, view: View, budget: int | None = None) -> Outcome:
    point = view.run(name, method(name).solve, budget)
    return (
        _polished(view, point) if name == "interior" and view.job.options.method == "auto" else at_vertex(view, point)
    )


def briefly(name: str, view: View) -> Outcome:
    """Overrunning the budget is a failure, unless a limit of the user's was reached with it."""
    outcome = alone(name, view, BUDGET_PER_UNKNOWN * (sum(view.model.shape) + SPARE_UNKNOWNS))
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
        if (outcome := from_states(view, forms.scaled_states(states), job.learnt.iterations)) is not None:
            return view.verified(outcome)
        job.listener(Note("the starting basis is far from optimal; solving afresh"))
    job.options = replace(job.options, vertex=job.options.vertex or job.options.basis is not None)
    return None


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
