import numpy as np
import pytest

from dlpsolve.model._digits import filled, reprs


def test_the_text_is_that_of_repr():
    rng = np.random.default_rng(0)
    any_bits = rng.integers(1, 2**64, 20_000, np.uint64).view(float)
    everyday = rng.normal(size=20_000).round(3) * 10.0 ** rng.integers(-6, 18, 20_000) + 0.0
    edges = [1e-4, np.nextafter(1e-4, 0), 1e16, np.nextafter(1e16, 0), 5e-324, 1e5, np.inf, -np.inf, np.nan]
    numbers = np.r_[any_bits, everyday, edges]
    assert reprs(numbers) == [repr(number) for number in numbers.tolist()]


def test_zero_has_no_sign_and_what_is_not_finite_can_be_replaced():
    assert reprs(np.array([-0.0, np.nan, -np.inf, 2.0]), "null") == ["0.0", "null", "null", "2.0"]


def test_a_pattern_is_filled_row_by_row():
    columns = [["ä", "100%"], np.array([-0.0, 9, np.inf])[::2], ["a", ""]]
    assert filled("<%|%|%>", columns, "?", widths=[-3, 0, 2]) == "<ä  |0.0| a><100%|?|  >"
    with pytest.raises(ValueError, match="do not fit"):
        filled("%%", [["a"], np.zeros(2)])
