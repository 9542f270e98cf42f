"""A slice of benchmarks/stress.py."""

from collections import Counter

import pytest

from benchmarks.stress import grade
from tests.support.oracle import highs_answer
from tests.support.stress_models import stress_case


def test_highs_agrees_with_the_construction_where_the_numbers_are_plain():
    cases = [case for case in map(stress_case, range(400)) if case.scaling == "unscaled" and "barely" not in case.kind]
    assert len(cases) > 40
    for case in cases:
        status, objective = highs_answer(case.model)
        assert status == case.status
        assert objective is None or case.is_accurate(objective)


@pytest.mark.parametrize(
    ("method", "presolve", "count"),
    [("auto", True, 280), *((method, False, 56) for method in ("interior", "dynamic-simplex", "penalty", "dikin"))],
)
def test_no_status_is_wrong(method, presolve, count):
    verdicts = {seed: grade(seed, method, presolve)[2] for seed in range(count)}
    assert [seed for seed, verdict in verdicts.items() if verdict in ("wrong", "inaccurate")] == []
    assert Counter(verdicts.values())["failed"] <= (0 if method == "auto" else 0.1 * count)
