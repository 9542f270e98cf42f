"""The constants of the penalty method, each with its reason. Scaling has made the typical cost and bound 1."""

# The range of q
FIRST_Q = 1e-2  # small enough to leave few corners, and large enough for Newton's steps to stay long
MOST_Q = 1e6  # beyond it the bounds are lost in the rounding of q c'x
LEAST_Q = 1e-10  # the multipliers are excess / q, and would have too few digits

# Minimising F for one q
SWEEPS = 3  # of process (17): monotone but slow, so it only gives Newton's steps a start
FIRST_DAMPING = 1e-3  # of a minimisation, as a share of q
LEAST_DAMPING, MOST_DAMPING = 1e-20, 1e-2  # between no effect at all, and a hundredth of a violated variable's weight
LESS_DAMPING, MORE_DAMPING = 1 / 4, 3  # as in Levenberg and Marquardt's method; unequal, so that they cannot cycle
LONG_STEP, SHORT_STEP = 0.5, 0.1  # the step lengths that call for less damping and for more
LEAST_WEIGHT = 1e-12  # any less, and the factorisation would lose all its digits
MOST_ROOM = 1e3  # a bound farther off damps as if it were here, so that free variables are damped too
LONGEST_STEP = 100.0  # where F has no minimum, the line search must end somewhere
REMOTE = 1e10  # times further; a minimum beyond that is made by the rounding of the direction
SPARE_NEWTON_STEPS = 1000  # besides one for each variable, which plain Newton steps could need
GRADIENT_PROGRESS = 0.5  # a step makes progress if it brings the gradient to this share of its record
PATIENCE = 20  # steps without progress, with no damping left to take away
EXCESS_SHARE = 1e-4  # of the largest excess, whose rounding is in every entry of the gradient
STATIONARY = 1e-10  # the dual error of a true minimiser

# The Hessian C
MOST_UPDATES = 200  # of one factor, since their rounding adds up
UPDATES_PER_FACTORISATION = 4  # that cost about the same
PROXIMAL = 1e-10  # keeps C regular in a degenerate model
REFINEMENTS = 2  # take its effect out again

# Walking along corners
NO_CROSSING = 1e-12  # a variable that ends this close to a bound, for its size, does not cross it
FEW_CORNERS = 10  # with up to this many in sight, walking is cheaper than a jump
MOST_CORNERS = 3 * FEW_CORNERS  # of such a walk, since each corner may bring others into sight
CORNERS_PER_VARIABLE = 100  # a walk of every corner that takes more is cycling
TIE = 1e-9  # a segment this short is none
MOST_TIES = 100  # corners in a row at one q, which may be a cycle

# Jumping
JUMP = 0.1  # the factor on q; after a longer jump the last minimiser is a poor start
SHIFT_BELOW = 1e-3  # Newton's steps shrink with q, so from here on the multipliers shift the bounds instead
PATH_JUMP, PATH_SHIFT_BELOW = 0.5, 1e-8  # for a walk of every corner, which jumps only to get past a tie
MOST_JUMPS = 80  # enough to go from MOST_Q to LEAST_Q by halves

# Reading a verdict off a segment
NEARLY = 1e-6  # from this close, a guess is worth a check
ALMOST_FREE = 1e-5  # the share of a direction that may run into bounds, for it to be near a ray
RUNNING_AWAY = 2  # a point is tried as a ray whenever it has grown by this factor
STUBBORN = 0.1  # an excess that keeps this share at q = 0 may be there to stay

# Landing on the optimal face
SOFT = 1e-6  # q for the active rows, and the proximal weight of the inactive columns: six digits a solve
RIGID = 1e30  # holds the other unknowns still without a new analysis
MOST_SOLVES = 10  # three do for a face that is well conditioned
LANDING_PROGRESS = 1 / 4  # a solve that leaves more of the error has met rounding, or the face is wrong
DUST = 1e-14  # a value or dual below this is reported as zero
EXACT = 1e-13  # as a share of the largest value or the largest dual
