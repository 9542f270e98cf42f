"""Names are data: never markup, a terminal's command or a spreadsheet's formula."""

import csv
import io

import pytest

from tests.support.command import on_terminal, run
from tests.support.small_files import INFEASIBLE, WORKSHOP

NAMES = {"chairs": "[bold]x", "tables": "=1+1", "wood": "\x1b[31mred", "paint": 'a,"b"', "labour": "größe:smile:"}
SHOWN = ["[bold]x", "=1+1", "\\x1b[31mred", 'a,"b"', "größe:smile:"]


def renamed(text):
    for old, new in NAMES.items():
        text = text.replace(old, new)
    return text.encode()


def test_exact_in_json():
    done = run("solve", "-", "--format", "json", stdin=renamed(WORKSHOP))
    assert [*done.json["values"], *done.json["duals"]] == list(NAMES.values())
    assert done.out.isascii() and "\x1b" not in done.out


def test_text_in_csv():
    lines = list(csv.reader(io.StringIO(run("solve", "-", "--format", "csv", stdin=renamed(WORKSHOP)).out)))
    assert [line[1] for line in lines[1:]] == ["[bold]x", "'=1+1", *SHOWN[2:]]


def test_text_in_tables():
    plain = run("solve", "-", stdin=renamed(WORKSHOP)).out
    screen = on_terminal("solve", "-", stdin=renamed(WORKSHOP))
    assert all(name in plain and name in screen.text for name in SHOWN)
    assert "\x1b" not in plain and NAMES["wood"] not in screen.raw


@pytest.mark.parametrize("text", [INFEASIBLE.replace("labour", "wood2"), WORKSHOP.replace(" L paint", " L wood")])
def test_text_in_messages_and_traces(text):
    done = run("solve", "-", "--method", "dynamic-simplex", "--no-presolve", stdin=renamed(text))
    assert "\\x1b[31mred" in done.out + done.err and "\x1b" not in done.out + done.err
