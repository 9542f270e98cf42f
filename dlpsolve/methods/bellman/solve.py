"""Drives Bellman's method: the chain, the recursion and the outcome."""

from dlpsolve.methods.bellman.both_ends import from_both_ends
from dlpsolve.methods.bellman.budget import block_overrun, knot_budget
from dlpsolve.methods.bellman.chain import lay_out
from dlpsolve.methods.bellman.links import find_links
from dlpsolve.methods.bellman.parameters import LONG_CHAIN
from dlpsolve.methods.bellman.recursion import Recursion
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Structure


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    """Raises InputError unless the model is such a chain."""
    if model.Q is not None:
        raise InputError("the objective is quadratic, and bellman is for LPs only; use interior or dikin")
    links = find_links(model, structure)
    threads = options.thread_count if len(links.rows) >= LONG_CHAIN else 1
    chain = lay_out(model, links, threads)
    if overrun := block_overrun(chain, options):
        return Outcome(Status.FAILED, message=overrun)
    recursion = Recursion(model, chain, knot_budget(chain, options), monitor, threads)
    if chain.blocks >= LONG_CHAIN and not options.value_functions and monitor.iteration_limit is None:
        outcome = from_both_ends(recursion)
        if outcome is not None:
            return outcome
    return recursion.solve(options.value_functions)
