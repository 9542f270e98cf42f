"""What a recheck of a result found."""

from dataclasses import dataclass, field

from dlpsolve.model.status import Status


@dataclass(frozen=True)
class Check:
    name: str
    holds: bool
    error: float | None = None  # relative; None where a check has no measure
    offenders: list[str] = field(default_factory=list)  # the worst first


@dataclass(frozen=True)
class Audit:
    status: Status  # that the result claims
    checks: list[Check]
    meaning: str  # what follows when every check holds
    warnings: list[str] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return all(check.holds for check in self.checks)
