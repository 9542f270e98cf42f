# The constants of the compiled loops. The model is not scaled, so every tolerance is a share of something.

cdef enum:
    # Bytes of padding after all that a sweep writes. Two sweeps that shared a cache line, or a pair of lines that are
    # fetched together, would wait for each other.
    APART = 256

# Value functions
cdef double MERGE = 1e-13  # knots or slopes that agree to this share are one
cdef double ENDLESS = 1e30  # a knot beyond this is at infinity; else a growing state would overflow

# The tableau. A few hundred roundings are what the pivots of one block leave.
cdef double VALUE_NOISE = 1e-13  # of a sum's terms
cdef double PRICE_NOISE = 1e-12  # ten times that, since prices carry the slopes of all earlier blocks
cdef double SUSPECT = 1e-6  # an entry that cancels to this share of itself
cdef double NEGLIGIBLE = 1e-11  # and to this size in the variables' units is zero as well

# The simplex method on one block
cdef double TIE = 1e-13  # ratios that agree to this share are equal, and the larger pivot wins
cdef double FEASIBLE = 1e-9  # a violation that cannot be removed is rounding from earlier blocks, up to this share
cdef double TRUE_RAY = 1e-9  # an endless move must gain this share of its price's terms
# A block that takes more moves is cycling: so many, and for each variable so many, with some for each piece.
cdef int64_t SPARE_MOVES = 1000, MOVES_PER_VARIABLE = 500, MOVES_PER_PIECE = 4
cdef int64_t POLL_WORK = 2_000_000  # entries of tableaus between looks at the clock: a few milliseconds
cdef int64_t MOVE_WORK = 20  # what a move costs besides, in the same entries
# Against cycling: Knuth's linear congruential generator modulo 2^64, of which only the high bits are random enough.
cdef uint64_t RANDOM_MULTIPLIER = 6364136223846793005ULL, RANDOM_INCREMENT = 1442695040888963407ULL
cdef int RANDOM_BITS = 24

# The sweep back
cdef double ARRIVED = 1e-12  # the outlet need not come closer to its target; the last stretch may be a steep one
cdef double STEEP_END = 1e-9  # within this of a domain's end, merged pieces may hide a real change of value
