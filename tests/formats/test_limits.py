"""Each stated limit refuses its file in a process that may map 2 GB."""

import bz2
import gzip
import lzma
import re
import resource
import subprocess
import sys

import pytest

from tests.support.model_files import NEWSVENDOR

CAP = 2 << 30
MEBIBYTE = 1 << 20
READER = """
import sys, dlpsolve
for path in sys.argv[1:]:
    try:
        print(dlpsolve.read(path))
    except dlpsolve.InputError as error:
        print(error.cause)
"""


def swelling(compress, unit):
    """Compressed members may follow each other, so a small file stands for gigabytes."""
    return compress(unit * (MEBIBYTE // len(unit))) * 8192


def fast_xz(data):
    return lzma.compress(data, preset=0)


def oversized_files():
    aliases = "".join(f"a{k + 1}: &a{k + 1} [{', '.join([f'*a{k}'] * 10)}]\n" for k in range(30))
    controls = "controls:\n" + "".join(f"  u{k}:\n" for k in range(30))
    places = ("rhs demand", "rhs stock", "sell cost", "sell stock", "sell demand", "buy stock")
    outcomes = "".join(f" {place} {value} second 0.01\n" for place in places for value in range(100))
    comment = b"*" + 1022 * b" " + b"\n"
    return {
        "line.mps": (65 * MEBIBYTE * b"x", "line is longer than the limit of 64 MiB"),
        "line.lp": (swelling(bz2.compress, b"x"), "bzip2 data expands to more than 1000 times"),
        "comments.mps": (swelling(fast_xz, comment), "xz data expands to more than 1000 times"),
        "headers.mps": (swelling(gzip.compress, b"NAME a\n"), "too many headers"),
        "comments.yaml": (swelling(gzip.compress, b"#" + comment), "gzip data expands to more than 100 times"),
        "nested.yaml": (b"version: " + 10**6 * b"[", "nest"),
        "aliases.yaml": (f"a0: &a0 1\n{aliases}".encode(), "aliases expand to more than the limit"),
        "horizon.yaml": (f"version: 1\nhorizon: 1e12\n{controls}".encode(), "horizon"),
        "size.yaml": (
            f"version: 1\nhorizon: 5e6\n{controls}".encode(),
            "memory|150,000,000 rows, columns and nonzeros",
        ),
        "a.sto": (f"STOCH a\nINDEP DISCRETE\n{outcomes}ENDATA\n".encode(), "--sample"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_limits_hold_before_the_memory_is_taken(tmp_path):
    files = oversized_files()
    for name, text in NEWSVENDOR.items():
        (tmp_path / name).write_text(text)
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    answers = subprocess.check_output(
        [sys.executable, "-c", READER, *(tmp_path / name for name in files)],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        text=True,
        timeout=300,
    )
    for (name, (_, cause)), answer in zip(files.items(), answers.splitlines(), strict=True):
        assert re.search(cause, answer), name
