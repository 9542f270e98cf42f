import gzip
import io
from pathlib import Path

import pytest

from dlpsolve import InputError, read
from tests.support.declared import assert_same_numbers
from tests.support.model_files import FREE_MPS, LP, read_content

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(("text", "name"), [(FREE_MPS, "model.mps"), (LP, "model.lp")], ids=["mps", "lp"])
@pytest.mark.parametrize(
    "opened",
    [
        io.StringIO,
        lambda text: io.BytesIO(text.encode("utf-16")),
        lambda text: io.BytesIO(gzip.compress(text.encode())),
        lambda text: gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(text.encode()))),
    ],
)
def test_an_open_file_gives_the_model_of_its_path(text, name, opened):
    file, expected = opened(text), read_content(text, name, relax=True)
    model = read(file, relax=True)
    assert_same_numbers(model, expected)
    assert model.column_names == expected.column_names and not file.closed


def test_long_text_beyond_ascii_is_read_from_where_the_file_stands():
    file = io.StringIO("a title\nmin\n" + "".join(f"+ {k} é{k}\n" for k in range(60_000)) + "end\n")
    file.readline()
    assert read(file).c.tolist() == list(range(60_000))


def test_a_staircase_model_finds_its_series_beside_the_file():
    for path in EXAMPLES.glob("*.yaml"):
        with path.open(encoding="utf-8") as file:
            assert_same_numbers(read(file), read(path))


def closed():
    with io.StringIO(LP) as file:
        return file


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (io.StringIO("min\nx y\nend"), {}, "the input, line 2: "),
        (closed(), {}, "closed file"),
        (io.TextIOWrapper(io.BytesIO(LP.encode("cp1252")), "utf-8"), {}, "binary mode"),
        (io.StringIO(FREE_MPS), {"format": "smps"}, "three files"),
        (7, {}, "a path or an open file, not int"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(InputError, match=words):
        read(source, **options)
