"""`read` and `write`, which choose the format. Each loads on first use, since start-up time counts."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import IO, TYPE_CHECKING, Any

from dlpsolve.formats.atomic import atomic_compressed, path_to_write
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.recognition import EXTENSIONS, format_of
from dlpsolve.formats.text import TextSource, suffix
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

if TYPE_CHECKING:
    from dlpsolve.model.model import Model

__all__ = ["ReadOptions", "load", "read", "write"]


def read(
    path: str | os.PathLike[str] | IO[Any],
    *,
    format: str | None = None,
    relax: bool = False,
    sense: str | None = None,
    reader: str | None = None,
    sample: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
) -> "Model":
    """Read an MPS, LP, staircase YAML or SMPS model, plain or compressed, from a path or an open file.

    "-" is standard input. An open file, text or binary, is read from where it stands and is left open.
    `format` is "mps", "lp", "yaml" or "smps"; without it the extension decides, else the content. `relax` accepts an
    integer model as its relaxation, `sense` overrides the file's, and `reader="pysmps"` loads through that package.
    `sample` draws so many scenarios of an SMPS model with `seed`. `parameters` overrides those of a staircase model
    by name, as --set does. Bad input raises InputError.
    """
    options = ReadOptions(
        format=format, relax=relax, sense=sense, reader=reader, sample=sample, seed=seed, parameters=parameters
    )
    return load(path, options, Limits())


def load(path: str | os.PathLike[str] | IO[Any], options: ReadOptions, limits: Limits) -> "Model":
    """`read` under a time limit: raises Stopped when it is reached."""
    from dlpsolve.model.model import changed, origin, with_origin

    if isinstance(path, str) and "\n" in path and not os.path.exists(path):
        raise InputError("expected a path, not the text of a model; wrap a text in io.StringIO")
    source, start = TextSource(path, limits), time.perf_counter()
    try:
        model = _parse(source, options)
    except InputError as error:
        raise (error if error.path else source.error(error.cause, error.line)) from None
    except MemoryError:
        raise source.error("there is not enough memory to read the model, and --memory-limit would not help") from None
    model = changed(model, sense=options.sense or model.sense)
    return with_origin(model, replace(origin(model), path=source.path or None, seconds=time.perf_counter() - start))


def write(model: "Model", path: str | os.PathLike[str], *, format: str | None = None) -> tuple[str, ...]:
    """Write a model as "mps" or "lp", with every number exact; "-" is standard output.

    Without `format` the extension decides, else it is MPS. A name that ends with .gz, .bz2 or .xz is compressed.
    Returns a warning for each thing that the format made it change, such as a name with a space.
    """
    from dlpsolve.model.model import Model, as_constructed

    if not isinstance(model, Model):
        raise InputError(f"write takes a Model and then a path, not {type(model).__name__} first")
    path = path_to_write(path)
    chosen = format or EXTENSIONS.get(suffix(path), "mps")
    if chosen == "mps":
        from dlpsolve.formats.mps.writer import write_mps as writer
    elif chosen == "lp":
        from dlpsolve.formats.lp.writer import write_lp as writer
    else:
        raise InputError(f"a model can be written as mps or lp, not as {chosen}", path)
    model = as_constructed(model)
    with atomic_compressed(path) as file:
        return writer(model, file)


def _parse(source: TextSource, options: ReadOptions) -> "Model":
    chosen = options.format or format_of(source)
    if options.sample is not None and chosen != "smps":
        raise source.error("--sample is for SMPS models only")
    if options.parameters and chosen != "yaml":
        raise source.error("--set is for the parameters of staircase YAML models only")
    if chosen == "smps" and source.is_open_file:
        raise source.error("an SMPS model is three files, so it is read by a path and not from an open file")
    if options.reader == "pysmps":
        from dlpsolve.formats.through_pysmps import read_through_pysmps

        return read_through_pysmps(source, chosen, options)
    if chosen == "mps":
        from dlpsolve.formats.mps import read_mps

        return read_mps(source, options)
    if chosen == "lp":
        from dlpsolve.formats.lp import read_lp

        return read_lp(source, options)
    if chosen == "yaml":
        from dlpsolve.formats.staircase import read_staircase

        return read_staircase(source, options, source.limits)
    from dlpsolve.formats.smps import read_smps

    return read_smps(source.path, options, source.limits)
