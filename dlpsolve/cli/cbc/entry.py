"""The entry point of the `dlpsolve-cbc` command."""

import sys
from collections.abc import Sequence
from typing import NoReturn

from dlpsolve import __version__
from dlpsolve.cli.faults import Fault
from dlpsolve.cli.session import Session

# Pyomo takes the first number printed for CBC's version, and below 2.10.2 it negates a maximisation's duals.
# Its appsi_cbc wants that version after a colon on the second line.
BANNER = (f"The command line of CBC 2.10.12, answered by dlpsolve {__version__}", "Version: 2.10.12")
USAGE = "Usage: dlpsolve-cbc MODEL [-max] [-sec SECONDS] [-printingOptions all] -solve [-solution FILE]"


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    # The log goes to standard output: linopy never reads the other pipe, which would fill and block.
    session = Session(notices_descriptor=1)
    for line in BANNER:
        session.notices.line(line)
    try:
        code = _run(session, sys.argv[1:] if arguments is None else arguments)
    except Exception as error:
        code = session.fail(Fault.of(error, session.limits))
    sys.exit(code)


def _run(session: Session, arguments: Sequence[str]) -> int:
    from dlpsolve.cli.cbc.request import parse

    request = parse(arguments)
    for keyword in request.unknown:
        # Pyomo looks for these words to learn that it cannot send an .nl file.
        session.notices.line(f"No match for {keyword} - it is ignored")
    for remark in request.remarks:
        session.notices.line(remark)
    if request.model is None and not request.actions:
        session.notices.line(USAGE)
        return 0
    from dlpsolve.cli.cbc.answer import answer

    return answer(session, request)
