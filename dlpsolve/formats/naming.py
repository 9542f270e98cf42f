"""Names that a format can hold."""

import re
from collections.abc import Callable, Container, Sequence

from dlpsolve.formats.text import quoted


def unused_name(wanted: str, taken: Container[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    return name


def writable_names(
    names: Sequence[str], kind: str, legal: re.Pattern[str], repair: Callable[[str], str], warnings: list[str]
) -> list[str]:
    """The names, with those that are not `legal` repaired and kept distinct. A change adds to `warnings`."""
    result = list(names)
    illegal = [k for k, match in enumerate(map(legal.fullmatch, result)) if not match]
    if illegal:
        taken = set(result)
        for k in illegal:
            repaired = repair(result[k])
            result[k] = unused_name(f"{repaired}_{k}", taken) if repaired in taken else repaired
            taken.add(result[k])
        example = f"{quoted(names[illegal[0]])} is written as {quoted(result[illegal[0]])}"
        warnings.append(f"the format cannot hold {len(illegal):,} of the {kind} names: {example}")
    return result
