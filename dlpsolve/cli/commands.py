"""The `dlpsolve` command, which gathers the others."""

import os

import click

from dlpsolve import __version__
from dlpsolve.cli.faults import Fault
from dlpsolve.cli.session import Session
from dlpsolve.cli.solve import solve
from dlpsolve.cli.tools import convert, detect_structure, verify

EPILOG = """\b
Exit codes: 0 optimal, 1 failed, 2 error, 3 infeasible, 4 unbounded,
5 at a limit, 130 and 143 interrupted."""


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and os.path.exists(args[0]) and not ctx.resilient_parsing:
            ctx.fail(f"a command comes first, as in: dlpsolve solve {args[0]}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        """Exits with the code that the command returns."""
        session: Session = ctx.obj
        try:
            code = super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            code = session.fail(Fault.of(error, session.limits))
        ctx.exit(code)


@click.group(
    cls=Commands,
    commands=[solve, detect_structure, verify, convert],
    epilog=EPILOG,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def dlpsolve() -> None:
    """Solve linear programs that have periods, scenarios or blocks."""
