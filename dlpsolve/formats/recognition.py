"""Which format a file is in: by its extension, else by its first line that says anything."""

import os
import re

from dlpsolve.formats.streams import STDIN
from dlpsolve.formats.text import TextSource, quoted, suffix

EXTENSIONS = {
    ".mps": "mps",
    ".qps": "mps",
    ".lp": "lp",
    ".yaml": "yaml",
    ".yml": "yaml",
    **dict.fromkeys((".cor", ".core", ".tim", ".time", ".sto", ".stoch", ".stoc"), "smps"),
}

_PEEKED = 1 << 16
_RESULT = re.compile(r'\{\s*"schema"\s*:')
_OPENINGS = {
    "lp": re.compile(
        r"\\|(?i:(min|max)(imi[sz]e|imum)?(\s|$)|subject\s+to\b|(min|max)\w*\s*:.*;)|/\*"
    ),  # lp_solve's too
    "yaml": re.compile(r"""---|%YAML|\{|["']?\w+["']?\s*:(\s|$)"""),
    "mps": re.compile(r"\*|(?i:NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)"),
}


def format_of(source: TextSource) -> str:
    if source.path != STDIN and os.path.isdir(source.path):
        return "smps"
    return EXTENSIONS.get(suffix(source.path)) or _format_of_content(source)


def _format_of_content(source: TextSource) -> str:
    for number, line in enumerate(map(str.strip, source.peek(_PEEKED).decode().split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        if _RESULT.match(line):
            raise source.error("this is a result and not a model; to check it, run: dlpsolve verify MODEL RESULT.json")
        for name, opening in _OPENINGS.items():
            if opening.match(line):
                return name
        raise source.error(
            f"{quoted(line)} begins no MPS, LP or YAML model; name the format with --input-format", number
        )
    raise source.error("the file is empty")
