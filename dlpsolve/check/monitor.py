"""The monitor of a method that runs on the model as read."""

from dlpsolve.check.optimality import error_of
from dlpsolve.model.model import Model
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor


def monitor_of(model: Model, limits: Limits | None = None) -> Monitor:
    return Monitor(lambda outcome: error_of(model, outcome), limits or Limits())
