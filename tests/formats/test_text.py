import bz2
import gzip
import io
import lzma
import os
import threading

import pytest

from dlpsolve import InputError, read
from dlpsolve.formats.streams import CHUNK
from dlpsolve.formats.text import TextSource
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import origin
from dlpsolve.runtime.limits import Limits
from tests.support.declared import assert_same_numbers
from tests.support.model_files import FREE_MPS, LP, read_content, refusal
from tests.support.small_files import PLAN

SAVED_AS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 LE without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-16 BE without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blanks": lambda text: "\n" + text.replace("\n", " \t\n\n"),
    "no-break spaces": lambda text: text.replace(" café", " \xa0café"),
    "two encodings": lambda text: text.encode().replace("é".encode(), b"\xe9", 2),
    "no last newline": str.rstrip,
    "end mark of DOS": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: gzip.compress(text[:50].encode()) + gzip.compress(text[50:].encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize(("text", "name"), [(FREE_MPS, "a.mps"), (LP, "a.lp")], ids=["mps", "lp"])
def test_any_way_of_saving_gives_the_clean_model(way, text, name):
    model, clean = read_content(SAVED_AS[way](text), "no-extension", relax=True), read_content(text, name, relax=True)
    assert_same_numbers(model, clean)
    assert model.column_names == clean.column_names


def test_lower_case_keywords():
    assert_same_numbers(read_content(FREE_MPS.lower()), read_content(FREE_MPS))


@pytest.mark.parametrize("shift", range(-3, 1))
def test_chunks_may_end_inside_a_character_or_a_line_end(shift, tmp_path):
    first = "a" * (CHUNK + shift) + "é"
    (tmp_path / "text").write_bytes(f"{first}\r\nb€".encode() + b"\r\n\x80")
    assert list(TextSource(tmp_path / "text").lines()) == [(1, first), (2, "b€"), (3, "€")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(FREE_MPS.encode(), mtime=0)[:-9], "gzip data is cut off"),
        (gzip.compress(FREE_MPS.encode(), mtime=0)[:-8] + bytes(8), "gzip data is damaged"),
        (bz2.compress(FREE_MPS.encode())[:-9], "bzip2 data is cut off"),
        (lzma.compress(FREE_MPS.encode())[:30] + bytes(99), "xz data is damaged"),
        (FREE_MPS.encode("utf-16")[:-1], "UTF-16 but is damaged"),
        (b"PK\x03\x04", "zip archive"),
        (b"NAME\n\0", "not a text file"),
        (b"Dear colleague,", "--input-format"),
        (b"\n", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_content(content, cause):
    assert cause in refusal(content, "no-extension").cause


def test_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.mps: cannot read the file: No such file"):
        read(tmp_path / "absent.mps")


@pytest.mark.parametrize(("text", "row"), [(FREE_MPS, "wood"), (LP, "wood"), ("# plan\n" + PLAN, "stock.next[0]")])
def test_standard_input_is_known_by_content(text, row, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(text.encode()))))
    model = read("-", relax=True)
    assert model.row_names[0] == row and origin(model).path == "-"


def test_named_format_overrides_the_extension():
    assert read_content(FREE_MPS, "a.lp", format="mps").name == "mixed"


def test_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Timer(0.1, (tmp_path / "pipe").write_bytes, [FREE_MPS.encode()])
    writer.start()
    assert read(tmp_path / "pipe").name == "mixed"
    writer.join()


def test_time_limit_ends_the_wait_for_a_silent_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(Stopped, match="time-limit"):
        TextSource(tmp_path / "pipe", Limits(0.1)).text()
