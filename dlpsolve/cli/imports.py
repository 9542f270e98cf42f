"""Spares the command the parts of numpy that a solve does not use, which take time and memory to load.

Only the command does this, since it owns its process. Whatever is left out still loads when something asks for it.
"""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader

# scipy copies numpy's whole namespace, which imports every subpackage of numpy.
UNUSED = ("numpy.f2py", "numpy.polynomial", "numpy.testing")


class _Deferring:
    """Finds the unused modules as usual, but runs each only when one of its attributes is read."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in UNUSED else None
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec


def defer_unused_numpy() -> None:
    sys.meta_path.insert(0, _Deferring())
