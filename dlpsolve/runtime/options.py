"""Everything that a user can set about a solve."""

import math
import os
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TYPE_CHECKING

from dlpsolve.model.errors import InputError
from dlpsolve.runtime.resources import available_cores

if TYPE_CHECKING:
    from dlpsolve.model.basis import Basis
    from dlpsolve.model.result import Result

METHODS = ("auto", "interior", "dynamic-simplex", "penalty", "bellman", "dikin")
SIMPLEX_VARIANTS = ("auto", "primal", "dual", "primal-dual")
DIKIN_STEPS = ("long", "short")
STRUCTURES = ("auto", "none")
SWITCH_WORDS = {"on": True, "true": True, "off": False, "false": False}


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str = "auto"
    tolerance: float = 1e-8
    time_limit: float | None = None
    iteration_limit: int | None = None
    threads: int | None = None
    structure: str = "auto"
    presolve: bool = True
    finish: bool = True
    vertex: bool = False
    ranging: bool = False
    basis: "Basis | None" = None
    start: "Result | None" = None
    simplex: str = "auto"
    penalty_start: float | None = None
    penalty_path: bool = False
    dikin_step: str = "long"
    value_functions: bool = False
    memory_limit: int | None = None
    scratch: str | None = None
    checkpoint: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        choices = {"method": METHODS, "simplex": SIMPLEX_VARIANTS, "dikin_step": DIKIN_STEPS, "structure": STRUCTURES}
        for name, allowed in choices.items():
            if getattr(self, name) not in allowed:
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {getattr(self, name)!r}")
        for name, least in (("iteration_limit", 0), ("threads", 1), ("memory_limit", 1)):
            if isinstance(value := getattr(self, name), float) and value.is_integer():  # as in memory_limit=2e9
                object.__setattr__(self, name, value := int(value))
            if value is not None and not (isinstance(value, Integral) and int(value) >= least):
                raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
        for name in ("presolve", "finish", "vertex", "ranging", "penalty_path"):
            if isinstance(value := getattr(self, name), str):  # as other solvers take it; "off" would count as true
                if value.lower() not in SWITCH_WORDS:
                    raise InputError(f"{name} must be True or False, not {value!r}")
                object.__setattr__(self, name, SWITCH_WORDS[value.lower()])
        if not (isinstance(self.tolerance, Real) and 0 < self.tolerance < 1):
            raise InputError(f"tolerance must lie between 0 and 1, not {self.tolerance!r}")
        if self.time_limit is not None and not (isinstance(self.time_limit, Real) and self.time_limit >= 0):
            raise InputError(f"time_limit must be 0 or more seconds, not {self.time_limit!r}")
        if self.penalty_start is not None and not (
            isinstance(self.penalty_start, Real) and 0 < self.penalty_start < math.inf
        ):
            raise InputError(f"penalty_start must be positive and finite, not {self.penalty_start!r}")
        if self.checkpoint is not None:
            self._check_checkpoint()

    def _check_checkpoint(self) -> None:
        path = os.fspath(self.checkpoint) if isinstance(self.checkpoint, os.PathLike) else self.checkpoint
        if not (isinstance(path, str) and path and "\0" not in path):
            raise InputError(f"checkpoint must be the path of a file, not {self.checkpoint!r}")
        if self.method not in ("auto", "interior"):
            raise InputError(f"only the interior method saves a checkpoint, not {self.method}")
        if self.basis is not None or self.value_functions:
            raise InputError(
                "only the interior method saves a checkpoint; it takes no basis and has no value functions"
            )

    @property
    def wants_basis(self) -> bool:
        return self.vertex or self.ranging

    @property
    def thread_count(self) -> int:
        return self.threads or available_cores()
