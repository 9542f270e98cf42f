"""Everything that a user can set about reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral

from dlpsolve.model.errors import InputError

FORMATS = ("mps", "lp", "yaml", "smps")
READERS = ("native", "pysmps")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    format: str | None = None
    relax: bool = False
    sense: str | None = None
    reader: str | None = None
    sample: int | None = None
    seed: int = 0
    sense_comment: bool = True  # whether *SENSE: in an MPS file counts; to CBC it is a comment like any other
    parameters: Mapping[str, float] | None = None  # in place of a staircase file's own

    def __post_init__(self) -> None:
        for name, allowed in (("format", FORMATS), ("sense", ("minimize", "maximize")), ("reader", READERS)):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {getattr(self, name)!r}")
        for name, value, least in (("sample", 1 if self.sample is None else self.sample, 1), ("seed", self.seed, 0)):
            if not (isinstance(value, Integral) and int(value) >= least):
                raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
