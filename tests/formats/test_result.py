import contextlib
import csv
import gzip
import io
import json
import random

import numpy as np
import pytest

from dlpsolve import InputError, Result
from dlpsolve.formats.result import document, read_json, write_csv, write_json
from dlpsolve.model.names import Numbered
from dlpsolve.model.result import NamedVector
from dlpsolve.model.status import Status
from dlpsolve.model.text import BATCH
from dlpsolve.runtime.limits import Limits


def result_with(names, numbers, **fields):
    vector = NamedVector(names, np.array(numbers, float))
    return Result(status=Status.OPTIMAL, values=vector, reduced_costs=vector, **fields)


def as_json(result):
    write_json(document(result), stream := io.StringIO())
    return stream.getvalue()


def as_csv(result):
    write_csv(result, stream := io.StringIO())
    return list(csv.DictReader(io.StringIO(stream.getvalue())))


@pytest.fixture
def read(tmp_path):
    def from_bytes(data):
        (tmp_path / "r.json").write_bytes(data)
        return read_json(str(tmp_path / "r.json"), 0, Limits())

    return from_bytes


SMALL = as_json(result_with(["größe", "y"], [1 / 3, 2], objective=1.5, certificate={"rows": {"r": 1.0}}))


@pytest.mark.parametrize("size", [0, 1, BATCH, BATCH + 1])
def test_numbers_come_back_to_the_bit(size, read):
    rng = np.random.default_rng(size)
    numbers = rng.normal(size=size) * 10.0 ** rng.integers(-300, 300, size)
    result = result_with(Numbered("x", size), numbers)
    assert json.loads(as_json(result))["values"] == dict(result.values)
    assert read(as_json(result).encode()).values.array.tolist() == numbers.tolist()
    assert {line["name"]: float(line["value"]) for line in as_csv(result)} == dict(result.values)


def test_json_is_strict():
    residuals = {"primal": np.float64("inf"), "dual": np.float32(0.5)}
    text = as_json(result_with(["x"], [np.inf], objective=np.nan, iterations=np.int64(3), residuals=residuals))
    content = json.loads(text, parse_constant=pytest.fail)
    assert (content["objective"], content["iterations"], content["values"]) == (None, 3, {"x": None})
    assert content["residuals"] == {"primal": None, "dual": 0.5}


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *((name, "'" + name) for name in ("=1+1", "+x", "-x", "@SUM(A1,B1)", " =1")),
        *((name, name) for name in ("a-b", 'say "x"', "a,b", "a;=b")),
        ("\t=1", "\\t=1"),
        ("a\r\n=1", "a\\r\\n=1"),
    ],
)
def test_csv_names_stay_text(name, cell):
    assert [line["name"] for line in as_csv(result_with([name, "x"], [1, 2]))] == [cell, "x"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_result_saved_by_another_program_reads_the_same(read, encoding, newline):
    data = json.dumps(json.loads(SMALL), indent=2, ensure_ascii=False).replace("\n", newline).encode(encoding)
    assert dict(read(data).values) == dict(read(gzip.compress(data)).values) == {"größe": 1 / 3, "y": 2}


def test_every_truncation_is_called_that(read):
    for length in range(1, len(SMALL) - 1):
        with pytest.raises(InputError, match=r"r\.json, line 1: .*cut off"):
            read(SMALL[:length].encode())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a JSON result"),
        ("kind,name,stage,value,dual\n", "not a JSON result"),
        ("[]", "not a result"),
        ("[" * 100_000, "nested"),
        (SMALL * 2, "one model's line"),
        (SMALL.replace('"schema": 1', '"schema": 2'), "schema 2"),
        (SMALL.replace('"optimal"', '["optimal"]'), "status"),
        (SMALL.replace('"y": 2.0', '"y": "2"'), "must be a number"),
        (SMALL.replace('"y": 2.0', '"y": true'), "must be a number"),
        (SMALL.replace('"y": 2.0', '"y": 2.0, "y": 3.0'), "twice"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_is_not_a_result_gets_its_cause(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text.encode())


def test_mutated_files_are_read_or_refused(read):
    rng, survivors = random.Random(1), 0
    for _ in range(400):
        data = bytearray(SMALL.encode())
        start = rng.randrange(len(data))
        data[start : start + rng.randrange(5)] = rng.choice([b"", b"[]", b"{}", b"null", b"\xff", b"1e999", b'"', b"9"])
        with contextlib.suppress(InputError):
            survivors += read(bytes(data)).status == "optimal"
    assert 0 < survivors < 400
