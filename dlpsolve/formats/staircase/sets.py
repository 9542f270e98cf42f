"""The sets of a model, and the declarations `name[set, ...]` that use them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product
from math import prod

import numpy as np

from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed
from dlpsolve.formats.staircase.syntax import NAME, Mistake, Token, parse_key
from dlpsolve.formats.text import quoted

MAX_AXES = 24  # of one value, within the 32 that all of numpy's functions take


class Sets:
    def __init__(self) -> None:
        self.members: dict[str, dict[str, int]] = {}  # by set, each member's position

    def add(self, name: str, members: Sequence[str], entry: Entry) -> None:
        if not NAME.fullmatch(name):
            raise entry.error("the name of a set is letters, digits and '_', and begins with a letter")
        if not members:
            raise entry.error("the set has no members")
        positions: dict[str, int] = {}
        for member in members:
            if not member or member in positions:
                raise entry.error(f"the member {quoted(member)} is {'repeated' if member else 'empty'}")
            positions[member] = len(positions)
        self.members[name] = positions

    def sizes(self, names: Iterable[str]) -> dict[str, int]:
        return {name: len(self.members[name]) for name in names}

    def count(self, names: Iterable[str]) -> int:
        return prod(self.sizes(names).values())

    def combinations(self, names: Iterable[str]) -> list[tuple[str, ...]]:
        return list(product(*(self.members[name] for name in names)))

    def declaration(self, key: str, entry: Entry) -> tuple[str, tuple[str, ...]]:
        """The name and the sets of `name[set, ...]`."""
        try:
            name, items = parse_key(key)
        except Mistake as mistake:
            raise entry.error(mistake.cause) from None
        if not name.strip() or "]" in name:
            raise entry.error("a name may not be empty or hold square brackets")
        sets = tuple(item.text for item in items)
        if len(sets) > MAX_AXES // 2:
            raise entry.error(f"a name may have at most {MAX_AXES // 2} sets")
        for position, each in enumerate(sets):
            if each not in self.members:
                hint = suggestion(each, self.members)
                raise entry.error(f"square brackets hold sets, and {quoted(each)} is not a set; {hint}")
            if each in sets[:position]:
                raise entry.error(f"{quoted(each)} stands twice; indices match by name, so declare a second set")
        return name, sets

    def chosen(self, items: Sequence[Token], sets: Sequence[str]) -> dict[str, int]:
        """The member that each item picks, by set: in the order of the sets if that fits, else wherever it is found.

        The name of a set picks nothing, so that `x[product, saw]` keeps all the products.
        """
        chosen: dict[str, int] = {}
        free = list(sets)
        in_order = len(items) == len(sets) or (len(items) > 1 and len(items) == len(sets) - 1)
        for number, item in enumerate(items):
            fitting = [name for name in free if item.text in self.members[name]] or [s for s in free if s == item.text]
            if in_order and sets[number] in fitting:
                fitting = [sets[number]]
            if len(fitting) != 1:
                raise Mistake(item.at, self._misfit(item.text, free, fitting))
            free.remove(fitting[0])
            if item.text in self.members[fitting[0]]:
                chosen[fitting[0]] = self.members[fitting[0]][item.text]
        return chosen

    def _misfit(self, text: str, free: Collection[str], fitting: Sequence[str]) -> str:
        if fitting:
            return f"{quoted(text)} is in both '{fitting[0]}' and '{fitting[1]}'; give an item for each set, in order"
        if text.replace(" ", "").partition("-")[0].partition("+")[0] in ("t", "") or (text.isdigit() and not free):
            return "the period is not written: x is this period, x[-1] the one before, and next(x) a state's next"
        if not free:
            return f"there is no set left in which {quoted(text)} could pick a member"
        hint = suggestion(text, [member for name in free for member in self.members[name]])
        return f"{quoted(text)} is not a member of {' or '.join(map(quoted, free))}; {hint}"

    def place(self, positions: Mapping[str, int]) -> str:
        """One cell in words, as in " for 'chair' at t = 3"."""
        members = [quoted(list(self.members[name])[k]) for name, k in positions.items() if name in self.members]
        period = f" at t = {positions[PERIOD]}" if PERIOD in positions else ""
        return (f" for {', '.join(members)}" if members else "") + period

    def first_place(self, value: Indexed, where: np.ndarray) -> str:
        return self.place(dict(zip(value.axes, map(int, np.unravel_index(where.argmax(), where.shape)), strict=True)))
