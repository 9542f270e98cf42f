"""The names of a staircase model's rows and columns, as in `make[chair,wet,3]`: members, scenario, period."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain

from dlpsolve.model.names import LazyNames


def stems(name: str, combinations: Iterable[Sequence[str]]) -> list[str]:
    """The beginnings of a family's names, as in `make[chair,`."""
    return [f"{name}[{''.join(f'{member},' for member in members)}" for members in combinations]


def closed(stem: str) -> str:
    """The name of a stem to which nothing is added. No name ends with a bracket, so that is one without members."""
    return stem[:-1] if stem.endswith("[") else f"{stem[:-1]}]"


@dataclass(frozen=True, eq=False)
class Run:
    """The same stems for each of some periods, or once without a period."""

    stems: Sequence[str]
    periods: range | None = None
    scenario: str = ""  # with its comma

    def __len__(self) -> int:
        return len(self.stems) * (1 if self.periods is None else len(self.periods))

    def __iter__(self) -> Iterator[str]:
        if self.periods is None:
            return (closed(stem + self.scenario) for stem in self.stems)
        ends = (f"{self.scenario}{t}]" for t in self.periods)
        return (stem + end for end in ends for stem in self.stems)

    def name(self, index: int) -> str:
        period, position = divmod(index, len(self.stems))
        stem = self.stems[position] + self.scenario
        return closed(stem) if self.periods is None else f"{stem}{self.periods[period]}]"


class RunNames(LazyNames):
    def __init__(self, runs: Iterable[Run]) -> None:
        self._runs = [run for run in runs if len(run)]
        self._starts = [0, *accumulate(map(len, self._runs))]

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(self._runs)

    def name(self, index: int) -> str:
        run = bisect_right(self._starts, index) - 1
        return self._runs[run].name(index - self._starts[run])
