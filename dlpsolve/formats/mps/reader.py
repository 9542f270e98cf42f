"""From an MPS file to a model."""

from dlpsolve.formats.constant_column import without_constant_column
from dlpsolve.formats.mps.assembly import Assembly, MpsFile
from dlpsolve.formats.mps.sections import Sections
from dlpsolve.formats.notes import Notes
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.text import TextSource
from dlpsolve.model.model import Model

__all__ = ["MpsFile", "parse_mps", "read_mps"]


def read_mps(source: TextSource, options: ReadOptions) -> Model:
    return without_constant_column(parse_mps(source, options).model)


def parse_mps(source: TextSource, options: ReadOptions) -> MpsFile:
    sections = Sections(Notes(source))
    sections.read()
    return Assembly(sections, options).finished()
