"""Watching a solve from Python, and stopping it."""

import io
import json
import signal

import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve.check.verify import audit


@pytest.fixture(scope="module")
def model():
    return generate("production", 20)


def test_a_callback_gets_plain_events(model):
    events = []
    result = dlpsolve.solve(model, method="interior", progress=events.append)
    assert json.loads(json.dumps(events)) == events
    assert (events[0]["event"], events[0]["kind"]) == ("structure", result.structure["kind"])
    steps = [event for event in events if event["event"] == "step"]
    assert (steps[-1]["method"], steps[-1]["iteration"]) == ("interior", result.iterations)
    assert steps[-1]["objective"] == pytest.approx(result.objective)


def test_the_trace_goes_to_standard_error_or_a_stream_and_only_on_request(model, capsys):
    dlpsolve.solve(model)
    dlpsolve.solve(model, progress=(stream := io.StringIO()))
    assert capsys.readouterr() == ("", "") and "dual objective" in stream.getvalue()
    dlpsolve.solve(model, progress=True)
    assert "dual objective" in capsys.readouterr().err


def raise_interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("interrupt", [raise_interrupt, lambda: signal.raise_signal(signal.SIGINT)])
def test_an_interrupt_keeps_the_best_point(model, interrupt):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = dlpsolve.solve(model, progress=lambda event: event.get("iteration") == 3 and interrupt())
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.status, result.iterations) == ("interrupted", 3)
    assert result.values is not None and audit(model, result, 1e-8).holds


def test_an_error_in_the_callback_reaches_the_caller_even_after_the_answer(model):
    with pytest.raises(ZeroDivisionError):
        dlpsolve.solve(model, progress=lambda event: "finish" in event.get("text", "") and 1 / 0)


def test_another_kind_of_progress_is_refused(model):
    with pytest.raises(dlpsolve.InputError, match="progress must be"):
        dlpsolve.solve(model, progress="yes")
