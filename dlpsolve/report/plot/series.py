"""One series of a plan in a panel of its own, so that none hides another and each has its own scale."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.ticker import MaxNLocator

from dlpsolve.model.arrays import Vector
from dlpsolve.model.plan import Series
from dlpsolve.model.text import inert
from dlpsolve.model.timeline import Timeline
from dlpsolve.report.ranking import NOISE

MOST_PERIODS = 400  # that a line shows one by one; beyond them it would be a solid block
MOST_BANDS = 400
LEAST_DAYS = 14  # for a daily band and a map
MOST_SCENARIOS = 5  # that get a line each
LONGEST_LABEL = 48
DAY = 86_400
COLOURS = {"state": "C0", "control": "C1", "costate": "C2", "dual": "C4"}
DASHES = ("-", "--", ":", "-.", (0, (1, 3)))


class SeriesPanels:
    """Draws series over the same periods: as lines if they are few, else as bands, with a map where days repeat."""

    def __init__(self, timeline: Timeline, periods: range) -> None:
        self._periods, self._scenarios, self._dates = periods, timeline.scenarios, timeline.dates
        self._probabilities = np.ones(1) if timeline.scenarios is None else timeline.scenarios.probabilities
        self._across = np.arange(timeline.horizon + 1.0) if timeline.dates is None else date2num(timeline.dates)
        self.is_long = len(periods) > MOST_PERIODS
        self._per_day = self._slot = 0  # periods in a day, and how many of them precede the first
        if self._dates is not None and self.is_long:
            first, second = self._dates[periods.start : periods.start + 2].astype(np.int64).tolist()
            step = second - first
            if step <= DAY / 4 and DAY % step == 0 and len(periods) * step >= LEAST_DAYS * DAY:
                self._per_day, self._slot = DAY // step, first % DAY // step

    @property
    def has_maps(self) -> bool:
        return self._per_day > 0

    def draw(self, axes: Axes, series: Series, *, legend: bool) -> None:
        (self._draw_band if self.is_long else self._draw_lines)(axes, series)
        axes.set_title(_label(series.heading), loc="left")
        low, high = axes.dataLim.intervaly
        if high - low < (least := NOISE * max(abs(low), abs(high), 1)):  # rounding is not to fill the panel
            axes.set_ylim(low - 1e6 * least, high + 1e6 * least)
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
        self._mark_time(axes)
        handles, labels = axes.get_legend_handles_labels()
        if legend and handles:
            place: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 0.97), "borderaxespad": 0}
            names = [label.removeprefix(" ") for label in labels]
            axes.legend(handles, names, ncols=len(handles), fontsize=8, columnspacing=1, **place)

    def draw_map(self, axes: Axes, series: Series) -> None:
        """A column for each day and a row for each time of day."""
        cells = _grouped(self._values(series) @ self._probabilities, self._per_day, self._slot).T
        low, high = np.nanmin(cells), np.nanmax(cells)
        least = NOISE * max(abs(low), abs(high), 1)
        signed = low < -least and high > least
        norm = CenteredNorm() if signed else Normalize(low, high if high - low > least else low + 1e6 * least)
        first = np.floor(self._across[self._periods.start])
        extent = first, first + cells.shape[1], 0, 24
        colours = "RdBu_r" if signed else "Blues" if high > least else "Blues_r"
        image = axes.imshow(cells, colours, norm, aspect="auto", origin="lower", extent=extent, interpolation="nearest")
        axes.figure.colorbar(image, ax=axes, pad=0.01, aspect=12).ax.ticklabel_format(useOffset=False)
        axes.set(ylabel="hour", yticks=range(0, 25, 6))
        axes.set_title(f"{'expectation ' * bool(self._scenarios)}by day and hour", loc="left", color="0.4")
        self._mark_time(axes)

    def _values(self, series: Series) -> Vector:
        return series.values[self._periods.start : self._periods.stop]

    def _draw_lines(self, axes: Axes, series: Series) -> None:
        """A state is a point in time; anything else holds through its period."""
        ends = slice(self._periods.start, self._periods.stop + 1)
        held, colour = series.kind in ("control", "dual"), COLOURS[series.kind]
        across, values = self._across[ends], series.values[ends]
        if held:
            values = np.vstack([self._values(series), self._values(series)[-1:]])
        style: dict[str, Any] = {"drawstyle": "steps-post"} if held else {"marker": "." if len(across) < 40 else ""}
        if self._scenarios is None:
            axes.plot(across, values[:, 0], color=colour, linewidth=1.3 if len(across) < 100 else 0.9, **style)
        elif (count := len(self._scenarios.names)) <= MOST_SCENARIOS:
            # Each line is thinner than the one below it, so that all show where they coincide.
            for k, name in enumerate(self._scenarios.names):
                width, label = 1.2 + 0.9 * (count - 1 - k), f" {_label(name, 12)}"
                axes.plot(across, values[:, k], linestyle=DASHES[k], linewidth=width, label=label, **style)
        else:
            low, high = values.min(axis=1), values.max(axis=1)
            step: Any = "post" if held else None
            axes.fill_between(
                across, low, high, step=step, color=colour, alpha=0.25, lw=0, label=f"{count:,} scenarios"
            )
            axes.plot(across, values @ self._probabilities, color=colour, label="expectation", **style)

    def _draw_band(self, axes: Axes, series: Series) -> None:
        """The least, the mean and the most of each day, or of each run of periods."""
        values, unit = self._values(series), self._per_day or 1
        size = unit * -(-len(values) // (unit * MOST_BANDS))
        if not self._per_day and len(values) % 24 == 0 and len(values) >= 24 * LEAST_DAYS * 4:
            size = 24 * -(-size // 24)  # they may well be hours, whose daily swing would otherwise beat with the runs

        def each(reduce: Callable[..., Vector], numbers: Vector) -> Vector:
            with warnings.catch_warnings(action="ignore"):  # a run may have no number
                reduced = reduce(_grouped(numbers, size, self._slot), axis=1)
            return np.append(reduced, reduced[-1])

        low, high = each(np.nanmin, values.min(axis=1)), each(np.nanmax, values.max(axis=1))
        starts = np.clip(np.arange(len(low)) * size - self._slot, 0, len(values)) + self._periods.start
        run = "day" if size == self._per_day else f"{size // unit:,} {'days' if self._per_day else 'periods'}"
        across, colour = self._across[starts], COLOURS[series.kind]
        label = f"range of each {run}" + ", over all scenarios" * bool(self._scenarios)
        axes.fill_between(across, low, high, step="post", color=colour, alpha=0.3, linewidth=0, label=label)
        mean = each(np.nanmean, values @ self._probabilities)
        axes.plot(across, mean, drawstyle="steps-post", color=colour, linewidth=0.9, label="mean")

    def _mark_time(self, axes: Axes) -> None:
        start, stop = self._across[[self._periods.start, self._periods.stop]]
        margin = 0 if self.is_long else (stop - start) / 50
        axes.set_xlim(start - margin, stop + margin)
        if self._dates is None:
            axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
            axes.set_xlabel("period")
            return
        locator = AutoDateLocator(minticks=3, maxticks=13 if self.is_long else 8)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(
            ConciseDateFormatter(locator, show_offset=not self.is_long or stop - start < 365)
        )


def _grouped(values: Vector, size: int, before: int) -> Vector:
    """Rows of so many values, of which the first row lacks `before`."""
    return np.pad(values, (before, -(before + len(values)) % size), constant_values=np.nan).reshape(-1, size)


def _label(name: str, longest: int = LONGEST_LABEL) -> str:
    return inert(name if len(name) <= longest else f"{name[: longest - 3]}...")
