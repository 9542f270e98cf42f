"""A structure's top level as the text of a .dec file."""

import numpy as np

from dlpsolve.formats.dec.listing import MARK, VERSION
from dlpsolve.formats.text import quoted
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link
from dlpsolve.structure.completion import Meetings
from dlpsolve.structure.structure import Structure, tree


def dec_text(model: Model, structure: Structure) -> str:
    link, names = Link(tree(structure).links[0]), list(model.row_names)
    headings = [*(f"BLOCK {block + 1}" for block in range(structure.blocks)), "MASTERCONSS"]
    _check_names(names, headings)
    sections = structure.row_blocks % len(headings)
    places = np.argsort(np.append(np.arange(len(headings)), sections), kind="stable")
    entries = headings + names
    lines = [f"\\ {MARK} {VERSION} {link.name.lower()}", "PRESOLVED", "0", "NBLOCKS", str(structure.blocks)]
    lines += [entries[place] for place in places.tolist()]
    return "\n".join([*lines, *_column_lines(model, structure, link), ""])


def _column_lines(model: Model, structure: Structure, link: Link) -> list[str]:
    """Only the columns whose blocks do not follow from the rows'."""
    implied = Meetings(model.A, structure.row_blocks, structure.blocks).column_blocks(link)
    others = np.flatnonzero(implied != structure.column_blocks)
    names = [model.column_names[column] for column in others.tolist()]
    _check_names(names, [])
    blocks = [block + 1 if block >= 0 else "border" for block in structure.column_blocks[others].tolist()]
    return [f"\\ {MARK} column {block} {name}" for block, name in zip(blocks, names, strict=True)]


def _check_names(names: list[str], headings: list[str]) -> None:
    taken = {"", *headings}
    for name in names:
        if name in taken or name != name.strip() or "\n" in name or "\r" in name:
            raise InputError(f"the .dec format cannot hold the name {quoted(name)}")
