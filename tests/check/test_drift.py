"""A large model is solved again for a point that has run away, but not for one that has only drifted."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.check.optimality import Evaluation
from dlpsolve.check.verdict import needs_confirming
from dlpsolve.model.status import Status


@pytest.mark.parametrize(("level", "is_doubted"), [(3e10, False), (1e14, True)])
def test_a_free_store_beside_many_ordinary_rows(level, is_doubted):
    others = 10_000
    matrix = sp.block_diag([np.array([[1.0, -1.0]]), sp.eye_array(others)], format="csc")
    bounds = np.append(0.3, np.ones(others))
    model = Model(np.append([0, 0], np.ones(others)), matrix, bounds, bounds)
    point = Evaluation(model, np.append([level + 0.3, level], np.ones(others)), np.append(0, np.ones(others)))
    assert point.residuals().worst <= 1e-8
    assert needs_confirming(point, Status.OPTIMAL, 1e-8) == is_doubted
