"""Numbers and names in words for a reader."""

from dlpsolve.model.text import inert

__all__ = ["counted", "duration", "inert", "rounded"]


def rounded(number: float) -> str:
    return f"{number + 0.0:.8g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    return f"{seconds:.{3 if seconds < 1 else 2}f} s"
