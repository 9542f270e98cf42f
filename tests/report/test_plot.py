import sys
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import InputError, Model, detect_structure
from dlpsolve.report.plot import check_plot_path, solve_picture, structure_picture
from dlpsolve.runtime.trace import Step
from tests.support.staircase_models import loaded

Figure = pytest.importorskip("matplotlib.figure").Figure

from matplotlib.dates import date2num  # noqa: E402

from dlpsolve.report.plot.matrix import draw_matrix  # noqa: E402
from dlpsolve.report.plot.solve import draw_solve  # noqa: E402

EXAMPLES = Path(__file__).parents[2] / "examples"


def panels(draw, *arguments):
    draw(figure := Figure(), *arguments)
    return {axes.get_title() or axes.get_title("left"): axes for axes in figure.axes}


def test_the_matrix_before_after_and_close_up():
    model = generate("control", 40, shuffle=True)
    drawn = panels(draw_matrix, model, detect_structure(model))
    assert list(drawn) == ["As read", "Reordered", "The first 5 stages"]
    before, after = (drawn[title].images[0].get_array()[:50, -50:] for title in ("As read", "Reordered"))
    assert (before < 1).mean() > 0.3
    assert (after == 1).all()


def test_convergence_and_trajectories():
    model = dlpsolve.read(EXAMPLES / "production.yaml")
    result = dlpsolve.solve(model)
    steps = [Step("interior", number, {"gap": gap, "step": "-"}) for number, gap in enumerate([1.0, 1e-4, 0.0])]
    drawn = panels(draw_solve, model, result, steps)
    assert list(drawn) == [
        "stock",
        "regular",
        "overtime",
        "bought",
        "p(stock)",
        "dual(machine_hours)",
        "Convergence of interior",
    ]
    assert drawn["Convergence of interior"].lines[0].get_ydata().tolist() == [1.0, 1e-4]
    assert drawn["stock"].lines[0].get_ydata().tolist() == [result.values[f"stock[{t}]"] for t in range(13)]


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    """Thirty days of hours from 06:00, in which `u[k]` follows k times a daily ramp and twelve controls stay zero."""
    document = {"version": 1, "horizon": 720, "time": {"start": "2030-06-01 06:00", "step": "1h"}}
    document["sets"] = {"k": list(range(1, 13))}
    document["parameters"] = {"ramp": {"repeat": [*range(6, 24), *range(6)]}, "size[k]": {k: k for k in range(1, 13)}}
    document["controls"] = {"idle[k]": {"cost": 1}, "u[k]": {"cost": 1, "lower": "size * ramp"}}
    model = loaded(tmp_path_factory.mktemp("month"), document)
    return model, dlpsolve.solve(model), []


def test_the_series_that_move_most_are_drawn_and_none_that_is_zero(month):
    assert [title for title in panels(draw_solve, *month) if "[" in title] == [f"u[{k}]" for k in range(5, 13)]


def test_a_long_series_is_a_daily_band_and_a_map(month):
    drawn = panels(draw_solve, *month, ["u[2]"])
    days, cells = drawn["u[2]"].lines[0], drawn["by day and hour"].images[0].get_array()
    assert days.get_ydata()[:3].tolist() == [29, 23, 23] and days.get_xdata()[1] == date2num(datetime(2030, 6, 2))
    assert cells.shape == (24, 31) and cells[:, 1].tolist() == list(range(0, 48, 2)) and cells.mask[:6, 0].all()


@pytest.mark.parametrize(
    ("window", "first", "count"),
    [("2030-06-02", 0, 24), ("2030-06-02..2030-06-03 05:00", 0, 30), ("3..7", 9, 5), ("3:7", 9, 5), ("..1", 6, 2)],
)
def test_a_window(window, first, count, month):
    values = panels(draw_solve, *month, ["u[1]"], window)["u[1]"].lines[0].get_ydata()
    assert (values[0], len(values) - 1) == (first, count)


def test_series_are_chosen_by_name_or_pattern(month):
    assert list(panels(draw_solve, *month, ["idle[3], u[1*]"], "0..5")) == [
        "idle[3]",
        "u[1]",
        "u[10]",
        "u[11]",
        "u[12]",
    ]
    assert len(panels(draw_solve, *month, ["idle"], "0..5")) == 12


@pytest.mark.parametrize(("count", "horizon", "lines"), [(3, 1, 3), (8, 4, 1), (2, 500, 1)])
def test_scenarios_get_a_line_each_or_their_expectation(count, horizon, lines, tmp_path):
    lower = {f"s{k}": k for k in range(count)}
    document = {"version": 1, "horizon": horizon, "scenarios": dict.fromkeys(lower, 1 / count)}
    model = loaded(tmp_path, document | {"controls": {"u": {"cost": 1, "lower": lower}}})
    drawn = panels(draw_solve, model, result := dlpsolve.solve(model), [])["u"].lines
    assert len(drawn) == lines and np.mean([line.get_ydata() for line in drawn]) == pytest.approx((count - 1) / 2)
    assert solve_picture("a.png", model, result, []).startswith(b"\x89PNG")


def test_detected_stages_share_out_the_objective():
    model = generate("control", 12, shuffle=True)
    result = dlpsolve.solve(model)
    costs = panels(draw_solve, model, result, [])["Objective by stage"].lines[0].get_ydata()
    assert (len(costs), costs.sum()) == (12, pytest.approx(result.objective))


@pytest.mark.parametrize("model", [Model([]), Model([1], [[1]], row_upper=-1, name="$\\frac$ \x1b 模型")])
def test_both_formats_for_models_with_little_to_draw(model):
    assert structure_picture("a.PNG", model, detect_structure(model)).startswith(b"\x89PNG")
    assert ElementTree.fromstring(solve_picture("a.svg", model, dlpsolve.solve(model), [])).tag.endswith("svg")


def test_the_same_model_gives_the_same_file():
    model = Model(np.ones(2), np.eye(2))
    assert len({structure_picture("a.svg", model, detect_structure(model)) for _ in range(2)}) == 1


def test_another_format_is_refused():
    with pytest.raises(InputError, match=r"a\.pdf: .*\.png or \.svg"):
        check_plot_path("a.pdf")


def test_a_missing_extra_gets_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match=r"pip install 'dlpsolve\[plot\]'"):
        check_plot_path("a.png")
