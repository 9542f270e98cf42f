"""The MPS basis format. A column that is not named is at its lower bound, and a row that is not named is basic."""

import os
import re
from collections.abc import Iterator, Sequence

import numpy as np

from dlpsolve.formats.atomic import atomic_compressed
from dlpsolve.formats.naming import writable_names
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis, States, named_states, without_blanks
from dlpsolve.model.errors import InputError

# The state of the record's column, and of its row if it has one. Clp writes BS.
RECORDS = {
    "XU": (BASIC, AT_UPPER),
    "XL": (BASIC, AT_LOWER),
    "UL": (AT_UPPER,),
    "LL": (AT_LOWER,),
    "BS": (BASIC,),
}
FIELD = 8  # the width of a name in the fixed layout, which alone allows blanks in it
_FIXED_RECORD = re.compile(r" \w\w (\S.{7})  (.{8})(?:  .*)?")
_FREE_NAME = re.compile(r"\S+")
_FITS_FIELD = re.compile(r"\S(?:[\S ]{0,6}\S)?")


def read_basis(path: str | os.PathLike[str]) -> Basis:
    """Reads a basis in the fixed or the free layout. Its names need not all be those of the model that it starts."""
    source = TextSource(path)
    columns: dict[str, int] = {}
    rows: dict[str, int] = {}
    for number, line in _records(source):
        kind = line.split()[0].upper()
        if kind not in RECORDS:
            raise source.error(f"expected XU, XL, UL, LL or ENDATA, not {quoted(line.split()[0])}", number)
        names = _names(line, len(RECORDS[kind]))
        if names is None:
            wanted = "a column's name and a row's name" if kind[0] == "X" else "a column's name"
            raise source.error(f"{kind} takes {wanted}, not {quoted(line.strip()[2:].strip())}", number)
        for noun, states, name, state in zip(("column", "row"), (columns, rows), names, RECORDS[kind], strict=False):
            if name in states:
                raise source.error(f"the {noun} {quoted(name)} is named twice", number)
            states[name] = state
    return Basis(States(*(np.fromiter(part.values(), np.int8) for part in (columns, rows))), [*columns], [*rows])


def write_basis(basis: Basis, path: str | os.PathLike[str]) -> None:
    """Writes a basis, in the fixed layout as far as its names fit. Blanks in longer names become underscores."""
    if not isinstance(basis, Basis):
        raise InputError("there is no basis to write: solve with vertex=True, and check that the result has one")
    states, column_names, row_names = named_states(basis)
    columns, rows = np.flatnonzero(np.isin(states.columns, (BASIC, AT_UPPER))), np.flatnonzero(states.rows != BASIC)
    written = _written([column_names[j] for j in columns.tolist()], [row_names[i] for i in rows.tolist()])
    partners = zip(states.rows[rows].tolist(), written[1], strict=True)
    lines = ["NAME"]
    for state, name in zip(states.columns[columns].tolist(), written[0], strict=True):
        if state == BASIC and (partner := next(partners, None)):
            lines.append(f" {'XU' if partner[0] == AT_UPPER else 'XL'} {name:{FIELD}}  {partner[1]}")
        else:
            lines.append(f" {'BS' if state == BASIC else 'UL'} {name}")
    with atomic_compressed(path) as file:
        file.write("\n".join([*lines, "ENDATA\n"]).encode(errors="backslashreplace"))


def _records(source: TextSource) -> Iterator[tuple[int, str]]:
    lines = ((number, line) for number, line in source.lines() if line.strip() and not line.startswith("*"))
    number, line = next(lines, (1, ""))
    if line.upper().split()[:1] != ["NAME"]:
        raise source.error("a basis file begins with a NAME line", number)
    for number, line in lines:
        if line.strip().upper() == "ENDATA":
            return
        yield number, line.rstrip()
    raise source.error("the file ends without ENDATA, so it may be cut off", number)


def _names(line: str, count: int) -> list[str] | None:
    """A value may follow the names, as Clp writes it."""
    if fixed := _FIXED_RECORD.fullmatch(line.ljust(22)):
        names = [name.strip() for name in fixed.groups()[:count]]
        if all(names):
            return names
    words = [word for word in line.split()[1:] if word != "_dummy_"]
    if len(words) == count or (len(words) == count + 1 and re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", words[-1])):
        return words[:count]
    return None


def _written(*groups: Sequence[str]) -> list[Sequence[str]]:
    if all(_FITS_FIELD.fullmatch(name) for names in groups for name in names):
        return list(groups)
    return [writable_names(names, "", _FREE_NAME, without_blanks, []) for names in groups]
