"""Refusals, budgets, limits and the trace."""

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve import InputError, Model
from dlpsolve.check.monitor import monitor_of
from dlpsolve.driver.solve import run
from dlpsolve.methods import bellman
from dlpsolve.methods.bellman import budget
from dlpsolve.methods.bellman.chain import lay_out
from dlpsolve.methods.bellman.kernel._kernels import Ending, Sweeps
from dlpsolve.methods.bellman.links import find_links
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Step
from tests.support.chains import battery, daily_prices
from tests.support.oracle import assert_agrees_with_highs


@pytest.mark.parametrize(
    ("family", "cause"),
    [("control", r"is \d\d wide.*interior or dynamic-simplex"), ("recourse", r"is 2\d wide .*interior or penalty")],
)
def test_a_wide_link_is_refused_with_its_width(family, cause):
    with pytest.raises(InputError, match=cause):
        dlpsolve.solve(generate(family, 60), method="bellman")


def test_a_general_model_is_refused():
    matrix = np.random.default_rng(0).random((30, 40))
    with pytest.raises(InputError, match=r"at least 2 wide; use --method interior"):
        dlpsolve.solve(Model(-np.ones(40), matrix, row_upper=1), method="bellman")


def test_auto_hands_over_when_the_functions_grow(monkeypatch):
    monkeypatch.setattr(budget, "LEAST_KNOTS", 0)
    model = battery(daily_prices(1500), capacity=np.inf)
    result = dlpsolve.solve(model)
    assert result.methods[:2] == ["bellman", "interior"]
    assert any("past their budget" in warning for warning in result.warnings)
    assert_agrees_with_highs(model, result)
    assert dlpsolve.solve(model, method="bellman").objective == pytest.approx(result.objective)


def test_large_sparse_blocks_are_left_to_interior_unless_asked_for():
    block = sp.eye_array(150) + sp.eye_array(150, k=1) + 2 * sp.eye_array(150, k=-7)
    matrix = sp.block_diag([block] * 12, "lil")
    matrix[np.arange(149, 1799, 150), np.arange(150, 1800, 150)] = 1
    model = Model(-1 - np.arange(1800) % 5, matrix, row_upper=1)
    structure = dlpsolve.structure.almost_block_diagonal(model)
    assert "too large for dense pivots" in bellman.solve(model, structure, Options(), monitor_of(model)).message
    assert_agrees_with_highs(model, dlpsolve.solve(model, method="bellman"))


def test_the_memory_limit_holds():
    result = dlpsolve.solve(battery(daily_prices(500)), method="bellman", memory_limit=20_000)
    assert (result.status, result.methods) == ("failed", ["bellman"])
    assert "past their budget" in result.message


def test_an_iteration_is_a_block():
    result = dlpsolve.solve(generate("chain", 300), method="bellman", iteration_limit=70)
    assert (result.status, result.iterations) == ("iteration-limit", 70)


def test_a_stopped_run_says_that_it_has_no_point():
    result = dlpsolve.solve(generate("chain", 30), iteration_limit=7)
    assert result.message.startswith("stopped after 7 of 30 blocks; there is no point to report")
    assert (result.objective, result.values, result.duals, result.residuals) == (None, None, None, None)


def test_without_a_memory_limit_the_available_memory_holds(monkeypatch):
    monkeypatch.setattr(budget, "available_bytes", lambda: 40_000)
    assert "past their budget" in dlpsolve.solve(battery(daily_prices(500)), method="bellman").message


def test_a_time_limit_that_is_already_due():
    model = generate("chain", 12)
    outcome = bellman.solve(model, dlpsolve.detect_structure(model), Options(), monitor_of(model, Limits(0)))
    assert (outcome.status, outcome.iterations) == ("time-limit", 0)


def test_a_sweep_polls_and_passes_on_an_exception():
    def interrupt():
        raise KeyboardInterrupt

    model = generate("chain", 30_000)
    chain = lay_out(model, find_links(model, dlpsolve.detect_structure(model)))
    assert Sweeps(chain, lambda: True).forward(chain.blocks, 10**9) == Ending.STOPPED
    with pytest.raises(KeyboardInterrupt):
        Sweeps(chain, interrupt).forward(chain.blocks, 10**9)


def test_the_trace_is_short_and_ends_at_the_optimum():
    events = []
    result = run(battery(daily_prices(1000)), Options(), Limits(), events.append)
    steps = [event for event in events if isinstance(event, Step)]
    assert len(steps) == 10 and steps[-1].number == result.structure["blocks"]
    assert steps[-1].fields["objective"] == pytest.approx(result.objective)
    assert steps[4].fields["breakpoints"] > 2
