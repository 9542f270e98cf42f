"""How a run can end."""

from enum import StrEnum


class Status(StrEnum):
    OPTIMAL = "optimal"
    FAILED = "failed"
    ERROR = "error"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time-limit"
    ITERATION_LIMIT = "iteration-limit"
    INTERRUPTED = "interrupted"


# The statuses that claim something about the model, and so need a check.
VERDICTS = frozenset({Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED})
