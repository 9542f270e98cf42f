"""Runs the command line in a fork of the test process, which spares each run the import of numpy and scipy."""

import json
import os
import re
import signal
import sys
import tempfile
import termios
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

from dlpsolve.cli import main
from dlpsolve.cli.batch import PRELOADED

for name in (*PRELOADED, "cli.commands", "report.solution", "report.plan"):
    import_module(f"dlpsolve.{name}")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def json_lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


class Started:
    """A command that is running. `streams` replaces descriptors 0, 1 or 2, and `prepare` runs in the child first."""

    def __init__(self, *arguments, stdin=b"", env=None, streams=None, prepare=None, entry=main):
        self._files = [tempfile.TemporaryFile() for _ in range(3)]  # noqa: SIM115
        self._files[0].write(stdin)
        self._files[0].seek(0)
        self.pid = os.fork()
        if not self.pid:
            descriptors = {number: file.fileno() for number, file in enumerate(self._files)} | (streams or {})
            _become(lambda: entry([str(argument) for argument in arguments]), descriptors, env or {}, prepare)

    def wait_for(self, text):
        """Returns once standard error has shown the text."""
        deadline = time.monotonic() + 60
        while text not in self._text(2):
            assert time.monotonic() < deadline, self._text(2)
            time.sleep(0.01)

    def finish(self):
        code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        run = Run(code, self._text(1), self._text(2))
        for file in self._files:
            file.close()
        assert "Traceback" not in run.err and "Exception ignored" not in run.err, run.err
        return run

    def _text(self, number):
        descriptor = self._files[number].fileno()
        return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace")


def run(*arguments, **settings):
    return Started(*arguments, **settings).finish()


@dataclass
class Screen:
    code: int
    raw: str

    @property
    def text(self):
        return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", self.raw).replace("\r\n", "\n")


def on_terminal(*arguments, **settings):
    """Runs with both outputs on a terminal of 80 columns."""
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    started = Started(*arguments, streams={1: theirs, 2: theirs}, **settings)
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # how Linux reports the end
        while data := os.read(ours, 1 << 16):
            shown += data
    os.close(ours)
    return Screen(started.finish().code, shown.decode())


def _become(command, descriptors, env, prepare):
    code = 99
    try:
        for number, descriptor in descriptors.items():
            os.dup2(descriptor, number)
        sys.stdin, sys.stdout, sys.stderr = (os.fdopen(k, mode, closefd=False) for k, mode in enumerate("rww"))
        for name in [name for name in os.environ if name.startswith("DLPSOLVE_") or name == "NO_COLOR"]:
            del os.environ[name]
        os.environ.update({"TERM": "xterm"} | env)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(120)  # a hang fails its test, and not the whole run
        if prepare:
            prepare()
        command()
    except SystemExit as end:
        if not sys.stdout.closed:
            sys.stdout.flush()
        code = end.code or 0
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(code)
