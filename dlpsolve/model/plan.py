"""A staircase model's solution as one table: a row for each period and scenario, and a column for each series."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import origin
from dlpsolve.model.timeline import Timeline

if TYPE_CHECKING:
    from dlpsolve.model.result import Result


@dataclass(frozen=True, eq=False)
class Series:
    heading: str
    kind: Literal["state", "control", "costate", "dual"]
    values: Vector  # a row for each t and a column for each scenario; NaN at a t that it does not have


@dataclass(frozen=True, eq=False)
class Plan:
    """Row t has x(t), u(t), p(t) and lambda(t). With states there is a last row, t = horizon, for x and p alone.

    A scenario's multipliers are divided by its probability, so that they read as prices.
    """

    timeline: Timeline
    x: Vector
    y: Vector | None

    @property
    def length(self) -> int:
        return self.timeline.horizon + bool(self.timeline.states)

    def series(self) -> Iterator[Series]:
        scenarios = self.timeline.scenarios
        first, probabilities = (scenarios.first, scenarios.probabilities) if scenarios else (self.timeline, np.ones(1))
        columns, rows = (scenarios.column_stride, scenarios.row_stride) if scenarios else (0, 0)

        def gathered(vector: Vector, at: slice, stride: int, start: int = 0) -> Vector:
            positions = np.arange(at.start, at.stop, at.step)[:, None] + stride * np.arange(len(probabilities))
            values = np.full((self.length, len(probabilities)), np.nan)
            values[start : start + len(positions)] = vector[positions]
            return values

        for name, at in first.states.items():
            yield Series(name, "state", gathered(self.x, at, columns))
        for name, at in first.controls.items():
            yield Series(name, "control", gathered(self.x, at, columns))
        if self.y is not None:
            for name, at in first.dynamics.items():
                yield Series(f"p({name})", "costate", gathered(self.y, at, rows, start=1) / probabilities)
            for name, at in first.constraints.items():
                yield Series(f"dual({name})", "dual", gathered(self.y, at, rows) / probabilities)

    def labels(self) -> list[tuple[str, NDArray[Any]]]:
        """The columns that say which row it is."""
        timeline, scenarios = self.timeline, self.timeline.scenarios
        t = np.repeat(np.arange(self.length), len(scenarios.names) if scenarios else 1)
        labels: list[tuple[str, NDArray[Any]]] = [("t", t)]
        if timeline.dates is not None:
            is_free = timeline.date_heading not in (None, "", "t", "scenario")
            labels.append((str(timeline.date_heading) if is_free else "date", timeline.dates[t]))
        if scenarios:
            labels.append(("scenario", np.tile(np.array(scenarios.names, object), self.length)))
        return labels

    def columns(self) -> dict[str, NDArray[Any]]:
        """A heading that comes again, as that of a state named t, is numbered as pandas would number it."""
        columns: dict[str, NDArray[Any]] = {}
        repeats: Counter[str] = Counter()
        for name, cells in (*self.labels(), *((each.heading, each.values.ravel()) for each in self.series())):
            heading = name
            while heading in columns:
                repeats[name] += 1
                heading = f"{name}.{repeats[name]}"
            columns[heading] = cells
        return columns


def plan_of(result: "Result") -> Plan | None:
    """None for another kind of model, and without a point that has multipliers."""
    timeline = None if result._source is None else origin(result._source).timeline
    if timeline is None or result.values is None or result.duals is None:
        return None
    return Plan(timeline, result.values.array, result.duals.array)


def spelled_dates(dates: NDArray[np.datetime64], *, seconds: bool = False) -> list[str]:
    """As briefly as all of them allow. Where they need a time of day, `seconds` has it written in full."""
    units: tuple[Literal["D", "m", "s"], ...] = ("D", "s") if seconds else ("D", "m", "s")
    unit = next(unit for unit in units if (dates.astype(f"datetime64[{unit}]") == dates).all())
    return [text.replace("T", " ") for text in np.datetime_as_string(dates, unit).tolist()]
