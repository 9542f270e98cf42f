"""Warnings and refusals that more than one reader words alike."""

import re
from collections.abc import Sequence

from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.errors import InputError

RELAXED = "this is the continuous relaxation of an integer model"


class Notes:
    """Collects the warnings about one file, and makes its errors."""

    def __init__(self, source: TextSource) -> None:
        self.source = source
        self.warnings: list[str] = []

    def warn(self, text: str, line: int | None = None) -> None:
        self.warnings.append(text if line is None else f"line {line}: {text}")

    def error(self, cause: str, line: int | None = None) -> InputError:
        return self.source.error(cause, line)

    def unsupported(self, feature: str, line: int) -> InputError:
        return self.error(f"{feature} are not supported: only continuous models with linear constraints are", line)

    def look_alikes(self, columns: Sequence[str]) -> None:
        if columns:
            self.warn(f"the name {some(columns)} is read as two columns, since its accents are encoded in two ways")

    def relax(self, allowed: bool, first_name: str, count: int, line: int) -> None:
        """Refuse integer columns, or say that they are being relaxed."""
        columns = f"{count:,} integer column{'s' * (count > 1)}"
        if not allowed:
            found = f"this is an integer model, with {columns} such as {quoted(first_name)}"
            raise self.error(f"{found}; --relax solves its continuous relaxation", line)
        self.warn(f"{columns} relaxed: {RELAXED}")


def some(names: Sequence[str], count: int | None = None) -> str:
    """The first of some names, and how many more there are."""
    more = (len(names) if count is None else count) - 1
    return quoted(names[0]) + (f" and {more:,} more" if more else "")


def not_a_number(text: str) -> str:
    if re.fullmatch(r"[-+]?[\d.]*,[\d,.]+([eEdD][-+]?\d+)?", text):
        return f"{quoted(text)} has a decimal comma; expected a number with a decimal point and no separators"
    return f"expected a number, not {quoted(text)}"
