"""A .dec file as a partition that holds against the matrix."""

import numpy as np

from dlpsolve.formats.dec.listing import BORDER, Listing, Side
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.arrays import Indices
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.parallel import where
from dlpsolve.structure.check import violation
from dlpsolve.structure.completion import Meetings, torn_by


def read_dec(path: str, model: Model) -> Partition:
    """Rows that the file leaves out are in the border, and columns that it leaves out follow their rows."""
    source = TextSource(path)
    listing = Listing(source, model)
    count, base = _numbering(source, listing)
    row_blocks, listed = (np.where(side.blocks == BORDER, -1, side.blocks - base) for side in _sides(listing))
    meetings = Meetings(model.A, row_blocks, count)
    link = meetings.link() if listing.link is None else listing.link
    unlisted = listing.columns.lines == 0
    column_blocks = np.where(unlisted, meetings.column_blocks(link), listed)
    if listing.link is None:
        _check_shared(source, listing, model, where(meetings.shared & unlisted & (column_blocks < 0)))
    if model.Q is not None:
        torn = torn_by(model.Q, column_blocks, count, link)
        column_blocks[torn[unlisted[torn]]] = -1
    partition = Partition.flat(row_blocks, column_blocks, count, link)
    if (nodes := violation(model, partition)) is not None:
        (first, first_line), (second, second_line) = (_described(listing, partition, base, node) for node in nodes)
        apart = "independent" if link == Link.INDEPENDENT else "not neighbours"
        raise source.error(f"{first} meets {second}, but these blocks are {apart}", max(first_line, second_line))
    return partition


def _sides(listing: Listing) -> tuple[Side, Side]:
    return listing.rows, listing.columns


def _numbering(source: TextSource, listing: Listing) -> tuple[int, int]:
    """The number of blocks, and that of the first: GCG counts from 1, and SCIP from 0."""
    if listing.count is None:
        raise source.error("NBLOCKS is missing: this is not a .dec file")
    if not listing.count:
        raise source.error("NBLOCKS must be at least 1", listing.count_line)
    base = 0 if 0 in listing.opened else 1
    if base == 0 and listing.count in listing.opened:
        cause = f"there is no block {listing.count}: NBLOCKS is {listing.count}, and the blocks count from 0"
        raise source.error(cause, listing.opened[listing.count])
    if len(listing.opened) < listing.count:
        missing = next(block for block in range(base, base + listing.count) if block not in listing.opened)
        raise source.error(f"NBLOCKS is {listing.count}, but block {missing} is missing", listing.count_line)
    return listing.count, base


def _check_shared(source: TextSource, listing: Listing, model: Model, shared: Indices) -> None:
    """Any blocks hold once enough columns are put into the border. Most of them means a wrong file."""
    if 2 * len(shared) <= model.shape[1]:
        return
    rows = model.A.indices[model.A.indptr[shared[0]] : model.A.indptr[shared[0] + 1]]
    rows = rows[listing.rows.blocks[rows] != BORDER]
    ends = rows[[listing.rows.blocks[rows].argmin(), listing.rows.blocks[rows].argmax()]]
    places = " and ".join(f"row {quoted(model.row_names[row])} of block {listing.rows.blocks[row]}" for row in ends)
    raise source.error(
        f"the blocks do not fit the matrix: {len(shared):,} of its {model.shape[1]:,} columns meet more than one, "
        f"such as {quoted(model.column_names[shared[0]])} in {places}. If that is meant, list them under LINKINGVARS",
        int(listing.rows.lines[ends].max()),
    )


def _described(listing: Listing, partition: Partition, base: int, node: int) -> tuple[str, int]:
    """A row or column in words, and the line that lists it."""
    rows = len(partition.row_parts)
    side, parts, place = (
        (listing.rows, partition.row_parts, node)
        if node < rows
        else (listing.columns, partition.column_parts, node - rows)
    )
    return f"{side.noun} {quoted(side.names[place])} of block {parts[place] - 1 + base}", int(side.lines[place])
