"""The few lines that say what was solved and how it ended."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from dlpsolve.model.status import Status
from dlpsolve.report.page import Page, Span
from dlpsolve.report.text import counted, duration

if TYPE_CHECKING:
    from dlpsolve.model.model import Model
    from dlpsolve.model.result import Result

LABEL_WIDTH = 11
STATUS_STYLES = {Status.OPTIMAL: "bold green", Status.FAILED: "bold red", Status.ERROR: "bold red"}


def print_fact(page: Page, label: str, *spans: Span) -> None:
    page.paragraph((label.ljust(LABEL_WIDTH), "cyan"), *spans)


def print_model(page: Page, path: str | None, model: "Model") -> None:
    rows, columns = model.shape
    sizes = [counted(rows, "row"), counted(columns, "column"), counted(model.A.nnz, "nonzero")]
    if model.Q is not None:
        sizes.append("a quadratic objective")
    print_fact(page, "Model", f"{'standard input' if path == '-' else path}: {', '.join(sizes)}")


def print_structure_line(page: Page, structure: Mapping[str, Any]) -> None:
    words = [str(structure["kind"])]
    if structure["kind"] != "general":
        words.append(counted(structure["blocks"], "stage" if structure["kind"] == "dynamic" else "block"))
    border = [counted(count, noun) for noun in ("row", "column") if (count := structure[f"coupling_{noun}s"])]
    if border:
        words.append(f"a border of {' and '.join(border)}")
    print_fact(page, "Structure", ", ".join(words))


def print_heading(page: Page, result: "Result") -> None:
    if result._source is not None:
        print_model(page, result.model, result._source)
    if result.structure:
        print_structure_line(page, result.structure)


def print_verdict(page: Page, result: "Result") -> None:
    print_fact(page, "Status", (result.status, STATUS_STYLES.get(result.status, "bold yellow")))
    if result.message:
        for line in result.message.split("\n"):
            print_fact(page, "", line)
    if result.objective is not None:
        objective = (
            f"{result.objective + 0.0:.10g}" if page.terminal else repr(result.objective + 0.0).removesuffix(".0")
        )
        remark = result.sense if result.status == Status.OPTIMAL else f"{result.sense}; not an optimum"
        print_fact(page, "Objective", (objective, "bold"), f" ({remark})")
    if result.methods:
        print_fact(page, "Methods", _work(result))
    if result.residuals:
        print_fact(page, "Residuals", residual_words(result.residuals))
    read, solve, total = (duration(result.seconds[key]) for key in ("read", "solve", "total"))
    print_fact(page, "Time", f"{total} ({read} reading, {solve} solving)")


def residual_words(residuals: Mapping[str, float]) -> str:
    return ", ".join(f"{key} {value:.1e}" if value else f"{key} 0" for key, value in residuals.items())


def _work(result: "Result") -> str:
    words = [", then ".join(result.methods), counted(result.iterations, "iteration")]
    if result.finish:
        words.append(f"exact finish {result.finish}")
    if result.ranks > 1:
        words.append(counted(result.ranks, "rank"))
    return "; ".join(words)
