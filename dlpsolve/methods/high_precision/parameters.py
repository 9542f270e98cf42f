"""The constants of the high-precision method."""

from decimal import Decimal

EPSILON = Decimal("1e-100")  # the regularisation: far below any product of a few round-off entries
DIGITS = 300  # the tableau holds both epsilon and its inverse, and as many digits again must survive
HORIZON = Decimal("1e-50")  # half way. Below this a number is epsilon's doing, and above its inverse too
NOISE = Decimal("1e-150")  # a smaller violation is the arithmetic's

MOST_UNKNOWNS = 300  # rows and columns; the tableau has the square of this
MOST_PRODUCTS = 10_000_000  # in the pivots of one model, at about a microsecond each
DATA_ROUNDING = 2e-14  # what a bound or a cost may give way by, as a share: just more than a proof must exceed
