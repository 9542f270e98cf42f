"""From a staircase document to a model."""

import os
from dataclasses import replace

from dlpsolve.formats.inputs import announce_inputs
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.size import excess
from dlpsolve.formats.staircase import matrix_form, named_form
from dlpsolve.formats.staircase.assembly import assemble
from dlpsolve.formats.staircase.clock import Clock
from dlpsolve.formats.staircase.document import parse
from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.scope import KEYS as SCOPE_KEYS
from dlpsolve.formats.staircase.scope import Scope
from dlpsolve.formats.staircase.system import System
from dlpsolve.formats.table_paths import table_paths
from dlpsolve.formats.text import TextSource
from dlpsolve.model.model import SENSES, Model, changed, origin, with_origin
from dlpsolve.runtime.limits import Limits

VERSION = 1
KEYS = ("version", "name", "sense", "horizon", *SCOPE_KEYS, *named_form.SECTIONS, "matrices")


def read_staircase(source: TextSource, options: ReadOptions, limits: Limits) -> Model:
    text, folder = source.text(), os.path.dirname(source.path)
    announce_inputs(table_paths(text, folder))
    root = Entry(parse(text, source), source.name)
    _check_version(root)
    fields = root.fields(KEYS, required=("horizon",))
    name = fields["name"].text() if "name" in fields else ""
    sense = fields["sense"].choice(SENSES) if "sense" in fields else "minimize"
    system, clock, warnings = _read_system(root, Scope(fields, folder, limits), options, options.sense or sense)
    model = changed(assemble(system, clock, limits), name=name, sense=sense)
    return with_origin(model, replace(origin(model), warnings=warnings))


def _check_version(root: Entry) -> None:
    """First of all, since a later version may have keys that this one does not know."""
    version = root.members().get("version")
    if version is None:
        root.fields(KEYS)
        raise root.error(f"the key 'version' is missing; begin the file with 'version: {VERSION}'")
    if (number := version.literal()) is None:
        raise version.unexpected("a number")
    if number != VERSION:
        raise version.error(f"this dlpsolve reads version {VERSION} of the format, not version {version.text()}")


def _read_system(
    root: Entry, scope: Scope, options: ReadOptions, sense: str
) -> tuple[System, Clock | None, tuple[str, ...]]:
    fields = root.members()

    def check_size(entries: int) -> None:
        if reason := excess(entries):
            sizes = sorted(scope.sets.sizes(scope.sets.members).items(), key=lambda pair: -pair[1])[:4]
            sets = "".join(f"; '{name}' has {size:,} members" for name, size in sizes)
            raise fields["horizon"].error(f"the model would have {reason}{sets}")

    scope.override({} if options.parameters is None else options.parameters)
    sections = {key: fields[key] for key in named_form.SECTIONS if key in fields}
    if "matrices" in fields:
        for key, section in sections.items():
            raise section.error(f"a model has either 'matrices' or named sections such as '{key}', not both")
        system = matrix_form.read(fields["matrices"], scope)
    elif sections:
        system = named_form.read(sections, scope, sense, check_size)
    else:
        raise root.error("the model is empty: expected 'states' and 'controls', or 'matrices'")
    scope.tables.close()
    check_size(system.entries())
    return system, scope.clock, tuple(dict.fromkeys(scope.warnings))
