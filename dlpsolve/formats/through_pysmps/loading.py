"""Running pysmps on text that we have decoded, under the time limit."""

import importlib.util
import warnings
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.errors import InputError, Stopped

MAX_TEXT = 16 << 20


def refusal(source: TextSource, cause: str, line: int | None = None) -> InputError:
    return source.error(f"{cause}; leave out --reader pysmps", line)


class HeldText:
    """A file's lines, kept so that both readers can have them."""

    def __init__(self, source: TextSource) -> None:
        self.source = source
        text = source.peek(MAX_TEXT + 1)
        if len(text) > MAX_TEXT:
            raise refusal(source, f"the file is too large for pysmps, whose limit is {MAX_TEXT >> 20} MiB")
        self.lines = text.decode().split("\n")


def call(function: str, files: dict[str, HeldText]) -> Any:
    """Call load_mps or load_smps with the path "". `files` has the text of each name that it will open."""
    place = next(iter(files.values())), 1

    def lines(text: HeldText) -> Iterator[str]:
        nonlocal place
        for number, line in enumerate(text.lines, 1):
            text.source.limits.check()
            place = text, number
            yield line

    loader = _private_loader()
    loader.open = lambda name, mode: nullcontext(lines(files[name]))
    try:
        with warnings.catch_warnings(action="ignore"):  # about numpy.matrix
            return getattr(loader, function)("")
    except (Stopped, MemoryError):
        raise
    except Exception as error:  # pysmps raises whatever Python does at a line that it does not expect
        text, number = place
        cause = f"pysmps cannot read {quoted(text.lines[number - 1].strip())} ({type(error).__name__})"
        raise refusal(text.source, cause, number) from None


def _private_loader() -> Any:
    """A copy of the module: it takes paths only, so it gets its own `open`, and it keeps state between files."""
    spec = importlib.util.find_spec("pysmps.smps_loader")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    with warnings.catch_warnings(action="ignore"):
        spec.loader.exec_module(module)
    return module
