"""`dlpsolve solve`."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

import click

from dlpsolve.cli.flags import (
    FILE,
    QUIET,
    READING,
    STRUCTURE,
    TOLERANCE,
    Size,
    choice,
    command,
    file,
    flag,
    reading,
    switch,
    typed,
)
from dlpsolve.cli.guard import protect_inputs
from dlpsolve.cli.job import Job
from dlpsolve.cli.outputs import Outputs, check_destination, format_of, misleading_name
from dlpsolve.cli.session import Session
from dlpsolve.cli.single import deliver, solve_one
from dlpsolve.formats.atomic import STDOUT
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.options import DIKIN_STEPS, METHODS, SIMPLEX_VARIANTS

FORMATS = ("table", "json", "csv", "xlsx")
ONE_MODEL_ONLY = ("plan", "write_basis", "value_functions", "plot", "mpi", "checkpoint")
ONE_METHOD_ONLY = {"penalty_start": "penalty", "penalty_path": "penalty", "dikin_step": "dikin"}

OUTPUT = [
    choice("--format", FORMATS, "{}; else the extension of -o decides."),
    file("-o", "--output", default=STDOUT, help="Write the result here, whole or not at all."),
    file("--plan", help="Write a YAML model's plan, a row a period, as CSV or xlsx."),
    switch("--summary", help="Leave out the values, activities and duals."),
    QUIET,
    switch("--ranging", help="Add cost and right-hand-side ranges."),
    switch("--duality", help="Add each period's two Hamiltonians (YAML models)."),
    file("--write-basis", help="Write the optimal basis; implies --vertex."),
    file("--value-functions", help="Write the value functions of the bellman method."),
    file("--plot", help="Draw the plan and the convergence, as PNG or SVG."),
    flag("--plot-series", multiple=True, metavar="NAMES", help="The series to draw, such as 'stock,make[chair]'."),
    flag("--plot-window", metavar="FROM..TO", help="The periods or dates to draw."),
]
LIMITS = [
    flag("--time-limit", type=float, metavar="SECONDS", help="For each model, reading included."),
    flag("--iteration-limit", type=int, metavar="N", help="For all the methods that run, together."),
    TOLERANCE,
    flag("--threads", type=int, metavar="N", help="For each model.  [default: the cores at hand]"),
    flag("--jobs", type=click.IntRange(1), default=1, metavar="N", help="Models solved at once."),
    flag("--memory-limit", type=Size(), help="Keep the factor on disk beyond this, such as 2G."),
    flag("--scratch", type=click.Path(file_okay=False), metavar="FOLDER", help="Where such a factor goes."),
    file("--checkpoint", help="Save the iterate here as the solve goes, and resume from it."),
    switch("--mpi", help="Share one model among the ranks of mpiexec."),
]
METHOD = [
    choice("--method", METHODS, "{}. A named method runs alone.", default="auto"),
    STRUCTURE,
    switch("--no-presolve", help="Solve the model as it is written."),
    switch("--no-finish", help="Skip the exact finish after the interior method."),
    switch("--vertex", help="End at a basic solution."),
    file("--start", help="Start from this JSON result of a like model."),
    file("--read-basis", help="Start the simplex method from this basis."),
    choice("--simplex", SIMPLEX_VARIANTS, "{}.", default="auto"),
    flag("--penalty-start", type=float, metavar="Q", help="The penalty method's first q."),
    switch("--penalty-path", help="Visit every corner of the penalty trajectory."),
    choice("--dikin-step", DIKIN_STEPS, "Dikin's step: {}.", default="long"),
]
# The flags that are Options of the same name.
PASSED_ON = (
    *("method", "tolerance", "time_limit", "iteration_limit", "threads", "ranging", "simplex"),
    *("penalty_start", "penalty_path", "dikin_step", "memory_limit", "scratch", "checkpoint"),
)


@command(Output=OUTPUT, Limits=LIMITS, Method=METHOD, Input=READING)
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=FILE)
@click.pass_obj
def solve(session: Session, models: Sequence[str], **flags: Any) -> int:
    """Solve a model, or many with one JSON line each.

    MODEL is an MPS, LP, staircase YAML or SMPS file, plain or compressed, or - for standard input. The result goes
    to standard output and the trace to standard error. Each option has a variable too, as in DLPSOLVE_TIME_LIMIT=60.
    """
    jobs = [job_of(path, flags) for path in models]
    outputs = _outputs(flags, many=len(jobs) > 1)
    _check_checkpoint(flags["checkpoint"], outputs)
    protect_inputs(jobs, [outputs.path, *outputs.extra_paths], outputs.basis_path)
    if flags["mpi"] and len(jobs) == 1:
        from dlpsolve.cli.ranks import solve_on_ranks

        return solve_on_ranks(session, jobs[0], outputs)
    check_destination(outputs.path, models)
    if len(jobs) == 1:
        for warning in _doubts(flags):
            session.warn(warning)
        return solve_one(session, jobs[0], outputs, deliver)
    _check_many(models, flags, outputs)
    from dlpsolve.cli.batch import solve_many

    return solve_many(session, jobs, outputs, flags["jobs"])


def job_of(path: str, flags: dict[str, Any]) -> Job:
    solving = {key: flags[key] for key in PASSED_ON} | {
        "presolve": not flags["no_presolve"],
        "finish": not flags["no_finish"],
        "vertex": flags["vertex"] or flags["write_basis"] is not None,
        "value_functions": flags["value_functions"] is not None,
    }
    return Job(
        path=path,
        reading=reading(flags),
        solving=solving,
        structure=flags["structure"],
        basis_path=flags["read_basis"],
        start_path=flags["start"],
    )


def _outputs(flags: dict[str, Any], many: bool) -> Outputs:
    by_extension = None if typed("format") else format_of(flags["output"], FORMATS)
    for name in ("plot_series", "plot_window"):
        if typed(name) and flags["plot"] is None:
            raise click.UsageError(f"--{name.replace('_', '-')} needs --plot FILE")
    return Outputs(
        path=flags["output"],
        format=by_extension or flags["format"] or ("json" if many else "table"),
        summary=flags["summary"],
        duality=flags["duality"],
        quiet=flags["quiet"],
        basis_path=flags["write_basis"],
        value_functions_path=flags["value_functions"],
        plan_path=flags["plan"],
        plot_path=flags["plot"],
        plot_series=flags["plot_series"],
        plot_window=flags["plot_window"],
    )


def _doubts(flags: dict[str, Any]) -> Iterator[str]:
    """About options that are valid, but unlikely to do what was meant."""
    for name, method in ONE_METHOD_ONLY.items():
        if typed(name) and flags["method"] != method:
            yield f"--{name.replace('_', '-')} does not choose the method; add --method {method}"
    if flags["format"] is None and (warning := misleading_name(flags["output"])):
        yield warning


def _check_checkpoint(path: str | None, outputs: Outputs) -> None:
    if path not in (None, STDOUT) and os.path.realpath(path) in map(
        os.path.realpath, [outputs.path, *outputs.extra_paths]
    ):
        raise InputError("the checkpoint needs a file of its own, and this is an output too", path)


def _check_many(models: Sequence[str], flags: dict[str, Any], outputs: Outputs) -> None:
    for name in ONE_MODEL_ONLY:
        if flags[name]:
            raise click.UsageError(f"--{name.replace('_', '-')} takes one model at a time")
    if outputs.format in ("csv", "xlsx"):
        raise click.UsageError("CSV or xlsx holds one model; several give JSON lines, or a table of how they ended")
    if models.count("-") > 1 or flags["start"] == "-":
        raise click.UsageError("standard input can be read only once")
