"""Checks a picture's path, and renders its figure."""

import io
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from dlpsolve.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from dlpsolve.model.model import Model
    from dlpsolve.model.result import Result
    from dlpsolve.runtime.trace import Step
    from dlpsolve.structure.structure import Structure

FORMATS = {".png": "png", ".svg": "svg"}
_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 10,
    "legend.frameon": False,
    "text.parse_math": False,  # names stay text
    "text.usetex": False,
    "timezone": "UTC",  # dates are shown as they are given
    "svg.hashsalt": "dlpsolve",  # the same model gives the same file
}


def check_plot_path(path: str) -> None:
    """Refuses now what drawing would refuse after the work."""
    _format(path)
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib, which this installs: pip install 'dlpsolve[plot]'")


def structure_picture(path: str, model: "Model", structure: "Structure") -> bytes:
    """The content for the file at `path`, whose extension gives the format."""
    with _figure(path) as figure:
        from dlpsolve.report.plot.matrix import draw_matrix

        draw_matrix(figure, model, structure)
        return _rendered(figure, path)


def check_plot_choice(model: "Model", series: Sequence[str], window: str | None) -> None:
    """Refuses, before the solve, series and windows that the model does not have."""
    import numpy as np

    from dlpsolve.model.model import origin
    from dlpsolve.model.plan import Plan
    from dlpsolve.report.plot.selection import select

    if (timeline := origin(model).timeline) is None:
        raise InputError("--plot-series and --plot-window need a staircase YAML model")
    select(list(Plan(timeline, np.zeros(model.shape[1]), np.zeros(model.shape[0])).series()), timeline, series, window)


def solve_picture(
    path: str,
    model: "Model",
    result: "Result",
    steps: Sequence["Step"],
    series: Sequence[str] = (),
    window: str | None = None,
) -> bytes:
    with _figure(path) as figure:
        from dlpsolve.report.plot.solve import draw_solve

        draw_solve(figure, model, result, steps, series, window)
        return _rendered(figure, path)


def _format(path: str) -> str:
    if (extension := os.path.splitext(path)[1].lower()) not in FORMATS:
        raise InputError("the name of a plot must end with .png or .svg", path)
    return FORMATS[extension]


@contextmanager
def _figure(path: str) -> Iterator["Figure"]:
    check_plot_path(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(layout="constrained")


def _rendered(figure: "Figure", path: str) -> bytes:
    content, format = io.BytesIO(), _format(path)
    figure.savefig(content, format=format, dpi=120, metadata={"Date": None} if format == "svg" else None)
    return content.getvalue()
