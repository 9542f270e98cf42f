"""The answer, in the user's own sense, units and order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.basis import Basis
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status
from dlpsolve.model.value_functions import ValueFunctions

if TYPE_CHECKING:
    import pandas


class NamedVector(Mapping[str, float]):
    """Numbers by name. `array` and `numpy.asarray` give them in the model's order."""

    def __init__(self, names: Sequence[str], array: Vector) -> None:
        self.names, self.array = names, array

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def __getitem__(self, name: str) -> float:
        return float(self.array[self._positions[name]])

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.array)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Vector:
        return np.array(self.array, dtype=dtype, copy=copy)

    def to_series(self) -> "pandas.Series":
        """A copy for pandas, indexed by name."""
        pandas = _pandas()
        return pandas.Series(self.array, pandas.Index(list(self.names), name="name"), copy=True)

    def __repr__(self) -> str:
        head = [f"{name!r}: {value!r}" for name, value in zip(self.names[:10], self.array[:10].tolist(), strict=True)]
        return "{" + ", ".join(head + ["..."] * (len(self) > 10)) + "}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """Its public fields are the keys of the JSON result, and `basis`. docs/results.md describes them."""

    status: Status
    model: str | None = None
    message: str | None = None
    sense: str | None = None
    objective: float | None = None
    methods: list[str] = field(default_factory=list)
    iterations: int = 0
    structure: dict[str, Any] | None = None
    residuals: dict[str, float] | None = None
    seconds: dict[str, float] = field(default_factory=lambda: {"read": 0.0, "solve": 0.0, "total": 0.0})
    values: NamedVector | None = None
    reduced_costs: NamedVector | None = None
    activities: NamedVector | None = None
    duals: NamedVector | None = None
    certificate: dict[str, dict[str, float]] | None = None
    warnings: list[str] = field(default_factory=list)
    finish: str | None = None  # "taken" or "not taken"; None when the penalty finish did not run
    trajectory: dict[str, list[float]] | None = None
    # {"costs": {column: (low, high)}, "rhs": {row: (low, high)}}, with None for an end that is not finite
    ranging: dict[str, dict[str, tuple[float | None, float | None]]] | None = None
    explanation: dict[str, Any] | None = None
    ranks: int = 1
    basis: Basis | None = None

    _learnt: Any = field(default=None, repr=False)  # for a solve that starts from this result: driver/start.py
    # For the report only.
    _source: Model | None = field(default=None, repr=False)
    _row_blocks: Indices | None = field(default=None, repr=False)
    _column_blocks: Indices | None = field(default=None, repr=False)
    _value_functions: ValueFunctions | None = field(default=None, repr=False)

    def to_frame(self) -> "pandas.DataFrame":
        """The plan of a staircase model for pandas: the table that `--plan` writes."""
        from dlpsolve.model.plan import plan_of

        if (plan := plan_of(self)) is None:
            if self.values is None or self.duals is None:
                raise InputError(f"there is no plan, since the status is {self.status}")
            raise InputError(
                "only a staircase YAML model has a plan; result.values.to_series() gives any model's values"
            )
        pandas, columns = _pandas(), plan.columns()
        unit = pandas.to_datetime(["2000-01-01"]).dtype  # as this version of pandas reads dates from a file
        return pandas.DataFrame({key: c.astype(unit) if c.dtype.kind == "M" else c for key, c in columns.items()})


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("this needs pandas, which this installs: pip install 'dlpsolve[pandas]'") from None
    return pandas
