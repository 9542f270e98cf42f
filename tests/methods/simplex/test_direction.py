import numpy as np

from benchmarks.families import generate
from dlpsolve.methods.simplex.direction import runs_backward
from tests.support.staircases import structure_of


def test_stocks_show_which_way_time_runs():
    model = generate("production", 6)
    rows = np.concatenate([np.arange(240) // 40, np.arange(60) // 10])
    columns = np.concatenate([np.tile(np.arange(240) // 40, 3), np.arange(60) // 10])
    assert not runs_backward(model, structure_of(rows, columns))
    assert runs_backward(model, structure_of(5 - rows, 5 - columns))
