"""What `detect-structure` says about a model."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.model import Model, origin
from dlpsolve.model.names import Selected
from dlpsolve.model.partition import Link, Partition
from dlpsolve.report.matrix_picture import print_matrix
from dlpsolve.report.page import Page
from dlpsolve.report.summary import print_fact, print_model, print_structure_line
from dlpsolve.report.table import Column, Table
from dlpsolve.structure.structure import Kind, Structure, general, summary, tree

Integers: TypeAlias = NDArray[np.integer]

SCHEMA = 1
_PHRASES = {Link.INDEPENDENT: "{} independent blocks", Link.CHAIN: "a chain of {} {}s", Link.RING: "a ring of {} {}s"}


def structure_document(model: Model, structure: Structure) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        **summary(structure),
        "ring": structure.ring,
        "row_blocks": dict(zip(model.row_names, structure.row_blocks.tolist(), strict=True)),
        "column_blocks": dict(zip(model.column_names, structure.column_blocks.tolist(), strict=True)),
    }


def print_structure(page: Page, model: Model, structure: Structure) -> None:
    print_model(page, origin(model).path or model.name, model)
    print_structure_line(page, summary(structure))
    if structure.kind != Kind.GENERAL:
        noun = "block" if structure.kind == Kind.ALMOST_BLOCK_DIAGONAL else "stage"
        for number, line in enumerate(_nesting(tree(structure), noun)):
            print_fact(page, "" if number else "Nesting", line)
    print_fact(page, "Cost", _cost(model, structure))
    print_matrix(page, model.A, structure)
    rows, columns = (np.flatnonzero(blocks < 0) for blocks in (structure.row_blocks, structure.column_blocks))
    row_entries = np.bincount(model.A.indices, minlength=model.shape[0])
    page.table(_border_table("Border rows", model.row_names, rows, row_entries))
    page.table(_border_table("Border columns", model.column_names, columns, np.diff(model.A.indptr)))


def _nesting(partition: Partition, noun: str) -> Iterator[str]:
    """A line for each depth and kind of link: how many parts divide that way, and into what."""
    parents = partition.parents
    children = np.bincount(parents[1:], minlength=len(parents))
    own = np.array(
        [np.bincount(parts, minlength=len(parents)) for parts in (partition.row_parts, partition.column_parts)]
    )
    sizes, level, depth = _with_descendants(parents, own), np.zeros(1, int), 0
    while len(divided := level[children[level] > 0]):
        for link in map(Link, np.unique(partition.links[divided]).tolist()):
            group = divided[partition.links[divided] == link]
            words = _PHRASES[link].format(_range(children[group]), noun)
            words += f" of {_shape(sizes[:, np.isin(parents, group)])}"
            if depth and own[:, group].any():
                words += f", under a border of {_shape(own[:, group])}"
            yield f"level {depth + 1}, in {len(group):,} of {len(level):,}: {words}" if depth else words
        level, depth = np.flatnonzero(np.isin(parents, divided)), depth + 1


def _with_descendants(parents: Integers, own: Integers) -> Integers:
    totals, above, below = own.copy(), parents, np.arange(len(parents))
    while (rising := above >= 0).any():
        above, below = above[rising], below[rising]
        for total, part in zip(totals, own, strict=True):
            np.add.at(total, above, part[below])
        above = parents[above]
    return totals


def _shape(sizes: Integers) -> str:
    nouns = (noun if (counts == 1).all() else f"{noun}s" for noun, counts in zip(("row", "column"), sizes, strict=True))
    return " and ".join(f"{_range(counts)} {noun}" for counts, noun in zip(sizes, nouns, strict=True))


def _range(counts: Integers) -> str:
    least, most = int(counts.min()), int(counts.max())
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"


def _cost(model: Model, structure: Structure) -> str:
    from dlpsolve.linalg.ldl.plan import predicted_flops

    plain = predicted_flops(model, general(*model.shape))
    if structure.kind == Kind.GENERAL:
        return f"{_flops(plain)} flops a factorisation"
    own = predicted_flops(model, structure)
    return f"{_flops(own)} flops a factorisation in this order, {_flops(plain)} in a general one"


def _flops(count: float) -> str:
    return f"{math.ceil(count):.1e}" if math.isfinite(count) else "too many"


def _border_table(title: str, names: Sequence[str], border: Integers, entries: Integers) -> Table:
    border = border[np.argsort(-entries[border], kind="stable")]
    return Table(title, [Column("name", Selected(names, border.astype(np.int32))), Column("nonzeros", entries[border])])
