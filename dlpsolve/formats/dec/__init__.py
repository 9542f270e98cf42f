"""GCG's decomposition format, which lists the rows of each block and of the border.

The format cannot say that blocks form a chain, nor where a column that two stages share belongs. Comments do:
`\\ dlpsolve 1 chain` has the version of this convention and the link, and `\\ dlpsolve column 3 NAME` a column's block.
"""

from dlpsolve.formats.dec.reader import read_dec
from dlpsolve.formats.dec.writer import dec_text

__all__ = ["dec_text", "read_dec"]
