"""The result as JSON and as CSV, and JSON read back."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import fields
from json.encoder import encode_basestring_ascii
from typing import Any, TextIO

import numpy as np

from dlpsolve.formats.text import MAX_TEXT, TextSource, quoted
from dlpsolve.model._digits import filled
from dlpsolve.model.arrays import Indices
from dlpsolve.model.errors import InputError
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import Status
from dlpsolve.model.text import all_inert, batches
from dlpsolve.runtime.limits import Limits

SCHEMA = 1
MAPS = ("values", "reduced_costs", "activities", "duals")
BYTES_A_NAME = 2048  # that a result may take beyond MAX_TEXT

_FORMULA_STARTS = ("=", "+", "-", "@")
_NEEDS_CARE = (",", ";", '"', "\n ", *(f"\n{start}" for start in _FORMULA_STARTS))


def document(result: Result, *, summary: bool = False, hamiltonians: Any = None) -> dict[str, Any]:
    """The keys of the JSON result, which are the same for every status."""
    left_out = ("basis", *MAPS) if summary else ("basis",)
    keys = [field.name for field in fields(result) if field.name[0] != "_" and field.name not in left_out]
    content = {key: getattr(result, key) for key in keys}
    return {"schema": SCHEMA, "model": result.model, **content, "hamiltonians": hamiltonians}


def write_json(content: Mapping[str, Any], stream: TextIO) -> None:
    """One line of strict JSON in ASCII; a terminal gets a line for each key."""
    between = ",\n " if stream.isatty() else ", "
    for position, (key, value) in enumerate(content.items()):
        stream.write(f'{between if position else "{"}"{key}": ')
        stream.writelines(_map_pieces(value) if isinstance(value, NamedVector) else [_encoded(value)])
    stream.write("}\n")


def write_csv(result: Result, stream: TextIO, *, summary: bool = False) -> None:
    stream.write("kind,name,stage,value,dual\n")
    if not summary:
        stream.writelines(_csv_lines("column", result.values, result.reduced_costs, result._column_blocks))
        stream.writelines(_csv_lines("row", result.activities, result.duals, result._row_blocks))


def read_json(path: str, names: int, limits: Limits) -> Result:
    """The claims of a result file for a model with so many rows and columns."""
    largest = MAX_TEXT + BYTES_A_NAME * names
    source = TextSource(path, limits, max_line=largest)
    text = source.text(largest)
    try:
        return _claims(json.loads(text, object_pairs_hook=_without_repeats, parse_int=float))
    except json.JSONDecodeError as error:
        raise source.error(_syntax_fault(error), min(error.lineno, text.count("\n") or 1)) from None
    except RecursionError:
        raise source.error("this is not a result: its JSON is nested too deeply") from None
    except InputError as error:
        raise source.error(error.cause) from None


def _map_pieces(vector: NamedVector) -> Iterator[str]:
    yield "{"
    for part, names in batches(vector.names):
        entries = filled(', "%": %', [_json_names(names), vector.array[part]], "null")
        yield entries if part.start else entries.removeprefix(", ")
    yield "}"


def _json_names(names: list[str]) -> list[str]:
    joined = "".join(names)
    if len(encode_basestring_ascii(joined)) == len(joined) + 2:
        return names
    return [encode_basestring_ascii(name)[1:-1] for name in names]


def _encoded(value: Any) -> str:
    try:
        return json.dumps(value, allow_nan=False, default=_plain)
    except ValueError:
        return json.dumps(json.loads(json.dumps(value, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    return dict(value) if isinstance(value, Mapping) else value.tolist()


def _csv_lines(
    kind: str, values: NamedVector | None, duals: NamedVector | None, stages: Indices | None
) -> Iterator[str]:
    if values is None:
        return
    for part, names in batches(values.names):
        blank = [""] * len(names)
        stage = blank if stages is None else list(map(str, stages[part].tolist()))
        dual = blank if duals is None else duals.array[part]
        yield filled(f"{kind},%,%,%,%\n", [csv_names(names), stage, values.array[part], dual], "")


def csv_names(names: list[str]) -> list[str]:
    names = all_inert(names)
    joined = "\n" + "\n".join(names)
    return list(map(_csv_name, names)) if any(sign in joined for sign in _NEEDS_CARE) else names


def _csv_name(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the name as a formula."""
    if name.lstrip(" ").startswith(_FORMULA_STARTS):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if "," in name or ";" in name or '"' in name else name


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        raise InputError(f"the key {quoted(Counter(key for key, _ in pairs).most_common(1)[0][0])} appears twice")
    return content


def _syntax_fault(error: json.JSONDecodeError) -> str:
    if not error.doc.lstrip().startswith("{"):
        return "this is not a JSON result; `dlpsolve solve MODEL -o RESULT.json` writes one"
    if error.msg == "Extra data":
        return "more follows the result; give one model's line of a batch at a time"
    if "\n" not in error.doc[error.pos :].rstrip() and not error.doc.rstrip().endswith("}"):
        return "the JSON is cut off"
    return f"the JSON is damaged or cut off at character {error.colno} ({error.msg})"


def _claims(content: Any) -> Result:
    if not isinstance(content, dict) or not isinstance(content.get("schema"), float):
        raise InputError('this is not a result: it has no "schema" number')
    if content["schema"] != SCHEMA:
        raise InputError(f"the result has schema {content['schema']:g}, and this dlpsolve reads schema {SCHEMA}")
    if content.get("status") not in list(Status):
        raise InputError(f'"status" must be one of {", ".join(Status)}')
    if content.get("sense") not in (None, "minimize", "maximize"):
        raise InputError('"sense" must be minimize or maximize')
    if not isinstance(content.get("objective"), float | None):
        raise InputError('"objective" must be a number')
    vectors: dict[str, Any] = {key: _vector(key, content.get(key)) for key in MAPS}
    return Result(
        status=Status(content["status"]),
        sense=content.get("sense"),
        objective=content.get("objective"),
        residuals=_numbers("residuals", content.get("residuals")),
        certificate=_certificate(content.get("certificate")),
        trajectory=content.get("trajectory"),
        **vectors,
    )


def _certificate(content: Any) -> dict[str, dict[str, float]] | None:
    if content is None:
        return None
    if not isinstance(content, dict):
        raise InputError('"certificate" must be an object with "rows" or "columns"')
    return {key: _numbers(f"certificate.{key}", content[key]) or {} for key in ("rows", "columns") if key in content}


def _vector(key: str, content: Any) -> NamedVector | None:
    numbers = _numbers(key, content)
    return None if numbers is None else NamedVector(list(numbers), np.fromiter(numbers.values(), float, len(numbers)))


def _numbers(key: str, content: Any) -> dict[str, float] | None:
    """A null is how a number that is not finite was written, and becomes NaN."""
    if content is None:
        return None
    if not isinstance(content, dict):
        raise InputError(f'"{key}" must map names to numbers')
    for name, number in content.items():
        if number is None:
            content[name] = math.nan
        elif not isinstance(number, float):
            raise InputError(f'{quoted(name)} in "{key}" must be a number')
    return content
