"""A candidate structure over a graph's nodes, with an estimate of what factorising along it costs.

The estimates only rank candidates. A part with no known structure is taken to end in a dense front of size^(2/3),
which is the middle of the range that sparse models show, and so to cost size^2 multiplications.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link, Partition
from dlpsolve.structure.structure import Kind, Structure

MOST_LEFT = 0.7  # of the cost of the whole, after a true division: two pieces must be no more uneven than 4 to 1
LARGEST_BORDER_SHARE = 1 / 8  # of the nodes; so many can split a matrix that has no structure


@dataclass(frozen=True, eq=False)
class Layout:
    """The fields of a `Partition`, with one part for each node."""

    kind: Kind
    parents: Indices
    links: NDArray[np.int8]
    parts: Indices
    sizes: Indices  # by part
    cost: float
    reach: float  # the share of the blocks that a border node meets, on average

    @classmethod
    def flat(cls, kind: Kind, link: Link, parts: Indices, sizes: Indices, cost: float, reach: float = 0.0) -> "Layout":
        """One level of blocks numbered from 1, with 0 for the border."""
        parents, links = np.zeros(len(sizes), np.int32), np.zeros(len(sizes), np.int8)
        parents[0], links[0] = -1, link
        return cls(kind, parents, links, parts, sizes, cost, reach)

    @cached_property
    def leaves(self) -> float:
        """The number of equal parts that would divide the graph as finely as these do."""
        return plain_cost(self.sizes[1:].sum()) / plain_cost(self.sizes[1:])

    def nested(self, inner: list[tuple[Indices, "Layout"]], pieces: Indices) -> "Layout":
        """Gives some blocks, each known by its main component's nodes, a layout of their own.

        `pieces` numbers the components by node. A block's other components are dealt out to its new parts.
        """
        parents, links, cost, count = [self.parents], [self.links.copy()], self.cost, len(self.parents)
        firsts, choices = np.arange(count, dtype=np.int32), np.ones(count, np.int32)
        blocks = [self.parts[nodes[0]] for nodes, _ in inner]
        for block, (nodes, layout) in zip(blocks, inner, strict=True):
            links[0][block], firsts[block], choices[block] = layout.links[0], count, len(layout.parents) - 1
            parents.append(np.where(layout.parents[1:] > 0, layout.parents[1:] + (count - 1), block))
            links.append(layout.links[1:])
            count += len(layout.parents) - 1
            cost += layout.cost - plain_cost(len(nodes))
        parts = firsts[self.parts] + pieces % choices[self.parts]
        for block, (nodes, layout) in zip(blocks, inner, strict=True):
            parts[nodes] = np.where(layout.parts > 0, layout.parts + (firsts[block] - 1), block)
        sizes = np.bincount(parts, minlength=count).astype(np.int32)
        return Layout(self.kind, np.concatenate(parents), np.concatenate(links), parts, sizes, cost, self.reach)

    def structure(self, rows: int) -> Structure:
        return Structure(self.kind, Partition(self.parents, self.links, self.parts[:rows], self.parts[rows:]))


def plain_cost(sizes: ArrayLike) -> float:
    return float(np.square(sizes, dtype=float).sum())


def border_cost(size: int) -> float:
    return size**3 / 3


def blocks_cost(sizes: Indices, contacts: Indices) -> float:
    """Independent blocks, each of which updates the border nodes that it meets."""
    fronts = sizes ** (2 / 3)
    return plain_cost(sizes) + float((fronts * contacts * (fronts + contacts)).sum())


def chain_cost(sizes: Indices, widths: Indices, carried: int) -> float:
    """Stages with interfaces of these widths, along which `carried` border nodes fill in."""
    return plain_cost(sizes) + float((widths * np.square(widths + carried, dtype=float)).sum()) / 3


def divides(sizes: Indices, whole: ArrayLike) -> bool:
    """Whether pieces of these sizes are a true division, not one giant with shavings."""
    return plain_cost(sizes) <= MOST_LEFT * plain_cost(whole)


def largest_border(size: int) -> int:
    """The most nodes that a border may have in a graph of this size and still pay, by `border_cost` too."""
    return int(min(LARGEST_BORDER_SHARE * size + 1, (2 * size**2) ** (1 / 3)))
