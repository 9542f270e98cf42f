"""A reduction is taken over for other costs only where it holds for them."""

from collections import Counter

import numpy as np
import pytest

from dlpsolve.check.optimality import error_of
from dlpsolve.model.model import as_minimization, changed, objective_value
from dlpsolve.model.status import Status
from tests.support.highs_outcomes import highs_outcome
from tests.support.oracle import highs_answer
from tests.support.presolve_checks import long_lined_lp, reduced, reducible_lp
from tests.support.random_models import random_lp


def other_costs(c, rng):
    """All a little, some a lot, one in sign, and one from zero or to it."""
    one = np.arange(len(c)) == rng.integers(len(c))
    yield c * rng.uniform(0.95, 1.05, len(c))
    yield c * np.where(rng.random(len(c)) < 0.3, rng.uniform(0.1, 10, len(c)), 1)
    yield np.where(one, -c, c)
    yield np.where(one, (c == 0) * rng.choice([-1.0, 1.0]), c)


def reductions(generate, count):
    models = ((seed, as_minimization(generate(seed))) for seed in range(count))
    return ((seed, model, found) for seed, model in models if (found := reduced(model)).model is not model)


@pytest.mark.parametrize(("generate", "count"), [(reducible_lp, 250), (random_lp, 100), (long_lined_lp, 10)])
def test_what_is_taken_over_gives_the_answer_for_the_new_costs(generate, count):
    taken = Counter()
    for seed, model, reduction in reductions(generate, count):
        for c in other_costs(model.c, np.random.default_rng(seed)):
            other = changed(model, c=c, offset=model.offset + 1)
            again = reduction.recosted(other, 1)
            taken[again is not None] += 1
            if again is None:
                continue
            inner, (status, objective) = highs_outcome(again.model), highs_answer(other)
            assert inner.status == status and error_of(other, again.postsolve(inner)) <= 1e-7, seed
            if inner.status == Status.OPTIMAL:
                assert objective_value(again.model, inner.x) == pytest.approx(objective, abs=1e-6), seed
    assert min(taken[True], taken[False]) >= count / 10


def test_the_same_costs_give_the_same_reduced_model():
    for seed, model, reduction in reductions(reducible_lp, 250):
        again = reduction.recosted(model, 1)
        assert np.array_equal(again.model.c, reduction.model.c), seed
        assert again.model.offset == reduction.model.offset, seed
