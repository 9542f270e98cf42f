"""The forms of one job's model. Each is made when it is first asked for, and once."""

from dataclasses import dataclass
from functools import cached_property

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.views import plain_view, reduce, reduced_view, scaled_view
from dlpsolve.model.basis import States
from dlpsolve.presolve import Reduction
from dlpsolve.presolve.scaling import Scaling


@dataclass(eq=False)
class Forms:
    job: Job

    @cached_property
    def as_read(self) -> View:
        return plain_view(self.job)

    @property
    def scaled(self) -> View:
        return self._scaled[0]

    @cached_property
    def reduction(self) -> Reduction | None:
        """None when presolve is switched off or finds nothing."""
        return reduce(self.job)

    @cached_property
    def presolved(self) -> View:
        """Scaled as well. It is the scaled form itself when there is no reduction."""
        return self.scaled if self.reduction is None else reduced_view(self.job, self.reduction)

    def scaled_states(self, states: States) -> States:
        return self._scaled[1].states(states)

    @cached_property
    def _scaled(self) -> tuple[View, Scaling]:
        return scaled_view(self.job)
