"""The structure of a model: its kind and its tree of parts."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link, Partition
from dlpsolve.parallel import over, take


class Kind(StrEnum):
    ALMOST_BLOCK_DIAGONAL = "almost-block-diagonal"
    DYNAMIC = "dynamic"
    BLOCK_ANGULAR = "block-angular"
    GENERAL = "general"


@dataclass(frozen=True, eq=False)
class Structure:
    """`row_blocks` and `column_blocks` give the top-level block or stage, from 0 in chain order; -1 is the border."""

    kind: Kind
    _partition: Partition

    @cached_property
    def blocks(self) -> int:
        return int(np.count_nonzero(self._partition.parents == 0))

    @cached_property
    def row_blocks(self) -> Indices:
        return take(self._partition.top_blocks(), self._partition.row_parts)

    @cached_property
    def column_blocks(self) -> Indices:
        return take(self._partition.top_blocks(), self._partition.column_parts)

    @property
    def coupling_rows(self) -> int:
        return _in_border(self._partition.row_parts)

    @property
    def coupling_columns(self) -> int:
        return _in_border(self._partition.column_parts)

    @property
    def ring(self) -> bool:
        return bool(self._partition.links[0] == Link.RING)

    def __repr__(self) -> str:
        return f"Structure({', '.join(f'{key}={value!r}' for key, value in summary(self).items())})"


def _in_border(parts: Indices) -> int:
    return len(parts) - int(sum(over(np.count_nonzero, parts)))


def general(rows: int, columns: int) -> Structure:
    return Structure(Kind.GENERAL, Partition.whole(rows, columns))


def tree(structure: Structure) -> Partition:
    return structure._partition


def restricted(structure: Structure, rows: Indices, columns: Indices) -> Structure:
    """The structure of a selection or reordering of the rows and columns. Blocks may become empty."""
    return replace(structure, _partition=tree(structure).restricted(rows, columns))


def summary(structure: Structure) -> dict[str, str | int]:
    return {
        "kind": str(structure.kind),
        "blocks": structure.blocks,
        "coupling_rows": structure.coupling_rows,
        "coupling_columns": structure.coupling_columns,
    }
