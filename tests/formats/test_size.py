from dlpsolve.formats import size


def test_a_model_must_fit_the_available_memory(monkeypatch):
    monkeypatch.setattr(size, "available_bytes", lambda: 1e9)
    assert size.excess(10**6) is None
    assert "of memory where 1.0 GB is available" in size.excess(10**8)


def test_a_count_beyond_any_float_is_spelled():
    assert size.excess(10**400).startswith("about 10^400 rows")
