"""A staircase model's solution as one array for each variable."""

from dlpsolve.model.model import Model, origin
from dlpsolve.model.result import Result


def trajectory(model: Model, result: Result) -> dict[str, list[float]] | None:
    """A state has horizon + 1 values, a control has horizon, and a design has one."""
    timeline = origin(model).timeline
    if timeline is None or result.values is None:
        return None
    x = result.values.array
    designs = {name: [float(x[column])] for name, column in timeline.designs.items()}
    return designs | {name: x[columns].tolist() for name, columns in (timeline.states | timeline.controls).items()}
