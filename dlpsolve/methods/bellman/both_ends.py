"""Sweeps a long chain from both ends to the middle, on two threads. The answer is the same on one."""

from collections.abc import Callable
from functools import partial

import numpy as np

from dlpsolve.methods.bellman.kernel._kernels import Ending
from dlpsolve.methods.bellman.recursion import NO_OPTIMUM, Recursion, last_function
from dlpsolve.model.arrays import Vector
from dlpsolve.model.outcome import Outcome
from dlpsolve.parallel import side_by_side

Task = Callable[[], Ending]


def from_both_ends(recursion: Recursion) -> Outcome | None:
    """None if the two halves do not meet at an optimum; the sweep from end to end can tell why."""

    def together(*halves: Task) -> Ending:
        return max(side_by_side(halves, recursion.threads))

    front, back = recursion.sweeps(), recursion.sweeps(mirrored=True)
    for end, budget in recursion.stretches():
        half = end // 2
        ending = together(partial(front.forward, half, budget // 2), partial(back.forward, end - half, budget // 2))
        if ending != Ending.DONE:
            return recursion.without_optimum() if ending in NO_OPTIMUM else recursion.given_up(ending, front, back)
        recursion.trace(front, back)
    if front.done + back.done < recursion.chain.blocks:
        return recursion.given_up(Ending.STOPPED, front, back)
    meeting = best_meeting(last_function(front), last_function(back))
    if meeting is None:
        return None
    (value, slope), (x, y) = meeting, recursion.chain.blank_point()
    ending = together(
        partial(front.backward, Ending.DONE, x, y, value, slope),
        partial(back.backward, Ending.DONE, x, y, value, -slope),
    )
    return recursion.optimum(x, y) if ending == Ending.DONE else recursion.given_up(ending, front, back)


def best_meeting(front: Vector, back: Vector) -> tuple[float, float] | None:
    """Where the sum of two functions is least, and a slope of the first there whose negative is one of the second.

    Each is given as rows of knot, value and slope. None if the sum has no least value.
    """
    start, end = max(front[0, 0], back[0, 0]), min(front[-1, 0], back[-1, 0])
    if start > end:
        return None
    places = np.concatenate([front[:, 0], back[:, 0], [0.0]]).clip(start, end)
    places = places[np.isfinite(places)]
    (front_left, front_right), (back_left, back_right) = _slopes_beside(front, places), _slopes_beside(back, places)
    least, most = np.maximum(front_left, -back_right), np.minimum(front_right, -back_left)
    optimal = np.flatnonzero(least <= most)
    if not len(optimal):
        return None
    best = optimal[np.abs(places[optimal]).argmin()]
    return float(places[best]), float(np.clip(0.0, least[best], most[best]))


def _slopes_beside(function: Vector, places: Vector) -> tuple[Vector, Vector]:
    knots, slopes = function[:, 0], np.concatenate([[-np.inf], function[:-1, 2], [np.inf]])
    return slopes[np.searchsorted(knots, places, "left")], slopes[np.searchsorted(knots, places, "right")]
