"""What the interfaces to modelling tools share: the options, the warm start and the log of one solve."""

import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TextIO, cast

from dlpsolve.driver.solve import solve
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.names import LazyNames
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.report.page import Page
from dlpsolve.report.summary import print_fact, print_verdict
from dlpsolve.runtime.options import Options

KEYWORDS = frozenset({*Options.__dataclass_fields__, "progress"})


def solve_for_tool(model: Model, options: Mapping[str, Any], logs: Sequence[TextIO] = ()) -> Result:
    """`options` are the keywords of `dlpsolve.solve`; None means the default. The trace and verdict go to `logs`."""
    if unknown := sorted(options.keys() - KEYWORDS):
        raise InputError(f"dlpsolve has no option {unknown[0]!r}; its options are {', '.join(sorted(KEYWORDS))}, relax")
    keywords = {key: value for key, value in options.items() if value is not None}
    if not logs:
        return solve(model, **keywords)
    log = logs[0] if len(logs) == 1 else cast(TextIO, _Tee(logs))
    result = solve(model, **{"progress": log, **keywords})
    page = Page(log)
    page.line()
    for warning in result.warnings:
        print_fact(page, "Warning", warning)
    print_verdict(page, result)
    log.flush()
    return result


def has_point(result: Result) -> bool:
    """Whether there is an optimum, or the best point of a run that was cut short, with its duals."""
    return result.objective is not None


def is_feasible(result: Result, options: Mapping[str, Any]) -> bool:
    """The best point of an interior method need not be."""
    if result.status == Status.OPTIMAL:
        return True
    tolerance = options.get("tolerance") or Options.tolerance
    return result.residuals is not None and result.residuals["primal"] <= tolerance


def integer_refusal(count: int, example: str, advice: str) -> str:
    found = f"{count:,} integer variable{'s' * (count > 1)}, such as {example}"
    return f"dlpsolve solves continuous models, and this one has {found}; {advice} solves its continuous relaxation"


class NamesOf(LazyNames):
    """A tool makes a name slowly, and few solves need any."""

    def __init__(self, items: Sequence[Any], name_of: Callable[[Any], str]) -> None:
        self._items, self._name_of = items, name_of

    def __len__(self) -> int:
        return len(self._items)

    def name(self, index: int) -> str:
        return self._name_of(self._items[index])


class _Tee(io.TextIOBase):
    def __init__(self, streams: Iterable[TextIO]) -> None:
        self._streams = list(streams)

    def write(self, text: str) -> int:
        for stream in self._streams:
            stream.write(text)
        return len(text)

    def flush(self) -> None:
        for stream in self._streams:
            if not getattr(stream, "closed", False):
                stream.flush()
