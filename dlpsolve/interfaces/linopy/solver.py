"""From a linopy model's matrices to dlpsolve, and the result back onto its variables and constraints."""

import os
import sys
from contextlib import ExitStack
from enum import StrEnum
from typing import Any

import linopy
import numpy as np
import xarray as xr
from linopy import constants

from dlpsolve.formats.basis import read_basis, write_basis
from dlpsolve.interfaces.common import has_point, integer_refusal, solve_for_tool
from dlpsolve.interfaces.linopy.names import LabelNames
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status

Path = str | os.PathLike[str]

_ENDINGS = {
    Status.OPTIMAL: "optimal",
    Status.INFEASIBLE: "infeasible",
    Status.UNBOUNDED: "unbounded",
    Status.TIME_LIMIT: "time_limit",
    Status.ITERATION_LIMIT: "iteration_limit",
    Status.INTERRUPTED: "user_interrupt",
    Status.FAILED: "internal_solver_error",
}
# The keywords of `model.solve` that are about the file, of which there is none.
_ABOUT_THE_FILE = ("io_api", "explicit_coordinate_names", "set_names", "slice_size", "keep_files")


class _Name(StrEnum):
    DLPSOLVE = "dlpsolve"


class _Solver(linopy.solvers.Solver):
    """What linopy keeps of a solve as `model.solver`. Its `solver_model` is the `dlpsolve.Result`."""

    solver_name: Any = _Name.DLPSOLVE
    column_labels: np.ndarray

    @classmethod
    def is_available(cls) -> bool:
        return True


def solve(
    model: linopy.Model,
    *,
    relax: bool = False,
    log_to_console: bool = True,
    log_fn: Path | None = None,
    warmstart_fn: Path | None = None,
    basis_fn: Path | None = None,
    sanitize_zeros: bool = True,
    sanitize_infinities: bool = True,
    **options: Any,
) -> tuple[str, str]:
    """Solve as `model.solve()` does, and return its status and termination condition.

    Other keywords are those of `dlpsolve.solve`. Afterwards `model.solver_model` is the `dlpsolve.Result`.
    """
    if (name := options.pop("solver_name", None)) not in (None, _Name.DLPSOLVE):
        raise InputError(f"this function solves with dlpsolve; leave out solver_name={name!r}")
    options = {key: value for key, value in options.items() if key not in _ABOUT_THE_FILE}
    if warmstart_fn is not None:
        options["basis"] = read_basis(warmstart_fn)
    if basis_fn is not None:
        options["vertex"] = True
    _refuse_discrete(model)
    model.reset_solution()
    if sanitize_zeros:
        model.constraints.sanitize_zeros()
    if sanitize_infinities:
        model.constraints.sanitize_infinities()
    program, column_labels, row_labels = _program(model, relax)
    with ExitStack() as files:
        logs = [sys.stdout] if log_to_console else []
        if log_fn is not None:
            logs.append(files.enter_context(open(log_fn, "w", encoding="utf-8")))
        result = solve_for_tool(program, options, logs)
    if basis_fn is not None and result.basis is not None:
        write_basis(result.basis, basis_fn)
    return _assign(model, result, column_labels, row_labels)


def reduced_costs(model: linopy.Model) -> dict[str, xr.DataArray]:
    """For each variable of a model that `solve` has solved, an array shaped like its `solution`."""
    solver = model.solver
    if not isinstance(solver, _Solver) or solver.solver_model is None or not has_point(solver.solver_model):
        raise InputError("the model has no solution from dlpsolve")
    prices = _by_label(np.asarray(solver.solver_model.reduced_costs), solver.column_labels, model.variables)
    return {
        name: variable.labels.copy(data=prices[slice(*variable.range)].reshape(variable.shape)).rename(name)
        * (variable.solver_scaling.values / model.objective.scaling)
        for name, variable in model.variables.items()
    }


def _refuse_discrete(model: linopy.Model) -> None:
    for present, feature in (
        (model.variables.semi_continuous, "semi-continuous variables"),
        (model.variables.sos, "SOS constraints"),
        (model.indicator_constraints, "indicator constraints"),
    ):
        if len(present):
            raise InputError(f"dlpsolve solves continuous models, and this one has {feature}")


def _program(model: linopy.Model, relax: bool) -> tuple[Model, np.ndarray, np.ndarray]:
    """Also linopy's label of each column and row, since masked entries have neither."""
    matrices = model.matrices
    columns, integer = LabelNames(model.variables, matrices.vlabels), matrices.vtypes != "C"
    if integer.any() and not relax:
        raise InputError(integer_refusal(int(integer.sum()), columns[int(integer.argmax())], "relax=True"))
    program = Model(
        matrices.c,
        matrices.A,
        np.where(matrices.sense == "<", -np.inf, matrices.b),
        np.where(matrices.sense == ">", np.inf, matrices.b),
        matrices.lb,
        matrices.ub,
        Q=matrices.Q,
        sense="maximize" if model.objective.sense == "max" else "minimize",
        row_names=LabelNames(model.constraints, matrices.clabels),
        column_names=columns,
    )
    return program, matrices.vlabels, matrices.clabels


def _assign(model: linopy.Model, result: Result, column_labels: np.ndarray, row_labels: np.ndarray) -> tuple[str, str]:
    status, solution = constants.Status.from_termination_condition(_ENDINGS[result.status]), constants.Solution()
    status.legacy_status = result.message or str(result.status)
    if status.is_ok and result.objective is None:
        status.status = constants.SolverStatus.aborted  # "ok" promises a solution, which PyPSA goes on to read
    elif status.is_ok and result.objective is not None:
        x = _by_label(np.asarray(result.values), column_labels, model.variables)
        y = _by_label(np.asarray(result.duals), row_labels, model.constraints)
        solution = constants.Solution(x, y, result.objective)
    solver = _Solver()
    solver.solver_model, solver.column_labels = result, column_labels
    solver.status, solver.solution = status, solution
    solver.report = constants.SolverReport(runtime=result.seconds["solve"])
    return model.assign_result(constants.Result(status, solution, result, _Name.DLPSOLVE, solver.report), solver)


def _by_label(values: Vector, labels: np.ndarray, container: Any) -> Vector:
    spread = np.full(max((array.range[1] for _, array in container.items()), default=0), np.nan)
    spread[labels] = values
    return spread
