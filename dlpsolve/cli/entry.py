"""The entry point of the `dlpsolve` command."""

import sys
from collections.abc import Sequence
from typing import NoReturn

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.session import Session
from dlpsolve.runtime.blas import load_blas
from dlpsolve.runtime.resources import has_address_limit


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    session = Session()  # first, so that the clock runs and signals are caught while the rest loads
    try:
        if has_address_limit() and _is_solve(sys.argv[1:] if arguments is None else arguments):
            load_blas()
        from dlpsolve.cli.commands import dlpsolve

        dlpsolve.main(arguments, prog_name="dlpsolve", obj=session)
    except Exception as error:
        raise SystemExit(session.fail(Fault.of(error, session.limits))) from None


def _is_solve(arguments: Sequence[str]) -> bool:
    """A batch and the MPI ranks load the libraries where no parent would see them hang."""
    return list(arguments[:1]) == ["solve"] and not {"-h", "--help"} & set(arguments)
