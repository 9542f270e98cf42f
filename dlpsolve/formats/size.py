"""The limit on models that a short file can describe, checked before they are built."""

import os

MAX_ENTRIES = 500_000_000
BYTES_PER_ENTRY = 50  # at the peak of building


def excess(entries: int) -> str | None:
    """Why a model with so many rows, columns and nonzeros together is not built; None if it may be."""
    if entries > MAX_ENTRIES:
        return f"{spelled(entries)} rows, columns and nonzeros, and the limit is {MAX_ENTRIES:,}"
    if (needed := entries * BYTES_PER_ENTRY) > (memory := _memory()):
        return f"{entries:,} rows, columns and nonzeros, which need {needed / 1e9:.1f} GB of the {memory / 1e9:.1f} GB"
    return None


def spelled(count: int) -> str:
    """A count that may be far beyond the range of a float."""
    if count < 10**15:
        return f"{count:,}"
    return f"about 10^{round(count.bit_length() * 0.30103)}"


def _memory() -> float:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return float("inf")
