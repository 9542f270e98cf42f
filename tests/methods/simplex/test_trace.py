import re

import numpy as np

from dlpsolve.check.monitor import monitor_of
from dlpsolve.methods import simplex
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from tests.support.staircases import regulator, run_simplex


def test_the_trace_names_each_early_pivot_and_thins_out():
    (model, structure), steps = regulator(400, 1.1, states=2, control_cost=10), []
    outcome = simplex.solve(model, structure, Options(), Monitor(monitor_of(model).error, emit=steps.append))
    numbers = [step.number for step in steps]
    assert numbers[:30] == list(range(1, 31)) and numbers[-1] == outcome.iterations and len(numbers) < 60
    for step in steps:
        assert 1 <= step.fields["bases"] <= 3
        for label in (step.fields["entering"], step.fields["leaving"]):
            kind, index, stage = re.fullmatch(r"([xr])(\d+)@(\d+)", label).groups()
            assert int(stage) == int(index) // (8 if kind == "x" else 2)
    np.testing.assert_array_equal(outcome.x, run_simplex(model, structure).x)
