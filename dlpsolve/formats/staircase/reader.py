"""From a staircase document to a model."""

import os

from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.size import excess
from dlpsolve.formats.staircase import matrix_form, named_form
from dlpsolve.formats.staircase.assembly import assemble
from dlpsolve.formats.staircase.document import parse
from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.series import SeriesReader
from dlpsolve.formats.staircase.system import System
from dlpsolve.formats.text import TextSource
from dlpsolve.model.model import SENSES, Model, changed
from dlpsolve.runtime.limits import Limits

VERSION = 1
MAX_HORIZON = 20_000_000
KEYS = ("version", "name", "sense", "horizon", *named_form.SECTIONS, "matrices")


def read_staircase(source: TextSource, options: ReadOptions, limits: Limits) -> Model:
    root = Entry(parse(source), source.name)
    _check_version(root)
    fields = root.fields(KEYS, required=("horizon",))
    name = fields["name"].text() if "name" in fields else ""
    sense = fields["sense"].choice(SENSES) if "sense" in fields else "minimize"
    series = SeriesReader(fields["horizon"].count(MAX_HORIZON), os.path.dirname(source.path), limits)
    system = _read_system(root, fields, series, options.sense or sense)
    if reason := excess(system.entries() // (options.share[1] if options.share else 1)):
        raise fields["horizon"].error(f"the model would have {reason}")
    limits.check()
    return changed(assemble(system, options.share), name=name, sense=sense)


def _check_version(root: Entry) -> None:
    """First of all, since a later version may have keys that this one does not know."""
    version = root.members().get("version")
    if version is None:
        root.fields(KEYS)
        raise root.error(f"the key 'version' is missing; begin the file with 'version: {VERSION}'")
    if version.number() != VERSION:
        raise version.error(f"this dlpsolve reads version {VERSION} of the format, not version {version.text()}")


def _read_system(root: Entry, fields: dict[str, Entry], series: SeriesReader, sense: str) -> System:
    sections = {key: fields[key] for key in named_form.SECTIONS if key in fields}
    if "matrices" in fields:
        for key, section in sections.items():
            raise section.error(f"a model has either 'matrices' or named sections such as '{key}', not both")
        return matrix_form.read(fields["matrices"], series)
    if not sections:
        raise root.error("the model is empty: expected 'states' and 'controls', or 'matrices'")
    return named_form.read(sections, series, sense)
