"""Compiles every Cython kernel in the package; all other settings are in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# A checked build has bounds checks and AddressSanitizer, for fuzzing the readers.
CHECKED = bool(os.environ.get("DLPSOLVE_CHECKED_BUILD"))
FLAGS = ["-O1", "-g", "-fsanitize=address"] if CHECKED else ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "wraparound": False,
    "initializedcheck": CHECKED,
    "cdivision": True,
    "auto_pickle": False,
}


def kernel(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(source.parent), "dlpsolve/core"],
        depends=[str(header) for header in source.parent.glob("*.h")],
        extra_compile_args=[*FLAGS, "-fopenmp-simd", "-pthread"],
        extra_link_args=["-pthread", *(["-fsanitize=address"] if CHECKED else [])],
    )


if __name__ == "__main__":
    cores = os.cpu_count() or 1
    kernels = [kernel(source) for source in sorted(Path("dlpsolve").rglob("*.pyx"))]
    setup(
        ext_modules=cythonize(kernels, build_dir="build/cython", compiler_directives=DIRECTIVES, nthreads=cores),
        options={"build_ext": {"parallel": cores}},
    )
