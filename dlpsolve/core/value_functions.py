"""The piecewise-linear value functions of Bellman's method."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class ValueFunctions:
    def negated(self) -> "ValueFunctions":
        """The functions of the same model with the opposite objective."""
        return self
