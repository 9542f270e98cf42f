"""Which series of a plan matter most, where there is no room for all."""

import re
from itertools import zip_longest

import numpy as np

from dlpsolve.model.plan import Series

NOISE = 1e-7  # of the largest value of its kind, or of 1: what an interior method leaves of a zero

_MEMBERS = re.compile(r"\[.*\]")


def family(series: Series) -> str:
    return _MEMBERS.sub("", series.heading)


def ranked(series: list[Series], rows: slice) -> tuple[list[Series], list[Series]]:
    """Those that matter most first, and apart from them those that are zero.

    Names differ in their units, so they take turns, each with its member that moves the most. Whatever moves comes
    before whatever is constant, and the constraints' duals come after the states, controls and costates.
    """
    sizes = {each: np.nan_to_num(np.abs(each.values[rows])).max(initial=0) for each in series}
    noise = {each.kind: NOISE for each in series}
    for each, size in sizes.items():
        noise[each.kind] = max(noise[each.kind], NOISE * size)
    spreads = {each: float(np.nanstd(each.values[rows])) for each in series if sizes[each] > noise[each.kind]}
    moving = [each for each, spread in spreads.items() if spread > noise[each.kind]]
    families: dict[tuple[bool, str], list[Series]] = {}
    for each in sorted(moving, key=lambda each: -spreads[each]):
        families.setdefault((each.kind == "dual", family(each)), []).append(each)
    in_turn = zip_longest(*(families[key] for key in sorted(families, key=lambda key: key[0])))
    order = dict.fromkeys(each for turn in in_turn for each in turn if each is not None)
    return [*(order | dict.fromkeys(spreads))], [each for each in series if each not in spreads]
