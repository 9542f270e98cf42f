"""Where a result goes, and in what form."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TextIO

from dlpsolve.cli.guard import check_not_input
from dlpsolve.formats.atomic import STDOUT, atomic_binary, atomic_text, check_writable
from dlpsolve.formats.text import suffix
from dlpsolve.model.errors import InputError
from dlpsolve.model.status import Status
from dlpsolve.report.page import Page
from dlpsolve.runtime.trace import Step

if TYPE_CHECKING:
    from dlpsolve.model.model import Model
    from dlpsolve.model.result import Result

EXTENSIONS = {".json": "json", ".jsonl": "json", ".ndjson": "json", ".csv": "csv", ".xlsx": "xlsx", ".dec": "dec"}
PLAN_EXTENSIONS = (".csv", ".xlsx", "")  # a device or a pipe has none, and gets CSV
# An -o with such a name was probably meant for something else, since it gets a text table.
MEANT_FOR = {
    **dict.fromkeys((".png", ".svg"), "--plot FILE draws a picture"),
    **dict.fromkeys((".mps", ".lp"), "`dlpsolve convert` writes a model"),
    ".bas": "`solve --write-basis FILE` writes a basis",
    ".xls": "`solve -o FILE.xlsx` writes a workbook",
}


@dataclass(frozen=True, kw_only=True)
class Outputs:
    path: str = STDOUT
    format: str = "table"
    summary: bool = False
    duality: bool = False
    quiet: bool = False
    basis_path: str | None = None
    value_functions_path: str | None = None
    plan_path: str | None = None
    plot_path: str | None = None
    plot_series: Sequence[str] = ()
    plot_window: str | None = None

    @property
    def extra_paths(self) -> list[str]:
        paths = self.plan_path, self.basis_path, self.value_functions_path, self.plot_path
        return [path for path in paths if path is not None]

    def check_extras(self, inputs: Sequence[str] = ()) -> None:
        if self.format == "xlsx" and self.path == STDOUT and sys.stdout.isatty():
            raise InputError("a workbook cannot be shown on a terminal; add -o FILE.xlsx")
        if self.plan_path is not None and suffix(self.plan_path) not in PLAN_EXTENSIONS:
            raise InputError("the name of a plan must end with .csv or .xlsx", self.plan_path)
        if self.plot_path is not None:
            from dlpsolve.report.plot import check_plot_path

            check_plot_path(self.plot_path)
        for position, path in enumerate(self.extra_paths):
            check_destination(path, inputs)
            if os.path.realpath(path) in map(os.path.realpath, [self.path, *self.extra_paths[:position]]):
                raise InputError("two outputs cannot share a file", path)

    def check_fit(self, model: "Model") -> None:
        """Refuses before the solve what this model could not give after it."""
        from dlpsolve.model.model import origin

        if self.plan_path is not None and origin(model).timeline is None:
            raise InputError(
                "--plan needs a staircase YAML model; -o FILE.csv or -o FILE.xlsx lists any model's values"
            )
        if self.plot_path is not None and (self.plot_series or self.plot_window):
            from dlpsolve.report.plot import check_plot_choice

            check_plot_choice(model, self.plot_series, self.plot_window)

    def with_warnings(self, result: "Result") -> "Result":
        """Adds a warning for each thing asked for that this result cannot give."""
        from dlpsolve.model.model import origin

        model, missing = result._source, []
        if self.plan_path and (result.trajectory is None or result.duals is None):
            missing.append(f"{self.plan_path} was not written: the solve ended without a plan")
        if self.basis_path and result.basis is None:
            missing.append(f"{self.basis_path} was not written: the solve ended without a basis")
        if self.value_functions_path and result._value_functions is None:
            missing.append(f"{self.value_functions_path} was not written: the solve gave no value functions")
        if self.plot_path and result.status == Status.INTERRUPTED:
            missing.append(f"{self.plot_path} was not written: the solve was interrupted")
        if self.duality and model is not None and origin(model).timeline is None:
            missing.append("--duality needs a staircase YAML model, and was ignored")
        if self.format == "csv" and (result.ranging is not None or self.duality):
            missing.append("CSV has no place for ranges or Hamiltonians; the table and JSON formats show them")
        return result if result.status == Status.ERROR else replace(result, warnings=[*result.warnings, *missing])

    def write(self, result: "Result", stream: TextIO, *, heading: bool = True) -> None:
        if self.format == "table":
            from dlpsolve.report.solution import print_result

            print_result(Page(stream), result, heading=heading, summary=self.summary, duality=self.duality)
            return
        if self.format == "xlsx":
            from dlpsolve.formats.workbook import workbook
            from dlpsolve.report.sheets import sheets

            stream.buffer.write(workbook(sheets(result, summary=self.summary, duality=self.duality)))
            return
        from dlpsolve.formats.result import document, write_csv, write_json

        if self.format == "csv":
            write_csv(result, stream, summary=self.summary)
        else:
            write_json(document(result, summary=self.summary, hamiltonians=self._hamiltonians(result)), stream)

    def write_extras(self, result: "Result", steps: Sequence[Step]) -> None:
        if self.plan_path:
            from dlpsolve.formats.plan import write_plan
            from dlpsolve.model.plan import plan_of

            if plan := plan_of(result):
                with destination(self.plan_path) as stream:
                    write_plan(plan, stream, as_workbook=suffix(self.plan_path) == ".xlsx")
        if self.basis_path and result.basis is not None:
            from dlpsolve.formats.basis import write_basis

            write_basis(result.basis, self.basis_path)
        if self.value_functions_path and result._value_functions is not None:
            from dlpsolve.formats.value_functions import write_value_functions

            write_value_functions(result, self.value_functions_path)
        if self.plot_path and result._source is not None and result.status not in (Status.ERROR, Status.INTERRUPTED):
            from dlpsolve.report.plot import solve_picture

            picture = solve_picture(self.plot_path, result._source, result, steps, self.plot_series, self.plot_window)
            write_picture(self.plot_path, picture)

    def _hamiltonians(self, result: "Result") -> dict[str, list[float]] | None:
        if not self.duality:
            return None
        from dlpsolve.report.duality import hamiltonians

        return hamiltonians(result)


def format_of(path: str, allowed: Sequence[str]) -> str | None:
    chosen = EXTENSIONS.get(suffix(path))
    return chosen if chosen in allowed else None


def misleading_name(path: str) -> str | None:
    """A warning about a table that goes to this file for want of a format."""
    hint = MEANT_FOR.get(suffix(path))
    return hint and f"{path} gets a text table, whatever its name; {hint}"


def check_destination(path: str, inputs: Sequence[str] = ()) -> None:
    check_not_input(path, inputs)
    check_writable(path)


def write_picture(path: str, content: bytes) -> None:
    with atomic_binary(path) as file:
        file.write(content)


@contextmanager
def destination(path: str) -> Iterator[TextIO]:
    """A file written whole, or standard output. A reader that has closed its pipe has all that it wants."""
    try:
        with atomic_text(path) as stream:
            yield stream
            check_not_input(path)  # a reader may have met it meanwhile
    except BrokenPipeError:
        _discard_unwritten(path)
    except InputError:
        _discard_unwritten(path)
        raise


def _discard_unwritten(path: str) -> None:
    """Python would try again to write what is left in standard output's buffer, and complain, as it exits."""
    if path == STDOUT:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
