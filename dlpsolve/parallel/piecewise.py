"""NumPy's passes over long vectors, cut into pieces for the threads at hand.

NumPy holds the interpreter's lock only between its loops, so the pieces are long. A vector that is too short to cut
costs one more call and nothing else.
"""

from collections.abc import Callable, Sequence
from contextvars import copy_context
from functools import partial, wraps
from itertools import accumulate, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from dlpsolve.parallel._arrays import copy_into
from dlpsolve.parallel._pool import run_calls, threads_at_hand
from dlpsolve.parallel.threads import raise_first

T = TypeVar("T")
Piece = TypeVar("Piece")

LEAST_PIECE = 80_000  # entries; a loop over fewer takes about as long as handing the lock to another thread
LONGEST_PIECE = 250_000  # a formula's temporary vectors then stay in the cache, and are not fresh pages each time


def pieces(size: int, longest: float = LONGEST_PIECE) -> list[slice]:
    """Of equal length, and as many for each thread."""
    if size < 2 * LEAST_PIECE:
        return [slice(0, size)]
    threads = min(threads_at_hand(), size // LEAST_PIECE)
    count = threads * (1 + int(size / threads / longest))
    return [slice(size * k // count, size * (k + 1) // count) for k in range(count)]


def list_pieces(starts: NDArray[np.int32]) -> list[slice]:
    """Of the lists that begin at `starts`: one for each thread, with equal shares of the entries."""
    entries = [piece.start for piece in pieces(int(starts[-1]), np.inf)[1:]]
    cuts = starts.searchsorted(np.array(entries, starts.dtype)).tolist()
    return [slice(first, end) for first, end in pairwise([0, *cuts, len(starts) - 1])]


def in_pieces(call: Callable[[Piece], T], given: Sequence[Piece]) -> list[T]:
    """The result for each piece. Where several run side by side, each has no threads at hand but its own."""
    if len(given) == 1 or threads_at_hand() == 1:
        return [call(piece) for piece in given]
    results: dict[int, T] = {}
    errors: dict[int, BaseException] = {}
    context = copy_context()  # which holds np.errstate

    def run(k: int) -> None:
        try:
            if not errors:
                results[k] = context.copy().run(call, given[k])
        except BaseException as error:
            errors[k] = error

    run_calls(run, len(given))
    raise_first(errors)
    return [results[k] for k in range(len(given))]


def over(formula: Callable[..., T], *vectors: NDArray) -> list[T]:
    """What a formula gives for each piece of vectors of one length. It may write to them."""
    if len(vectors[0]) < 2 * LEAST_PIECE:
        return [formula(*vectors)]
    return in_pieces(lambda piece: formula(*(vector[piece] for vector in vectors)), pieces(len(vectors[0])))


def computed(formula: Callable[..., NDArray], *vectors: NDArray) -> NDArray:
    """`formula(*vectors)`, where each entry depends only on the same entry of the others."""
    if len(vectors[0]) < 2 * LEAST_PIECE:
        return formula(*vectors)
    result = np.empty(len(vectors[0]), formula(*(vector[:0] for vector in vectors)).dtype)
    if isinstance(formula, np.ufunc):
        over(lambda out, *own: formula(*own, out=out), result, *vectors)
    else:
        over(lambda out, *own: np.copyto(out, formula(*own)), result, *vectors)
    return result


def entrywise(formula: Callable[..., NDArray]) -> Callable[..., NDArray]:
    """Makes a formula `computed` whenever it is called."""
    return wraps(formula)(partial(computed, formula))


def full(size: int, value: Any, dtype: DTypeLike = float) -> NDArray:
    result = np.empty(size, dtype)
    over(lambda out: out.fill(value), result)
    return result


def counted(first: int, end: int) -> NDArray[np.int32]:
    """`np.arange`."""
    result = np.empty(end - first, np.int32)

    def fill(piece: slice) -> None:
        result[piece] = np.arange(first + piece.start, first + piece.stop, dtype=np.int32)

    in_pieces(fill, pieces(end - first))
    return result


def lengths_of(starts: NDArray[np.int32]) -> NDArray[np.int32]:
    return computed(np.subtract, starts[1:], starts[:-1])


def joined(parts: Sequence[NDArray], out: NDArray | None = None) -> NDArray:
    """`np.concatenate`."""
    starts = [0, *accumulate(map(len, parts))]
    if starts[-1] < 2 * LEAST_PIECE or threads_at_hand() == 1:
        return np.concatenate(parts, out=out)
    result = np.empty(starts[-1], np.result_type(*parts)) if out is None else out
    for part, (first, end) in zip(parts, pairwise(starts), strict=True):
        copy_into(result[first:end], np.ascontiguousarray(part, result.dtype))
    return result


def copied(vector: NDArray) -> NDArray:
    return joined([vector])
