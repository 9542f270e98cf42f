"""Work on several threads: the pool, and passes over long arrays that share it."""

from dlpsolve.parallel._arrays import group, inverse, owners, placed, put, starts_of, take, transposed, where
from dlpsolve.parallel._pool import threads_at_hand
from dlpsolve.parallel.pieces import (
    computed,
    copied,
    counted,
    dot,
    full,
    in_pieces,
    joined,
    lengths_of,
    list_pieces,
    over,
    pieces,
)
from dlpsolve.parallel.threads import Promise, side_by_side, using

__all__ = [
    "Promise",
    "computed",
    "copied",
    "counted",
    "dot",
    "full",
    "group",
    "in_pieces",
    "inverse",
    "joined",
    "lengths_of",
    "list_pieces",
    "over",
    "owners",
    "pieces",
    "placed",
    "put",
    "side_by_side",
    "starts_of",
    "take",
    "threads_at_hand",
    "transposed",
    "using",
    "where",
]
