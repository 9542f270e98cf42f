"""The constants of the border's master."""

# When it is used. A pass is one operation for each nonzero.
ENTRIES_A_COLUMN = 50  # of a border column, for each of the others: the master's steps grow faster than their number
BLOCK_PASSES = 200  # the first solve of the blocks
STEP_PASSES = 8  # a step of the master, with the pivots that follow it
STEPS_A_COLUMN = 8  # that the master usually takes
CAUTION = 4  # times its predicted work: both forecasts are rough, and the plain pivots are already under way
PATIENCE = 4  # times the usual steps, before the border is freed wherever it is

# The sample. The work of plain pivots grows with the square of the horizon, so a short one costs next to nothing.
SAMPLE_WINDOWS = 12  # enough to see every season
SAMPLE_PERIOD = 15  # stages, for each one that is in the sample
SAMPLE_SKEW = 0.25  # by which a border row's share of entries in the sample may differ from that of the stages
SAMPLE_ERROR = 0.1  # of a column's value: the first box around the sample's guess

# The cuts.
FEASIBILITY_CUTS = 4  # from one step; the steepest edges come first, and they cut deepest
CUTOFF = 0.5  # of the promised fall: a rise of f by as much shows a null step, so the pivots need not go on
MARGIN = 0.05  # of a feasibility cut's range over the box, kept from it for each infeasible step in a row
GAP = 1e-5  # of the border's cost: from here on, so few breakpoints are left that pivots on the whole are quicker

# The box. A small one saves pivots in the blocks, and a large one steps.
FIRST_RADIUS = 0.25  # of a column's value, or of the mean of them if that is more
REACH = 100  # radii, within which a first point that meets the feasibility cuts is sought
EDGE = 0.99  # of the radius: a step this long was held back by the box
GOOD_GAIN = 0.25  # of the promised fall, for the box to grow
GROWTH = 2  # a distant optimum is then reached in few steps, and overshot by at most its distance
ON_A_TURN = 0.8  # a column that turns back has passed its best value
NULL_STEPS = 4  # in a row, before the box shrinks: at a kink of f they are how the cuts learn it
IDLE_STEPS = 8  # null steps in a row that need no pivot: the fall that the cuts still promise is their rounding
SHRINKAGE = 0.6  # less than undoes one growth, so that the box does not swing between two sizes
FARTHEST = 1e9  # in a scaled model, a radius beyond this means that there is no optimum to find

# Freeing the border.
FIRST_BOX = 1e-4  # of a column's value
BOX_GROWTH = 4  # the dear pivots grow with the box, so no more than this many times the necessary ones are made
BOXES = 20  # by then the box is a hundred million times the value
