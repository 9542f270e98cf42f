"""The events that a solve emits. Nothing below the report prints."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class StructureFound:
    kind: str
    blocks: int
    coupling_rows: int
    coupling_columns: int


@dataclass(frozen=True)
class Note:
    """One line about a phase, such as what presolve removed."""

    text: str


@dataclass(frozen=True)
class Step:
    """One line of a method's trace. The keys of `fields` are its column headings.

    "objective" and "dual objective" are shown in the user's sense and units. "primal", "dual", "gap" and
    "infeasibility" are the measures that fall to zero.
    """

    method: str
    number: int
    fields: Mapping[str, float | int | str]


Event: TypeAlias = StructureFound | Note | Step
Listener: TypeAlias = Callable[[Event], None]


def ignore(event: Event) -> None:
    """The listener of a quiet solve."""
