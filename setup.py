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
    "binding": False,
}
# Cython's memoryview support is compiled once, here, which halves the time of an install.
UTILITY = Extension("dlpsolve.model._cyutility", ["dlpsolve/model/_cyutility.c"], extra_compile_args=["-O1", "-g0"])


def kernel(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(source.parent), "dlpsolve/runtime"],
        depends=[str(header) for header in source.parent.glob("*.h")],
        extra_compile_args=[*FLAGS, "-fsigned-char", "-fopenmp-simd", "-pthread"],  # char is unsigned on aarch64
        extra_link_args=["-pthread", *(["-fsanitize=address"] if CHECKED else [])],
    )


if __name__ == "__main__":
    cores = os.cpu_count() or 1
    kernels = [kernel(source) for source in sorted(Path("dlpsolve").rglob("*.pyx"))]
    modules = cythonize(
        [*kernels, UTILITY],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
        nthreads=cores,
        shared_utility_qualified_name=UTILITY.name,
    )
    setup(ext_modules=modules, options={"build_ext": {"parallel": cores}})
