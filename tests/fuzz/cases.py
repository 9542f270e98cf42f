"""One damaged file through one reader."""

import random
import signal
import warnings
from contextlib import contextmanager

from dlpsolve import InputError
from tests.fuzz.mutations import mutated
from tests.fuzz.targets import targets

HANG_SECONDS = 20  # of processor time


class Hang(BaseException):
    pass


def run_case(reader, seed, folder):
    """Whether the reader accepted the file. It stays in `folder`, to be looked at after an exception."""
    rng = random.Random(seed)
    target = rng.choice(targets()[reader])
    for old in folder.iterdir():
        old.unlink()
    for name, text in (target.files | target.fixed).items():
        (folder / name).write_text(text)
    path = folder / rng.choice(list(target.files))
    path.write_bytes(mutated(path.read_bytes(), rng))
    try:
        with _deadline(), warnings.catch_warnings(action="error"):
            target.run(path)
    except InputError as error:
        assert error.path or reader == "result", f"the message names no file: {error}"
        assert str(error).isprintable() and len(str(error)) < 1000, f"the message is not one plain line: {error!r:.300}"
        return False
    return True


@contextmanager
def _deadline():
    def give_up(*_):
        raise Hang

    previous = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
