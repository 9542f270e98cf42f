import threading

from dlpsolve.parallel import side_by_side, threads


def test_calls_run_on_threads_of_their_own():
    both = threading.Barrier(2, timeout=60)
    assert sorted(side_by_side([both.wait] * 2)) == [0, 1]


def test_calls_stay_on_the_caller_where_an_address_limit_leaves_no_room(monkeypatch):
    monkeypatch.setattr(threads.resource, "getrlimit", lambda _: (1 << 30, 1 << 30))
    monkeypatch.setattr(threads, "ROOM", 1 << 60)
    assert side_by_side([threading.get_ident] * 3) == [threading.get_ident()] * 3
