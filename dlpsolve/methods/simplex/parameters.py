"""The constants of the simplex method's driver. Those of a pivot stand at the head of its file in kernel/."""

from typing import NamedTuple


class Outlook(NamedTuple):
    pivots: float  # for each infeasibility
    unseen: float  # times the work so far: what a run needs besides, while its infeasibilities are at their most


# Accuracy, in a model that is scaled to entries, costs and right-hand sides near 1.
TOLERANCES = (1e-7, 1e-9, 1e-11, 1e-13)  # each is tried when the one before gives no answer that passes the check
SMALL_COSTS = 0.1  # the share of the nonzero costs that may be too small for the first tolerance
SMALL_COST_UNITS = 0.01  # the dual tolerance is in a unit that makes the others at least this large
LONG_COLUMN = 100  # entries, from which a pivot that moves the column is dear
LEAST_COST_UNIT = 1e-3  # below it the rounding of the large costs would exceed the tolerance
LARGEST_DUAL = 16  # to which the costs are magnified after a failed check; its rounding is still below every tolerance
PERTURBATION = 100  # dual tolerances; with only a few, Harris's test takes perturbed costs for ties, and stalls
BOXED_PERTURBATION = 10  # times that: ties then go to variables that cannot enter beyond a bound of their own
OVERFLOWING = 1e60  # a value or a dual beyond any product of three data comes from the basis, not from the model
FREE_BOX = 1000.0  # in the dual's phase one; wider than the others, so that free variables enter the basis first

# Patience. Rounding can lead pivots and repairs in a circle, and there may be no limit to end it.
CLEAN_UP_ROUNDS = 6  # each takes out the perturbation of the one before; two nearly always suffice
FALSE_RAYS = 20  # that a phase passes over before it gives up
PHASE_ONE_ROUNDS = 50  # of the primal; each gives back their bounds to the variables that have reached them
MOST_PIVOTS = 200  # for each variable; a solve takes a few
SPARE_VARIABLES = 100  # are counted besides, since the rounds of a tiny model do not shrink with it
MOST_REPAIRS = 500  # of a singular basis; a solve that ends takes a handful

# Counted work. An operation is one entry of a sparse vector, read and added to another.
NANOSECONDS = 7  # an operation takes 5 in dense solves, and 12 in sparse ones that miss the cache
WORK_BETWEEN_POLLS = 2_000_000  # about a hundredth of a second
POLL_PASSES = 40  # a poll passes over the rows, so the pivots between two do at least so many times that
LOCAL_WORK = 2_000_000  # on local bases, before one LU takes over
LEAST_PASSES = 100  # a solve costs so many operations a nonzero at least; a model that is too large starts on one LU

# Windows and blocks that are solved apart.
WINDOW_ROWS = 600  # at least; in a shorter window, too much of the work is undone when it is tied to the next
PART_ROWS = 2000  # a smaller part takes less time to solve than to set up
MOST_TYING = 0.1  # of the rows; each takes a few dear pivots in the whole
MOST_IN_A_PART = 0.75  # of the rows; a part that holds more is the whole model once again
MOST_BORDER_ROWS = 0.01  # of the rows; blocks that are solved without many shared limits are far from the answer

# The forecast of the work that is left.
COLD = Outlook(pivots=3, unseen=1.5)  # a pivot removes one infeasibility and makes others
WARM = Outlook(pivots=1, unseen=3)  # a basis that fits loses an infeasibility with each pivot, and others soon stall
LEAST_LEFT = 0.5  # of the work so far, so that a run which is always about to end is given up at last
FIRST_POLL = 0.125  # of the work between later ones, so that a hopeless start is seen early
PROBE = 0.03  # of the rival's time, which is spent whatever the forecast: the first pivots say little
RECENT = 0.4  # the share of the work so far over which the cost of a pivot is averaged

# Crossover.
LEAST_FIRST_PIVOT = 1e-6  # the first basis is a free choice, so it need not be nearly singular
LEAST_LAST_PIVOT = 1e-8  # a basis that is nearer singular would give other values than the pushes did
PUSH_ROUNDS = 4  # each pushes again what the repair of such a basis has dropped or added
NEGLIGIBLE = 1e-9  # a distance to a bound, or a reduced cost, that is left of the interior method's tolerance
