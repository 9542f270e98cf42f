"""Stand-ins for the driver that make a run slow, deaf or short-lived at a known point."""

import ctypes
import signal
import sys
import time

import dlpsolve.driver.solve
from dlpsolve.runtime.trace import Step


def with_pipeline(replacement):
    """Has the command call `replacement(real, *arguments)` in place of the driver."""

    def prepare():
        real = dlpsolve.driver.solve.run
        dlpsolve.driver.solve.run = lambda *arguments: replacement(real, *arguments)

    return prepare


def dawdle(real, model, options, limits, listener):
    """Stands still at the third step until a limit is reached, so that the stop always comes in mid-solve."""

    def slow_listener(event):
        listener(event)
        if isinstance(event, Step) and event.number >= 3 and not limits.reached():
            print("standing still", file=sys.stderr, flush=True)
            while not limits.reached():
                time.sleep(0.01)

    return real(model, options, limits, slow_listener)


def hold_the_gil(*_):
    print("standing still", file=sys.stderr, flush=True)
    while True:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        ctypes.PyDLL(None).sleep(100)
