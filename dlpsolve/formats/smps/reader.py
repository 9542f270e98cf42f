"""From the three SMPS files to the deterministic equivalent."""

from dataclasses import replace

from dlpsolve.formats.mps import parse_mps
from dlpsolve.formats.notes import Notes
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.smps.core_file import Core
from dlpsolve.formats.smps.equivalent import equivalent
from dlpsolve.formats.smps.files import find_files
from dlpsolve.formats.smps.growth import grow
from dlpsolve.formats.smps.stoch_file import read_stoch
from dlpsolve.formats.text import TextSource
from dlpsolve.model.model import Model, origin, with_origin
from dlpsolve.runtime.limits import Limits


def read_smps(path: str, options: ReadOptions, limits: Limits) -> Model:
    """The node-wise deterministic equivalent. `path` is any of the three files, or their folder."""
    core_source, time_source, stoch_source = (TextSource(file, limits) for file in find_files(path))
    mps, notes = parse_mps(core_source, options), Notes(stoch_source)
    core = Core(mps, time_source)
    tree = grow(core, read_stoch(notes, core), options, notes)
    model = equivalent(core, tree, limits)
    return with_origin(model, replace(origin(model), warnings=(*origin(mps.model).warnings, *notes.warnings)))
