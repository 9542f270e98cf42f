import io
import re

import numpy as np
import pytest

from dlpsolve.model.names import Numbered
from dlpsolve.model.text import BATCH
from dlpsolve.report.page import HEAD, Page
from dlpsolve.report.table import Column, Table
from dlpsolve.report.trace import EVERY_LINE, Trace
from dlpsolve.runtime.trace import Note, Step


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def getvalue(self):
        return re.sub(r"\x1b\[[0-9;]*m", "", super().getvalue())


@pytest.fixture(autouse=True)
def colour(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")


def lines_of(stream, *columns):
    Page(stream).table(Table("Title", columns))
    return stream.getvalue().splitlines()[2:]


def test_plain_tables_are_aligned_exact_and_uncut():
    long = "n" * 200
    lines = lines_of(io.StringIO(), Column("name", ["x", long, "z"]), Column("value", np.array([1 / 3, -20, np.nan])))
    assert lines == [f"{'name':200}{'value':>20}", f"{'x':200}  0.3333333333333333", f"{long}{'-20':>20}", "z"]


def test_plain_tables_are_whole():
    lines = lines_of(io.StringIO(), Column("name", Numbered("x", BATCH + 2)), Column("k", np.arange(BATCH + 2)))
    assert [line.split() for line in lines[1:]] == [[f"x{k}", str(k)] for k in range(BATCH + 2)]


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_the_head_and_the_way_to_the_rest(no_color, monkeypatch):
    monkeypatch.setenv("NO_COLOR", no_color)
    lines = lines_of(Terminal(), Column("name", Numbered("x", 1000 + HEAD)))
    assert len(lines) == HEAD + 2 and "1,000 more rows" in lines[-1] and "-o FILE" in lines[-1]


def test_a_wide_table_is_split_with_its_labels_repeated():
    columns = [Column(f"series_{k}", np.array([k + 0.5])) for k in range(20)]
    lines = [line.split() for line in lines_of(Terminal(), Column("t", ["first"]), *columns) if line]
    assert {line[0] for line in lines} == {"t", "first"}
    assert [float(cell) for line in lines[1::2] for cell in line[1:]] == [k + 0.5 for k in range(20)]


def traced(stream, events):
    trace = Trace(Page(stream), start=0.0)
    for event in events:
        trace(event)
    trace.close()
    return [line.split() for line in stream.getvalue().splitlines() if line]


def test_a_trace_has_headings_for_each_method():
    steps = [Step("interior", k, {"objective": 12.5, "gap": 1e-3}) for k in (1, 2)]
    lines = traced(io.StringIO(), [*steps, Note("finishing"), Step("penalty", 1, {"corner": "x\x1b", "block": 4})])
    assert [line[:-1] for line in lines] == [
        ["interior", "objective", "gap"],
        ["1", "1.2500000e+01", "1.0e-03"],
        ["2", "1.2500000e+01", "1.0e-03"],
        [],
        ["penalty", "corner", "block"],
        ["1", "x\\x1b", "4"],
    ]


def test_names_in_a_trace_get_the_width_that_is_left():
    stream = io.StringIO()
    trace = Trace(Page(stream), start=0.0)
    for name in ("x@1", "stock.next[11]@11"):
        trace(Step("dynamic-simplex", 1, {"entering": name, "leaving": name, "bases": 7, "objective": -1.0}))
    heading, *lines = stream.getvalue().splitlines()[1:]
    assert len(heading) <= 80
    assert {line.index(" 7 ") for line in lines} == {heading.index("bases") + 3}


def test_only_a_terminal_thins_out_a_long_trace_and_it_keeps_the_last_step():
    steps = [Step("penalty", k, {}) for k in range(10 * EVERY_LINE)]
    assert len(traced(io.StringIO(), steps)) == len(steps) + 1
    shown = traced(Terminal(), steps)
    assert len(shown) < 2 * EVERY_LINE and shown[-1][0] == str(steps[-1].number)
