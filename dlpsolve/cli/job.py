"""One model's way from its file to a Result."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Protocol

from dlpsolve.cli.faults import Fault
from dlpsolve.formats import ReadOptions, load
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import STRUCTURES, Options
from dlpsolve.runtime.trace import Listener

if TYPE_CHECKING:
    from dlpsolve.model.model import Model
    from dlpsolve.model.outcome import Outcome
    from dlpsolve.model.result import Result


@dataclass(frozen=True, kw_only=True)
class Job:
    """Its settings are still unchecked, so that a bad one becomes a result like any other bad input."""

    path: str
    reading: dict[str, Any] = field(default_factory=dict)  # for ReadOptions
    solving: dict[str, Any] = field(default_factory=dict)  # for Options
    structure: str = "auto"  # or "none", or the path of a .dec file
    basis_path: str | None = None
    start_path: str | None = None

    @property
    def time_limit(self) -> float | None:
        return self.solving.get("time_limit")

    @property
    def named_files(self) -> list[str]:
        """The inputs that stand on the command line, but for the basis."""
        decomposition = None if self.structure in STRUCTURES else self.structure
        paths = self.path, decomposition, self.start_path, self.solving.get("checkpoint")
        return [path for path in paths if path is not None]

    def options(self) -> Options:
        options = Options(**self.solving, structure=self.structure if self.structure in STRUCTURES else "auto")
        if self.basis_path is None:
            return options
        from dlpsolve.formats.basis import read_basis

        return replace(options, basis=read_basis(self.basis_path))

    def read_start(self, model: "Model", limits: Limits) -> "Result | None":
        if self.start_path is None:
            return None
        from dlpsolve.formats.result import read_json

        return read_json(self.start_path, sum(model.shape), limits)

    def read(self, limits: Limits) -> "Model":
        model = load(self.path, ReadOptions(**self.reading), limits)
        if self.structure in STRUCTURES:
            return model
        if self.structure.replace("-", "").isalpha() and not os.path.exists(self.structure):
            raise InputError(f"--structure takes auto, none or a .dec file, and there is no file {self.structure!r}")
        from dlpsolve.formats.dec import read_dec
        from dlpsolve.model.model import origin, with_origin

        return with_origin(model, replace(origin(model), partition=read_dec(self.structure, model)))


class Dispatcher(Protocol):
    """Runs the methods in the driver's place. While it is `engaged`, other processes wait for its next call."""

    engaged: bool

    def adopt(self, options: Options) -> Options: ...

    def search(self, model: "Model", limits: Limits, hurried: bool) -> Any: ...

    def dispatch(self, job: Any) -> "Outcome": ...


def produce(
    job: Job, limits: Limits, listener: Listener, announce: Callable[["Model"], None], leader: Dispatcher | None = None
) -> "Result":
    """Whatever goes wrong is the result, unless the leader is engaged. `announce` sees the model once it is read."""
    model, start = None, time.monotonic()
    try:
        options = leader.adopt(job.options()) if leader else job.options()
        from dlpsolve.driver.solve import run

        start = time.monotonic()
        model = job.read(limits)
        announce(model)
        options = replace(options, start=job.read_start(model, limits))
        if leader:
            return run(model, options, limits, listener, leader.dispatch, leader.search)
        return run(model, options, limits, listener)
    except Exception as error:
        if leader and leader.engaged:
            raise
        fault = Fault.of(error, limits)
    return result_of(fault, job.path, model, time.monotonic() - start)


def result_of(fault: Fault, path: str, model: "Model | None" = None, seconds: float = 0.0) -> "Result":
    from dlpsolve.model.model import origin
    from dlpsolve.model.result import Result

    read = seconds if model is None else min(origin(model).seconds, seconds)
    return Result(
        status=fault.status,
        model=path,
        message=fault.message,
        sense=None if model is None else model.sense,
        seconds={"read": read, "solve": seconds - read, "total": seconds},
        warnings=[] if model is None else list(origin(model).warnings),
        _source=model,
    )


def timed(result: "Result", start: float) -> "Result":
    return replace(result, seconds={**result.seconds, "total": time.monotonic() - start})
