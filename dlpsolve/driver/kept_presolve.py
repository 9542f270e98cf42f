"""A solve's presolved and scaled model, which serves a later solve if nothing but the costs has changed."""

from collections.abc import Hashable
from dataclasses import dataclass

from dlpsolve.model.fingerprint import fingerprint
from dlpsolve.model.model import Model
from dlpsolve.presolve import Reduction
from dlpsolve.presolve.scaling import Scaling, recosted
from dlpsolve.structure.structure import Kind, Structure, tree


@dataclass(eq=False)
class KeptPresolve:
    source: Model | None  # until it is sealed
    structure: Structure
    reduction: Reduction
    scaling: Scaling
    is_ordered: bool  # by stage
    constraints: Hashable = None  # the source's

    def seal(self) -> None:
        """Before the source may be edited."""
        if self.source is not None:
            self.constraints, self.source = _constraints(self.source), None

    def reduction_of(self, model: Model, threads: int) -> Reduction | None:
        """For a minimisation with the source's pattern."""
        if model.Q is not None or self.constraints != _constraints(model):
            return None
        return self.reduction.recosted(model, threads)

    def scaling_of(self, reduction: Reduction, structure: Structure, is_ordered: bool) -> Scaling | None:
        is_alike = tree(structure) is tree(self.structure) or structure.kind == self.structure.kind == Kind.GENERAL
        if reduction.stack is not self.reduction.stack or not is_alike or is_ordered != self.is_ordered:
            return None
        return recosted(self.scaling, reduction.model, reduction.threads)

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A pickled result does without it, since its steps point into memory."""
        return type(None), ()


def _constraints(model: Model) -> Hashable:
    return fingerprint(model.A.data, model.row_lower, model.row_upper, model.lower, model.upper)
