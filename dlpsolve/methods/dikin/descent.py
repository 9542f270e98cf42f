"""Dikin's affine scaling. At a point v inside its bounds, with X its distances to them and r the gradient c + Qx:

    (A X^2 A') u = A X^2 r       the dual estimates
    s = X^2 (A'u - r)            the direction: steepest descent within the ellipsoid |X^-1 s| <= 1
    Phi = |X (A'u - r)|^2        zero at an optimum
    v <- v + lambda s            lambda = 1 / sqrt(Phi) as published, or a fraction of the way to the boundary

For a QP, lambda stops at the minimiser along the line, and the long step adds Q to X^-2. The paper starts from a
feasible point. Here a second solve with the same factors gives the shortest move, in the norm of X, that removes the
rows' residual; the method takes such moves first, and then beside those of descent.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.dikin.ellipsoid import Ellipsoid
from dlpsolve.methods.dikin.parameters import (
    ALMOST_ALL,
    HARMLESS,
    LARGEST_GAP,
    LEAD,
    LEAST_INFEASIBILITY,
    MOST_GROWTH,
    NEARLY_INSIDE,
    WAIT,
    Settings,
)
from dlpsolve.methods.dikin.point import Point
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model


@dataclass(frozen=True, eq=False)
class Estimate:
    """What the ellipsoid at a point tells. Without `direction` the point is still too far from feasible."""

    objective: float
    infeasibility: float
    repair: Vector  # removes the rows' residual
    repair_duals: Vector  # on an infeasible model these tend to a proof
    phi: float  # the squared norm of the scaled reduced costs of whatever is being minimised
    direction: Vector | None = None  # Dikin's s
    duals: Vector | None = None  # Dikin's u
    gap: float = math.inf

    @property
    def error(self) -> float:
        return max(self.infeasibility, self.gap)


class Descent:
    """`system` holds Q for the long step, and not for the short one, whose direction is the scaled gradient."""

    def __init__(self, model: Model, system: System, settings: Settings) -> None:
        self.model, self.system, self.settings = model, system, settings
        self.point = Point(model, system, settings.room)
        self.y, self.gap, self.length = np.zeros(model.shape[0]), math.inf, 0.0
        # mu does not change an LP's direction. It follows the size of the products of distance and reduced cost, so
        # that the system stays well scaled, and so that a QP's direction turns into Newton's.
        products = np.abs(self.point.distances(settings.reach) * self.point.reduced_costs(self.y))
        self.mu = float(products.sum() / max(len(products), 1)) or 1.0

    def estimates(self) -> Iterator[Estimate]:
        """Yields the estimate at each point before stepping on from it. Ends if the numbers do."""
        while True:
            distances = self.point.distances(self.settings.reach)
            now = self._estimate(distances)
            if not math.isfinite(now.phi + now.objective + now.repair.sum()):
                return
            yield now
            if now.direction is None:
                self.length = self._move_towards_feasible(now)
            elif now.gap < WAIT * min(now.infeasibility, LARGEST_GAP):
                self._catch_up(now)
            else:
                self._descend(now, now.direction, distances)

    def _estimate(self, distances: Vector) -> Estimate:
        point, settings, mu = self.point, self.settings, self.mu
        weights = mu / distances**2 + settings.primal_regularisation
        ellipsoid = Ellipsoid(self.system, weights, point.fixed, settings.dual_regularisation)
        residual, objective = point.residual(), point.objective
        infeasibility, (repair, repair_duals) = point.infeasibility(residual), ellipsoid.repair(residual)
        if self._lags(infeasibility) and point.approach(repair) > NEARLY_INSIDE:
            # Dikin's Phi for the program that minimises the multiple of the residual that is left.
            return Estimate(objective, infeasibility, repair, repair_duals, mu / ellipsoid.squared_norm(repair))
        # Solving for the change of the duals keeps the right-hand side as small as the reduced costs.
        move, change = ellipsoid.project(point.reduced_costs(self.y), 0.0)
        duals = self.y + change
        # The next solve corrects these wherever it can see; elsewhere they keep the prices of vanished distances.
        self.y = duals + repair_duals
        self.gap = float(np.abs(mu * move / distances).sum()) / point.scale_of(objective)
        phi = mu * ellipsoid.squared_norm(move)
        return Estimate(objective, infeasibility, repair, repair_duals, phi, mu * move, duals, self.gap)

    def _lags(self, infeasibility: float) -> bool:
        """Where the interior is empty, some distances vanish with the residual. Were they to vanish far ahead of the
        gap, the dual estimates would lose sight of them; so the residual is removed no faster than need be.
        """
        return infeasibility > max(LEAD * min(self.gap, LARGEST_GAP), LEAST_INFEASIBILITY)

    def _move_towards_feasible(self, now: Estimate) -> float:
        fraction = self.settings.step_fraction
        length = fraction / max(self.point.approach(now.repair), fraction)
        self.point.move(length * now.repair)
        return length

    def _catch_up(self, now: Estimate) -> None:
        """Only the residual is left to remove, and mu falls with the distances that this uses up."""
        self.length = self._move_towards_feasible(now)
        if self.length < 1:
            self.mu *= 1 - self.length

    def _descend(self, now: Estimate, direction: Vector, distances: Vector) -> None:
        largest = float(np.abs(direction / distances).max(initial=0))
        self.length = self._step_length(now.phi, direction, largest) if largest else 0.0
        self.point.move(self.length * direction)
        if self._lags(now.infeasibility) or self.point.approach(now.repair) < HARMLESS:
            self._move_towards_feasible(now)
        expected = largest * (1 - min(self.length * largest, self.settings.step_fraction))
        self.mu = float(np.clip(expected, self.mu / MOST_GROWTH, self.mu * MOST_GROWTH)) if largest else self.mu

    def _step_length(self, phi: float, direction: Vector, largest: float) -> float:
        approach, hessian = self.point.approach(direction), self.model.Q
        if self.settings.short:
            # The ellipsoid touches the boundary when only one variable moves, and the point must stay inside.
            length = 1 / max(math.sqrt(phi), approach / ALMOST_ALL)
        else:
            length = self.settings.step_fraction / max(approach, largest / MOST_GROWTH)
        columns = direction[: self.point.columns]
        curvature = 0.0 if hessian is None else float(columns @ (hessian @ columns))
        if curvature <= 0:
            return length
        # The slope along the direction, in a form that does not cancel.
        fall = phi if self.settings.short else phi + curvature / self.mu
        return min(length, fall / curvature)
