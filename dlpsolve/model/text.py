"""Names as text that is safe to print."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

BATCH = 20_000  # names turned into text at once

# Control characters, line separators, changes of writing direction and lone surrogates.
_LIVE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def inert(text: str) -> str:
    """The text with each character that a terminal would act on spelled out, as in `\\x1b`."""
    return text if text.isprintable() else re.sub(_LIVE, lambda match: ascii(match[0])[1:-1], text)


def all_inert(texts: list[str]) -> list[str]:
    return texts if "".join(texts).isprintable() else [inert(text) for text in texts]


def batches(names: Sequence[str]) -> Iterator[tuple[slice, list[str]]]:
    """Runs of names with their positions. Lazy names are far quicker to go through than to slice."""
    remaining = iter(names)
    for start in range(0, len(names), BATCH):
        yield slice(start, start + BATCH), list(islice(remaining, BATCH))
