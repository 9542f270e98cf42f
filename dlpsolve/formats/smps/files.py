"""Finding the three files of a model from one of them, or from their folder."""

import os

from dlpsolve.formats.recognition import EXTENSIONS
from dlpsolve.formats.streams import STDIN
from dlpsolve.formats.text import suffix
from dlpsolve.model.errors import InputError

# For each role, its extensions in order of preference.
SUFFIXES = {"core": (".cor", ".core", ".mps"), "time": (".tim", ".time"), "stoch": (".sto", ".stoch", ".stoc")}


def find_files(path: str) -> list[str]:
    """The core, time and stoch file. Files of one name belong together; so do a folder's only files of each role."""
    if path == STDIN:
        raise InputError("an SMPS model is three files, so it cannot come from standard input")
    is_folder = os.path.isdir(path)
    folder, given = (path, "") if is_folder else os.path.split(path)
    try:
        os.stat(path)
        names = sorted(name for name in os.listdir(folder or os.curdir) if not name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if is_folder and not any(EXTENSIONS.get(suffix(name)) == "smps" for name in names):
        raise InputError(_no_smps_in(folder, names), path)
    if given and not any(suffix(given) in suffixes for suffixes in SUFFIXES.values()):
        raise InputError("the files of an SMPS model must end in .cor, .tim and .sto", path)
    return [os.path.join(folder, _choose(role, names, given, path)) for role in SUFFIXES]


def _no_smps_in(folder: str, names: list[str]) -> str:
    cause = "a folder is read as an SMPS model, and this one has no .cor, .tim or .sto file"
    models = [os.path.join(folder, name) for name in names if suffix(name) in EXTENSIONS]
    return f"{cause}; name a model's file, such as {models[0]!r}" if models else cause


def _choose(role: str, names: list[str], given: str, path: str) -> str:
    suffixes = SUFFIXES[role]
    if suffix(given) in suffixes:
        return given
    candidates = [name for wanted in suffixes for name in names if suffix(name) == wanted]
    if given and (namesakes := [name for name in candidates if _stem(name) == _stem(given)]):
        return namesakes[0]
    candidates = [name for name in candidates if suffix(name) != ".mps"] or candidates
    # Many stoch files may share a core. Otherwise a file with a namesake in the given one's role is another model's.
    if given and suffix(given) not in SUFFIXES["stoch"]:
        others = {_stem(name) for name in names if suffix(name) == suffix(given)}
        candidates = [name for name in candidates if _stem(name) not in others]
    if len({_stem(name) for name in candidates}) == 1:
        return candidates[0]
    if candidates:
        found = f"there are several {role} files ({candidates[0]!r}, {candidates[-1]!r})"
        raise InputError(f"{found}; give the path of the one that is meant", path)
    wanted = repr(_stem(given) + suffixes[0]) if given else f"ending in {suffixes[0]}"
    raise InputError(f"an SMPS model needs a {role} file, and there is none {'named ' * bool(given)}{wanted}", path)


def _stem(name: str) -> str:
    return name.lower().rpartition(suffix(name))[0]
