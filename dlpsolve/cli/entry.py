"""The entry point of the `dlpsolve` command."""

from collections.abc import Sequence
from typing import NoReturn

from dlpsolve.cli.session import Session


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    session = Session()  # first, so that the clock runs and signals are caught while the rest loads
    from dlpsolve.cli.commands import dlpsolve

    dlpsolve.main(arguments, prog_name="dlpsolve", obj=session)
