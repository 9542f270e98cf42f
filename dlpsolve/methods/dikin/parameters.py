"""The constants of Dikin's method, each with its reason. They apply to the scaled model, whose typical number is 1."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Those of one descent."""

    short: bool = False  # the step as published
    # Of the way to the boundary. Beyond 2/3 the dual estimates of a degenerate LP need not converge.
    step_fraction: float = 0.66
    room: float = 2.0  # the start lies so many times its typical size inside its bounds
    reach: float = 10.0  # a free variable may move as if a bound were so many times its size away
    primal_regularisation: float = 1e-13  # keeps far-off variables from making the system singular
    dual_regularisation: float = 1e-14  # lets rows depend on each other


# For a model that has an optimum, as far as can be told, and that the first descent did not solve. The first cures a
# system that was too singular; the second an optimum far away, towards which regularisation made the steps crawl.
RETRIES = (
    Settings(step_fraction=0.5, room=20, reach=1, primal_regularisation=1e-10, dual_regularisation=1e-11),
    Settings(step_fraction=0.5, room=1000, reach=1, primal_regularisation=1e-18, dual_regularisation=1e-18),
)

# The least-squares start
FREE_WEIGHT = 1e-2  # free variables take up most of the rows' residual, since no bound can spoil their share
START_REGULARISATION = 1e-8  # the start need not be accurate, only finite

# The ellipsoid's system
FIXED_WEIGHT = 1e100  # holds a fixed column still without taking it out of the factorisation
SOLVE_ACCURACY = 1e-11  # three digits beyond the default tolerance
REFINEMENTS = 4  # a solve that needs more has broken down
BROKEN_DOWN = 1e-2  # a solve that leaves this share of its right-hand side gets new factors,
LARGER_SHIFTS = (1e-13, 1e-10)  # with these shares of the diagonal added in turn

# Reaching feasibility while descending
NEARLY_INSIDE = 1.5  # descent may begin once the move to feasibility is at most this multiple of the room for it
HARMLESS = 0.1  # a move to feasibility that takes this share of the room is always made
LEAD = 1e-2  # the infeasibility is kept at this share of the gap, so that it never decides the accuracy
LARGEST_GAP = 1e-2  # a larger gap counts as this, or an early descent would let the infeasibility stand
LEAST_INFEASIBILITY = 1e-16  # rounding
WAIT = 1e-3  # with a gap below this share of the infeasibility, the direction may be mere rounding
MOST_GROWTH = 1e3  # of a distance in one step, and of mu, so that a ray shows before it overflows
ALMOST_ALL = 1 - 1e-9  # of the way to the boundary: the short step must leave the point inside

# Ending
WORTH_A_CHECK = 10  # times the tolerance; the check measures in other units, and may pass a little sooner
BLOCKED = 1e-2  # a step towards feasibility this short suggests that there is none
DIVERGED = 1e10  # times the size of the start; beyond it a point has no digits left for the tolerance


@dataclass(frozen=True)
class Pace:
    most_iterations: int
    patience: int  # iterations of descent without progress
    record: float  # progress is a gap or an infeasibility of this share of the last record,
    fall: float  # or a fall of the objective by this share of the gap


LONG_PACE = Pace(most_iterations=1000, patience=15, record=0.95, fall=0.0)  # a healthy run takes under 200
# On a QP the short step's gap may fall like 1 / k, which is steady but would never reach the tolerance.
SHORT_PACE = Pace(most_iterations=30_000, patience=500, record=0.5, fall=0.5)
