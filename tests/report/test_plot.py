import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import InputError, Model, detect_structure
from dlpsolve.report.plot import check_plot_path, solve_picture, structure_picture
from dlpsolve.runtime.trace import Step

Figure = pytest.importorskip("matplotlib.figure").Figure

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
