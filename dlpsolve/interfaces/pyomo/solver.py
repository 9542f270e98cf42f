"""dlpsolve as a solver of `pyomo.contrib.solver`."""

import io
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError, NoOptimalSolutionError, NoSolutionError
from pyomo.core import Suffix
from pyomo.core.staleflag import StaleFlagManager

from dlpsolve import __version__
from dlpsolve.interfaces.common import has_point, is_feasible, solve_for_tool
from dlpsolve.interfaces.pyomo.translation import Translation, translate
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import Status

_ENDINGS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    Status.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    Status.INTERRUPTED: TerminationCondition.interrupted,
    Status.FAILED: TerminationCondition.error,
}


class _Config(SolverConfig):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("warmstart", ConfigValue(False, Bool, "Start from this solver object's last result."))


class Dlpsolve(SolverBase):
    """`solver_options` takes the keywords of `dlpsolve.solve`, and `relax`. `result` is the last `dlpsolve.Result`."""

    CONFIG = _Config()
    result: Result | None = None
    _log = ""  # of the last solve
    _raises_without_a_point = True

    def available(self) -> Availability:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split(".")[:3])

    def solve(self, model: Any, **keywords: Any) -> Results:
        began, clock = datetime.now(UTC), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        timer = config.timer or HierarchicalTimer()
        options = {"time_limit": config.time_limit, "threads": config.threads, **dict(config.solver_options.items())}
        if config.warmstart:
            options.setdefault("start", self.result)
        StaleFlagManager.mark_all_as_stale()
        with _timed(timer, "translate"):
            translation = translate(model, options.pop("relax", False))
        log = io.StringIO()
        with _timed(timer, "solve"):
            result = self.result = solve_for_tool(translation.model, options, [log, *config.tee])
        results = _results(result, translation, is_feasible(result, options))
        results.solution_loader = _Loader(model, translation, result)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        results.solver_log = self._log = log.getvalue()
        if config.raise_exception_on_nonoptimal_result and result.status != Status.OPTIMAL:
            raise NoOptimalSolutionError(f"{result.status}: {result.message}. {NoOptimalSolutionError.default_message}")
        if config.load_solutions and has_point(result):
            results.solution_loader.load_solution()
        elif config.load_solutions and self._raises_without_a_point:
            raise NoFeasibleSolutionError
        results.timing_info.start_timestamp, results.timing_info.wall_time = began, time.perf_counter() - clock
        results.timing_info.timer = timer
        return results


@contextmanager
def _timed(timer: HierarchicalTimer, phase: str) -> Iterator[None]:
    timer.start(phase)
    try:
        yield
    finally:
        timer.stop(phase)


def _results(result: Result, translation: Translation, feasible: bool) -> Results:
    results = Results()
    results.termination_condition = _ENDINGS[result.status]
    if result.status == Status.OPTIMAL:
        results.solution_status = SolutionStatus.optimal
    elif has_point(result):
        results.solution_status = SolutionStatus.feasible if feasible else SolutionStatus.infeasible
    if translation.has_objective and feasible:
        results.incumbent_objective = result.objective
        results.objective_bound = result.objective if result.status == Status.OPTIMAL else None
    results.extra_info.iteration_count, results.extra_info.message = result.iterations, result.message
    return results


class _Loader(SolutionLoader):
    """Pyomo's duals and reduced costs are rates of change of the model's own objective, as dlpsolve's are."""

    def __init__(self, block: Any, translation: Translation, result: Result) -> None:
        self._pyomo_model, self._translation, self._result = block, translation, result

    def get_number_of_solutions(self) -> int:
        return int(has_point(self._result))

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> ComponentMap:
        return self._chosen(self._translation.variables, self._result.values, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> ComponentMap:
        return self._chosen(self._translation.variables, self._result.reduced_costs, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        return dict(self._chosen(self._translation.constraints, self._result.duals, cons_to_load).items())

    def load_import_suffixes(self) -> None:
        """Without a point, the numbers of an earlier solve are only cleared."""
        for name, numbers in (("dual", self.get_duals), ("rc", self.get_reduced_costs)):
            suffix: Any = getattr(self._pyomo_model, name, None)
            if hasattr(suffix, "import_enabled") and suffix.direction & Suffix.IMPORT:
                suffix.clear()
                suffix.update(numbers() if has_point(self._result) else {})

    def _chosen(self, components: list[Any], numbers: NamedVector | None, wanted: Sequence[Any] | None) -> ComponentMap:
        if not has_point(self._result):
            raise NoSolutionError
        every = ComponentMap(zip(components, np.asarray(numbers).tolist(), strict=True))
        return every if wanted is None else ComponentMap((each, every[each]) for each in wanted if each in every)
