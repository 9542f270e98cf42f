"""The constants of the interior method. Values, multipliers and costs are those of the scaled model, so about 1."""

from dataclasses import dataclass

TINY = 1e-150  # keeps a divisor from being zero

# The starting point.
START_FREE_WEIGHT = 1e-2  # in the least squares, so that a free variable is used before a bounded one
START_DELTA = 1e-8  # for dependent rows
RIGID = 1e100  # the weight of a fixed variable
DEFICIT_SHIFT = 1.5  # Mehrotra's: times the most negative entry
LEAST_SHIFT = 1e-2  # where nothing is negative
START_CENTRING = 0.2  # Mehrotra's second shift has 0.5
# Stores and capacities add up the flows of many stages, which least squares cannot foresee. A start below the solution
# costs tens of short steps and one above it costs one or two, so every value gains a multiple of their mean:
HEADROOM, HEADROOM_DIVISOR = 8, 40  # the square root of their number over the second, up to the first
REMOTE = 1e2  # a side this many times further out than the largest value would swamp the averages that size the shifts
# If the start was too low all the same, the iterate is lifted, which keeps what it has learnt:
SHORT_STEP, FAR_GAP, MOST_SHORT_STEPS = 0.1, 0.01, 6  # after so many such steps in a row, at such a gap
LIFT = 100  # times the gap. A tenth of it cures fewer runs
MOST_LIFTS = 3  # an infeasible model crawls from any height

# A start from an earlier optimum.
WORST_FIT = 20  # a point with a larger relative error says less than a cold start
WARM_SHARE = 0.3  # times that error. Without, one model in five takes longer than from cold
WARM_ROOM = 100  # times mu: the most that this share may add to a product. Up to 300 does as well
LEAST_TO_SAMPLE, SAMPLE_STEP = 100_000, 13  # entries; and a step that is prime to the lanes of a batch
LEAST_WARM_GAP = 1e3  # times the tolerance
WARM_DUST = 1e-9  # of the largest value; what is smaller says nothing of the units

# The target sigma mu.
SIGMA_POWER = 3  # Mehrotra's
LEAST_SIGMA, LARGEST_SIGMA = 1e-8, 0.9
END_GAME_GAP = 1e-2  # from here on the products are kept above
LEAST_PRODUCT_SHARE = 0.01  # of what the residuals are worth
# A pair whose predictor overshoots far would get a target that blocks others. So in dv dz:
MOST_FALL = 2  # times what falls. From 1.6 to 2.6 does as well, and no limit takes 4% more iterations
SECOND_ORDER_CAP = 30  # times v z
KAPPA = 1e-2  # at most; and no more than one over the largest right-hand side, which values may well reach
STRONGEST_PULL = 100  # kappa v above this shows a value that has to be large, and kappa gives way
LAMBDA = 0.03  # over the largest cost. Duals that have to be large are seldom ten times that cost
LEAST_PULL = 1  # lambda times the largest dual. Below it the duals do no harm, and the bounds stay where they are
FUTILE_PULL = 20  # drifting duals settle at a quarter of this. Larger ones have to be so, and lambda becomes zero

# The step.
CAUTION = 0.06  # the step stays this far from the boundary, times the share of mu that it leaves
LEAST_FRACTION = 0.9  # of the way to the boundary; the blocking pair then keeps Gondzio's least share
POWER = 8  # of the mean that stands in for the largest fall; kernel/passes.h gets it by squaring three times
LEAST_PAIRS_TO_CLIP = 1000  # among fewer, the pair that blocks is no outlier
LONGEST_CLIPPED = 0.85  # longer clipped steps remove less residual than they make
CLIP_FLOOR = 0.3  # the most that a clipped variable keeps
LEAST_CLIPPED_PRODUCT = 0.1  # times mu: the lower end of Gondzio's box
LEAST_SHARE_TO_CLIP = 0.2  # of the gap that is complementarity
LEAST_GAP_TO_CLIP = 1e-6  # the last steps must remove the residuals
CLIPPING_PATIENCE = 10  # iterations without progress, after which the run goes on unclipped

# Gondzio's correctors.
CHEAP_CORRECTOR = 0.17  # of an iteration's cost. A dearer one saves fewer iterations than it costs
LONG_STEP = 0.9  # needs no corrector
STEP_GROWTH, STEP_INCREMENT = 1.5, 0.25  # give the step that a corrector aims for
BETA_LOW, BETA_HIGH = 0.1, 10  # his box for the products
MOST_CORRECTORS = 4  # of either kind, in one iteration
BOLD_SIGMA_POWER = 12  # his correctors make up for a much bolder aim than Mehrotra's

# Relief of the pairs that shorten a clipped step.
RELIEF = 2  # times the overshoot, since the partner takes about half of the push. From 1.5 to 3 does as well
RELIEF_PRICE = 1.3  # it is tried if the step falls short by so many times a solve's share of an iteration's cost

# The accuracy of a solve.
ERROR_SHARE = 0.1  # of the residual or gap that is still to be removed
ERROR_BY_GAP, WIDE_GAP = 0.01, 1e-3  # a residual need not be far below the gap, unless that is still wide
FINAL_ACCURACY = 1e-4  # times the tolerance
ROUNDING_OF_VALUES = 1e-15  # a few units in the last place
REFINEMENT_MARGIN = 0.3  # refinement minimises a 2-norm, while the accuracy bounds the largest entry
PREDICTOR_MISS = 100  # the error, over the corrector's allowance, that would mislead sigma
LEAST_PAIRS_TO_TRUST, MOST_TRUSTED = 10_000, 4  # steps in a row whose error is not measured

# The proximal terms. A miss or a damping of 1 is all that the accuracy allows.
NOTABLE_MISS = 0.01  # rounding grows about a hundredfold with a good step
BAD_MISS, HOPELESS_MISS = 1, 1e4  # after refinement: delta rises; the step is not taken
USUAL_RHO = 1e-9  # at most; times an ordinary step, a larger one is more than the default tolerance
STUBBORN_MISS = 3 / ERROR_SHARE  # a larger one is for an error that would make the residual grow,
HARMLESS_ERROR = 1e-8  # or that refinement leaves above the default tolerance
HARMLESS_DAMPING, NOTABLE_DAMPING = 0.1, 0.3  # a term falls to the first from the second, so it does not flutter
FASTEST_CHANGE, DELTA_RISE = 100, 10  # factors, in one iteration
LEAST_REGULARISATION, LARGEST_REGULARISATION = 1e-24, 1e-5  # below, a term changes nothing; above, steps crawl
MOST_FACTORISATIONS = 5  # for one step

# Stopping.
TERM_SHARE, MOST_TERM_UNITS = 1e-3, 100  # as in the check, a residual is also measured against the largest value
STRICT_MARGIN = 10  # the check costs an iteration, so it waits while the strict error is this far from the tolerance
STRICT_PROGRESS = 0.5  # and falls to this share in an iteration
LEAST_SIZE_TO_WAIT = 10_000  # variables
RECORD = 0.8  # a measure below this share of its last record is progress
PATIENCE = 20  # iterations without any
MOST_ITERATIONS = 500  # a backstop; only some degenerate QPs make progress for so long
EXHAUSTED = 1e-40  # complementarity so far below rounding that no step can help
DIVERGED = 1e9  # an objective this many times what the data could explain
MOST_DIVERGING = 3  # such iterations before the auxiliary LPs are tried
MOST_REFUSALS = 12  # of converged iterates by the check, with no gain; starting again costs thirty iterations or more
MOST_TIGHTENING = 1e-3  # of the accuracy, after one refusal
MISS_AFTER_REFUSAL = 0.01  # is then refined; rounding in the largest rows leaves about ten times this
NEARLY_OPTIMAL = 1e-10  # a run that got here has an optimum, so no certificate is looked for

# The passes.
CHUNK = 2048  # variables, whose arrays then fit the second-level cache
LEAST_PARALLEL_SIZE = 30_000  # variables; below it, waking a thread costs more than it saves
PASS_COST = 25  # nanoseconds an iteration for each entry of a primal array
PASSES_PER_SOLVE = 1 / 3  # of that


@dataclass(frozen=True)
class Settings:
    rho: float = 1e-13  # at the start
    delta: float = 1e-13
    free_weight: float = 0.1  # of a free variable, against a bounded one of its size; a lighter one spoils pivots
    boldest_fraction: float = 0.9995  # of the way to the boundary
    sigma_power: int | None = None  # in place of the usual one
    clips: bool = True
    is_warm: bool = False  # such a start's gap is mostly residual, which is then no reason not to clip


CAREFUL = Settings(sigma_power=4, clips=False)  # for the auxiliary LPs, whose optima must be sharp
# For a model that has an optimum, as far as can be told, and that the first run did not solve.
RETRIES = (
    Settings(rho=1e-9, delta=1e-9, boldest_fraction=0.99, sigma_power=3, clips=False),
    Settings(rho=1e-18, delta=1e-18, free_weight=1e-6, boldest_fraction=0.9, sigma_power=2, clips=False),
)
