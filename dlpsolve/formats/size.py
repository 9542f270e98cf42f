"""The limit on models that a short file can describe, checked before they are built."""

from dlpsolve.runtime.resources import available_bytes, spelled_size

MAX_ENTRIES = 500_000_000
BYTES_PER_ENTRY = 50  # at the peak of building


def excess(entries: int) -> str | None:
    """Why a model with so many rows, columns and nonzeros together is not built; None if it may be."""
    if entries > MAX_ENTRIES:
        return f"{spelled(entries)} rows, columns and nonzeros, and the limit is {MAX_ENTRIES:,}"
    if (needed := entries * BYTES_PER_ENTRY) > (free := available_bytes()):
        memory = f"{spelled_size(needed)} of memory where {spelled_size(free)} is available"
        return f"{entries:,} rows, columns and nonzeros, which need {memory} (--memory-limit would not help)"
    return None


def spelled(count: int) -> str:
    """A count that may be far beyond the range of a float."""
    if count < 10**15:
        return f"{count:,}"
    return f"about 10^{round(count.bit_length() * 0.30103)}"
