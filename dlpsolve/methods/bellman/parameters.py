"""The constants of Bellman's method, each with its reason. The compiled loops have theirs in kernel/_parameters.pxi."""

# What counts as a chain
TINY = 30  # rows and columns; such a model may be a single block
LARGEST_SHARE = 0.9  # of the nonzeros; with more in one block the model is no chain, whatever hangs on it
LARGEST_FOUND_BLOCK = 250_000  # rows times columns, in a chain that detection did not report; dense pivots cost that

# The sweeps
LONG_CHAIN = 2000  # blocks, from which a second thread pays
TRACE_LINES = 10  # the sweep returns to Python only so often
HEAD_START = 2  # lines by which spending may run ahead of progress; beyond that the budget will not last

# Memory
BYTES_PER_ENTRY = 16  # of a block, which is held twice
BYTES_PER_KNOT = 32  # in a pool that doubles
MEMORY_SHARE = 0.5  # of what is available, without --memory-limit; the rest is for the model and the result

# Where `interior` becomes faster: for each row, column and nonzero, with a floor that lets every small model through
WORK_PER_ITEM, LEAST_WORK = 150, 5_000_000
KNOTS_PER_ITEM, LEAST_KNOTS = 50, 2_000_000
