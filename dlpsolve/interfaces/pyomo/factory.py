"""The registration, and the solver as `pyomo.environ.SolverFactory` gives it."""

from pathlib import Path
from typing import Any

from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.common.factory import SolverFactory

from dlpsolve.interfaces.pyomo.solver import Dlpsolve

# Keywords of the classic call that are about files, or that the model's own suffixes make needless.
_IDLE = ("solver_io", "suffixes", "keepfiles", "solnfile", "io_options")


class _Classic(LegacySolverWrapper, Dlpsolve):
    """Takes the calls that programs make on CBC or GLPK, so that changing the solver's name is enough."""

    _raises_without_a_point = False  # such programs look at the termination condition afterwards

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{key: value for key, value in keywords.items() if key not in _IDLE})

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: Any, *, warmstart: bool = False, logfile: str | None = None, **keywords: Any) -> Any:
        """The settings of one call are laid over the object's, for that call alone."""
        standing, seconds = dict(self.options.items()), self.config.time_limit
        keywords = {key: value for key, value in keywords.items() if key not in _IDLE}
        keywords["options"] = standing | dict(keywords.get("options") or keywords.pop("solver_options", None) or {})
        self.config.warmstart = warmstart
        try:
            results = super().solve(model, **keywords)
        finally:
            self.options.reset()
            self.options.set_value(standing)
            self.config.time_limit = seconds
        if logfile is not None:
            Path(logfile).write_text(self._log, encoding="utf-8")
        if self.result is not None:
            results.solver.message, results.solver.time = self.result.message, self.result.seconds["solve"]
        return results


SolverFactory.register("dlpsolve", doc="In-process interface to dlpsolve")(Dlpsolve, _Classic)
