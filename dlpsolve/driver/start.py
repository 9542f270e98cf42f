"""What an earlier result gives a solve: its point by name, and its structure and order if the pattern is the same."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from dlpsolve.driver.kept_presolve import KeptPresolve
from dlpsolve.model.arrays import Vector
from dlpsolve.model.fingerprint import fingerprint
from dlpsolve.model.model import Model, origin
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.runtime.hints import Point, Turns
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure import find_structure
from dlpsolve.structure.structure import Structure

LEAST_MATCH = 0.5  # of the columns; with fewer, most of the start would be guesses
Searcher = Callable[[Model, Limits, bool], Structure]  # like `find_structure`


@dataclass(eq=False)
class Learnt:
    """About a sparsity pattern."""

    digest: Hashable = None  # of the pattern, from when it is first needed
    structure: Structure | None = None  # of a search; a declared one is the file's to change
    was_hurried: bool = False
    turns: Turns | None = None
    presolve: KeptPresolve | None = None
    iterations: int = 0  # the most that an earlier solve took, which tells what a solve afresh would cost

    @classmethod
    def about(cls, model: Model, start: Result | None) -> "Learnt":
        if start is None:
            return cls()
        digest, earlier = _digest(model), start._learnt
        iterations = max(start.iterations, earlier.iterations if earlier else 0)
        if earlier is None or earlier.digest != digest:
            return cls(digest, iterations=iterations)
        return cls(digest, earlier.structure, earlier.was_hurried, earlier.turns, earlier.presolve, iterations)

    def seal(self, model: Model) -> None:
        """Before a caller gets the result, and may edit the model. Without this, no later solve will use it."""
        self.digest = self.digest or _digest(model)
        if self.presolve is not None:
            self.presolve.seal()

    def knows_structure(self, hurried: bool) -> bool:
        return self.structure is not None and self.was_hurried <= hurried

    def find_structure(self, model: Model, limits: Limits, hurried: bool, search: Searcher | None = None) -> Structure:
        if origin(model).partition is not None:
            return find_structure(model, limits)
        if self.structure is None or not self.knows_structure(hurried):
            self.structure, self.was_hurried = (search or find_structure)(model, limits, hurried), hurried
        return self.structure


def starting_point(model: Model, start: Result, warnings: list[str]) -> Point | None:
    """For the model as a minimisation. A new column starts at zero, and a new row without a dual."""
    if start.values is None or start.duals is None:
        warnings.append(f"the start (status {start.status}) has no values and duals, and was not used")
        return None
    x, y = _by_name(start.values, model.column_names), _by_name(start.duals, model.row_names)
    if len(x) and np.isnan(x).all() and np.isnan(y).all():
        warnings.append("the start shares no name with the model, and was not used")
        return None
    if np.count_nonzero(np.isfinite(x)) < LEAST_MATCH * len(x):
        return None
    x, y = (np.where(np.isfinite(vector), vector, 0) for vector in (x, y))
    return Point(x, -y if (start.sense or model.sense) == "maximize" else y)


def _by_name(old: NamedVector, names: Sequence[str]) -> Vector:
    """NaN where there is no such name."""
    if old.names is names or (len(old) == len(names) and list(old.names) == list(names)):
        return old.array
    known = dict(zip(old.names, old.array.tolist(), strict=True))
    return np.array([known.get(name, np.nan) for name in names], float)


def _digest(model: Model) -> Hashable:
    matrices = (model.A,) if model.Q is None else (model.A, model.Q)
    return model.shape, fingerprint(*(part for matrix in matrices for part in (matrix.indptr, matrix.indices)))
