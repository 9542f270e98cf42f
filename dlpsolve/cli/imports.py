"""Spares the command the parts of numpy and scipy that a solve does not use: a fifth of its start-up and its memory.

Only the command does this, since it owns its process. Whatever is left out still loads when something asks for it.
"""

import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader, module_from_spec

# scipy copies numpy's whole namespace, which imports every subpackage of numpy.
UNUSED = ("numpy.f2py", "numpy.polynomial", "numpy.testing")
BLAS = "scipy.linalg.cython_blas"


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


def load_bare_blas() -> None:
    """Loads the one module of `scipy.linalg` that the kernels need, without the rest of that package.

    Where scipy is laid out otherwise, this does nothing, and the kernels import it in the usual way.
    """
    import scipy

    spec = PathFinder.find_spec(BLAS, [os.path.join(folder, "linalg") for folder in scipy.__path__])
    if BLAS in sys.modules or not (spec and spec.loader):
        return
    try:
        sys.modules[BLAS] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[BLAS])
    except ImportError:
        sys.modules.pop(BLAS, None)
