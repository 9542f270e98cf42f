from collections.abc import Sequence

from dlpsolve.model.arrays import Vector

def reprs(numbers: Vector, not_finite: str | None = None) -> list[str]: ...
def filled(
    pattern: str,
    columns: list[list[str] | Vector],
    not_finite: str | None = None,
    widths: Sequence[int] | None = None,
) -> str: ...
