"""The tables that a staircase file names, found without parsing it: a file with a mistake still has its data."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

# The value of a key `csv` or `xlsx`, or of an anchor, which an alias may bring there.
_VALUE = re.compile(
    r"""(?:(?:csv|xlsx)["']?[ \t]*+:\s*+(?:[&!]\S++\s++)?|&\S{1,200}+\s++)(?=("[^"\n]*+"|'[^'\n]*+'|[^\n]{1,500}+))"""
)
_ENDS = re.compile(r"[,}]|\s#|\s\w+:|$")


def table_paths(text: str, folder: str) -> Iterator[str]:
    """May give more than there are, since it tries each place at which a value without quotes could end."""
    for value in dict.fromkeys(_VALUE.findall(text.replace("\N{NO-BREAK SPACE}", " "))):
        names = [value[1:-1]] if value[0] in "\"'" else [value[: end.start()].strip() for end in _ENDS.finditer(value)]
        if value[0] == '"' and "\\" in value:
            with suppress(UnicodeError):
                names.append(value[1:-1].encode("latin-1", "backslashreplace").decode("unicode_escape"))
        yield from (os.path.join(folder or os.curdir, name) for name in names if name)
