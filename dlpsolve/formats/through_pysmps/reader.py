"""Hands a file to pysmps as MPS or as SMPS."""

from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.text import TextSource
from dlpsolve.formats.through_pysmps.mps import read_mps_through_pysmps
from dlpsolve.model.model import Model


def read_through_pysmps(source: TextSource, format: str, options: ReadOptions) -> Model:
    if format == "mps":
        return read_mps_through_pysmps(source, options)
    if format == "smps":
        from dlpsolve.formats.through_pysmps.smps import read_smps_through_pysmps

        return read_smps_through_pysmps(source.path, options, source.limits)
    raise source.error(f"--reader pysmps reads MPS and SMPS, not {format.upper()}")
