"""What the user calls the rows and columns of a layout: their names, and the timeline that finds each series."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from dlpsolve.formats.staircase.indexed import SCENARIO
from dlpsolve.formats.staircase.layout import Layout, Section
from dlpsolve.formats.staircase.names import Run, RunNames, closed, stems
from dlpsolve.formats.staircase.system import System
from dlpsolve.formats.text import quoted
from dlpsolve.model.errors import InputError
from dlpsolve.model.timeline import Scenarios, Timeline


class Labels:
    def __init__(self, system: System, layout: Layout) -> None:
        self._system, self._layout = system, layout
        self._scenarios = [] if system.probabilities is None else list(system.sets.members[SCENARIO])
        self._marks = [f"{scenario}," for scenario in self._scenarios] or [""]
        self._designs, self._states, self._controls, self._constraints, self._cycles = map(
            self._stems, (layout.designs, layout.states, layout.controls, layout.constraints, layout.cycles)
        )
        self._totals = {name: self._stems(section) for name, section in layout.totals.items()}

    def column_names(self) -> RunNames:
        horizon, period = self._system.horizon, self._states + self._controls
        runs = [Run(self._designs), Run(self._controls, range(self._system.shared_until))]
        for mark in self._marks:
            runs += Run(period, range(horizon), mark), Run(self._states, range(horizon, horizon + 1), mark)
        return self._distinct(RunNames(runs))

    def row_names(self) -> RunNames:
        system, layout = self._system, self._layout
        runs = [
            Run(self._stems(layout.dynamics, ".next") + self._constraints, range(system.horizon)),
            Run(self._stems(layout.cycles, ".cycle")),
            *self._total_runs(),
            Run(self._stems(layout.ties, ".shared"), range(system.shared_until)),
        ]
        return self._distinct(RunNames(replace(run, scenario=mark) for mark in self._marks for run in runs))

    def timeline(self) -> Timeline:
        first, probabilities, layout = self._timeline([""]), self._system.probabilities, self._layout
        if probabilities is None:
            return first
        scenarios = Scenarios(self._scenarios, probabilities, first, layout.column_stride, layout.row_stride)
        return replace(self._timeline(self._marks), scenarios=scenarios)

    def _timeline(self, marks: list[str]) -> Timeline:
        layout, horizon = self._layout, self._system.horizon

        def places(run: Run, start: int, stride: int) -> Iterator[tuple[str, int]]:
            for scenario, mark in enumerate(marks):
                for place, name in enumerate(replace(run, scenario=mark), start + scenario * stride):
                    yield name, place

        def columns(names: list[str], section: Section, length: int) -> dict[str, slice]:
            found = places(Run(names), section.start, layout.column_stride)
            return {name: slice(at, at + layout.width * length, layout.width) for name, at in found}

        def rows(names: list[str], section: Section) -> dict[str, slice]:
            found = places(Run(names), section.start, layout.row_stride)
            return {name: slice(at, at + layout.height * horizon, layout.height) for name, at in found}

        totals: dict[str, int] = {}
        spans: list[int] = []
        for (name, total), run in zip(self._system.totals.items(), self._total_runs(), strict=True):
            totals.update(places(run, layout.totals[name].start, layout.row_stride))
            spans += [t for t in ([0] if total.starts is None else total.starts.tolist()) for _ in run.stems] * len(
                marks
            )
        return Timeline(
            horizon,
            designs={closed(stem): column for column, stem in enumerate(self._designs)},
            states=columns(self._states, layout.states, horizon + 1),
            controls=columns(self._controls, layout.controls, horizon),
            dynamics=rows(self._states, layout.dynamics),
            constraints=rows(self._constraints, layout.constraints),
            cycles=dict(places(Run(self._cycles), layout.cycles.start, layout.row_stride)),
            totals=totals,
            total_starts=spans,
        )

    def _total_runs(self) -> Iterator[Run]:
        for name, total in self._system.totals.items():
            yield Run(self._totals[name], None if total.starts is None else range(total.spans))

    def _stems(self, section: Section, suffix: str = "") -> list[str]:
        combinations = self._system.sets.combinations
        return [stem for name, sets in section.sets.items() for stem in stems(name + suffix, combinations(sets))]

    def _distinct(self, names: RunNames) -> RunNames:
        """Only commas within the members of two sets can make two names alike."""
        with_commas = sum(any("," in member for member in each) for each in self._system.sets.members.values())
        if with_commas > 1 or (with_commas and self._system.shared_until):
            for name, count in Counter(names).most_common(1):
                if count > 1:
                    raise InputError(f"commas within members give two rows or columns the name {quoted(name)}")
        return names
