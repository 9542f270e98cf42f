"""Runs a request, and ends the way that CBC's callers expect."""

import os
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from dlpsolve.cli.cbc.request import Request
from dlpsolve.cli.guard import protect_inputs
from dlpsolve.cli.job import timed
from dlpsolve.cli.outputs import Outputs, check_destination, destination
from dlpsolve.cli.session import Session
from dlpsolve.cli.single import solve_one
from dlpsolve.cli.solve import job_of, solve
from dlpsolve.model.errors import InputError
from dlpsolve.model.status import Status
from dlpsolve.report.summary import print_verdict
from dlpsolve.runtime.trace import Step

if TYPE_CHECKING:
    from dlpsolve.model.result import Result


def answer(session: Session, request: Request) -> int:
    try:
        with solve.make_context("dlpsolve-cbc", request.solve_arguments()) as context:
            flags = context.params
            job = job_of(flags["models"][0], flags)
    except click.ClickException as error:
        raise InputError(error.format_message()) from None
    # PuLP 3 sends -max with a maximisation, and PuLP 4 negates its costs. Both also write the comment.
    job = replace(job, reading={**job.reading, "sense_comment": False})
    outputs = Outputs(path=request.solution or os.devnull, quiet=flags["quiet"], basis_path=flags["write_basis"])
    protect_inputs([job], [outputs.path])
    check_destination(outputs.path, [job.path])
    return solve_one(session, job, outputs, partial(_deliver, request.every_line))


def _deliver(every_line: bool, session: Session, result: "Result", outputs: Outputs, steps: list[Step]) -> int:
    from dlpsolve.formats.cbc import log_lines, write_solution

    result = timed(outputs.with_warnings(result), session.start)
    for warning in result.warnings:
        session.warn(warning)
    if result.status == Status.ERROR:
        session.complain(str(result.message))
    else:
        session.notices.line()
        print_verdict(session.notices, result)
        for line in ["", *log_lines(result)]:
            session.notices.line(line)
    # Also after an error: linopy ignores the exit code, and would read an old solution.
    with destination(outputs.path) as stream:
        write_solution(result, stream, every_line=every_line)
    outputs.write_extras(result, steps)
    # PuLP and Pyomo raise on any other code than 0, so it is kept for runs that did not come to an end.
    return session.exit_code(result.status) if result.status in (Status.ERROR, Status.INTERRUPTED) else 0
