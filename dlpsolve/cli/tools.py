"""The commands beside `solve`: `detect-structure`, `verify` and `convert`."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TextIO

import click

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.flags import FILE, QUIET, READING, STRUCTURE, TOLERANCE, choice, command, file, reading
from dlpsolve.cli.guard import protect_inputs
from dlpsolve.cli.job import Job
from dlpsolve.cli.outputs import Outputs, check_destination, destination, format_of, misleading_name, write_picture
from dlpsolve.cli.session import Session
from dlpsolve.cli.worker import Worker
from dlpsolve.formats.atomic import STDOUT
from dlpsolve.formats.notes import RELAXED
from dlpsolve.model.errors import InputError
from dlpsolve.report.page import Page
from dlpsolve.runtime.options import Options

if TYPE_CHECKING:
    from dlpsolve.model.model import Model
    from dlpsolve.structure.structure import Structure

STRUCTURE_FORMATS = ("table", "json", "dec")
# A variable that names an output is meant for `solve`, whose files these must not replace.
STRUCTURE_OUTPUT = [
    choice("--format", STRUCTURE_FORMATS, "{}; else the extension of -o decides.", variable=False),
    file("-o", "--output", default=STDOUT, help="Write here, whole or not at all.", variable=False),
    file("--plot", help="Draw the matrix before and after, as PNG or SVG.", variable=False),
    QUIET,
]
CONVERTED_OUTPUT = [
    choice("--format", ("mps", "lp"), "{}; else the extension of OUT decides.", variable=False),
    QUIET,
]


@command(Output=STRUCTURE_OUTPUT, Input=[STRUCTURE, *READING])
@click.argument("model_path", metavar="MODEL", type=FILE)
@click.pass_obj
def detect_structure(session: Session, model_path: str, **flags: Any) -> int:
    """Show the stages, blocks and border of a model.

    They are found from the pattern of nonzeros alone, so an integer model needs no --relax.
    """
    job = Job(path=model_path, reading=reading(flags) | {"relax": True}, structure=flags["structure"])
    path, plot_path = flags["output"], flags["plot"]

    def task() -> int:
        outputs = Outputs(path=path, plot_path=plot_path)
        protect_inputs([job], [path, *outputs.extra_paths])
        check_destination(path)
        outputs.check_extras()
        from dlpsolve.structure import find_structure
        from dlpsolve.structure.detect import size_refusal
        from dlpsolve.structure.structure import general

        model = _read(session, job, pattern_only=True)
        if job.structure != "none" and (refusal := size_refusal(model)):
            raise InputError(refusal)
        structure = general(*model.shape) if job.structure == "none" else find_structure(model, session.limits)
        with destination(path) as stream:
            _write_structure(stream, flags["format"] or format_of(path, STRUCTURE_FORMATS), model, structure)
        if flags["format"] is None and (warning := misleading_name(path)):
            session.warn(warning)
        if plot_path is not None:
            from dlpsolve.report.plot import structure_picture

            write_picture(plot_path, structure_picture(plot_path, model, structure))
        return 0

    return _watched(session, task)


@command(Output=[QUIET], Check=[TOLERANCE], Input=READING)
@click.argument("model_path", metavar="MODEL", type=FILE)
@click.argument("result_path", metavar="RESULT.json", type=FILE)
@click.pass_obj
def verify(session: Session, model_path: str, result_path: str, **flags: Any) -> int:
    """Recheck a solution or a certificate against its model.

    Exits with 0 if the result holds, 1 if it does not, and 2 if a file cannot be used.
    """
    if model_path == result_path == "-":
        raise click.UsageError("standard input can be read only once")
    job = Job(path=model_path, reading=reading(flags) | {"relax": True})

    def task() -> int:
        from dlpsolve.driver.verify import verify as audit
        from dlpsolve.formats.result import read_json
        from dlpsolve.report.audit import print_audit

        tolerance = Options(tolerance=flags["tolerance"]).tolerance
        model = _read(session, job)
        claims = read_json(result_path, sum(model.shape), session.limits)
        findings = audit(model, claims, tolerance, session.limits, keep_sense=job.reading["sense"] is not None)
        for warning in findings.warnings:
            session.warn(warning)
        if not (flags["quiet"] and findings.holds):
            with destination(STDOUT) as stream:
                print_audit(Page(stream), findings)
        return 0 if findings.holds else 1

    return _watched(session, task)


@command(Output=CONVERTED_OUTPUT, Input=READING)
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@click.pass_obj
def convert(session: Session, source: str, target: str, **flags: Any) -> int:
    """Write a model as MPS or LP, with every number exact.

    OUT is compressed if it ends with .gz, .bz2 or .xz, and - is standard output.
    """
    job = Job(path=source, reading=reading(flags))

    def task() -> int:
        from dlpsolve.formats import write

        protect_inputs([job], [target])
        check_destination(target)
        model = _read(session, job)
        with suppress(BrokenPipeError):
            for warning in write(model, target, format=flags["format"]):
                session.warn(warning)
        return 0

    return _watched(session, task)


def _watched(session: Session, task: Callable[[], int]) -> int:
    outcome = Worker(lambda _: task(), session.limits).wait()
    return session.fail(outcome) if isinstance(outcome, Fault) else outcome


def _read(session: Session, job: Job, *, pattern_only: bool = False) -> "Model":
    from dlpsolve.model.model import origin

    model = job.read(session.limits)
    for warning in origin(model).warnings:
        if not (pattern_only and warning.endswith(RELAXED)):
            session.warn(warning)
    return model


def _write_structure(stream: TextIO, format: str | None, model: "Model", structure: "Structure") -> None:
    from dlpsolve.report.structure import print_structure, structure_document

    if format == "dec":
        from dlpsolve.formats.dec import dec_text

        stream.write(dec_text(model, structure))
    elif format == "json":
        from dlpsolve.formats.result import write_json

        write_json(structure_document(model, structure), stream)
    else:
        print_structure(Page(stream), model, structure)
