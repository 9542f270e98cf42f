"""Compiles every Cython kernel in the package; all other settings are in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# A checked build is for scripts/check-sanitizers. Python's own flags define signed overflow, which would hide it.
CHECKED = os.environ.get("DLPSOLVE_CHECKED_BUILD")
SANITIZERS = ["-fsanitize=thread" if CHECKED == "thread" else "-fsanitize=address,undefined"] if CHECKED else []
CHECKED_FLAGS = ["-O1", "-g1", "-fno-wrapv", *SANITIZERS]
FLAGS = CHECKED_FLAGS if CHECKED else ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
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
        include_dirs=[str(source.parent), "dlpsolve/parallel"],
        depends=[str(header) for header in source.parent.glob("*.h")],
        extra_compile_args=[*FLAGS, "-fsigned-char", "-fopenmp-simd", "-pthread"],  # char is unsigned on aarch64
        extra_link_args=["-pthread", *SANITIZERS],
    )


def translated(extensions: list[Extension], cores: int, **directives: bool) -> list[Extension]:
    return cythonize(
        extensions,
        build_dir="build/cython",
        compiler_directives=DIRECTIVES | directives,
        nthreads=cores,
        shared_utility_qualified_name=UTILITY.name,
    )


if __name__ == "__main__":
    cores = os.cpu_count() or 1
    kernels = [kernel(source) for source in sorted(Path("dlpsolve").rglob("*.pyx"))]
    # Only the readers can have bounds checks: the other kernels take the address of an empty array's first entry.
    readers = [each for each in kernels if CHECKED and each.name.startswith("dlpsolve.formats.")]
    modules = translated([*(each for each in kernels if each not in readers), UTILITY], cores)
    if readers:
        modules += translated(readers, cores, boundscheck=True, initializedcheck=True)
    setup(ext_modules=modules, options={"build_ext": {"parallel": cores}})
