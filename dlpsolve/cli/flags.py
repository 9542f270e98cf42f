"""The flags that commands share, and their DLPSOLVE_* variables."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import click
from click.core import ParameterSource

from dlpsolve.formats.options import FORMATS, READERS

# Never checked by click: a file that cannot be read must become a result, not a usage message.
FILE = click.Path(readable=False, allow_dash=True)
_UNITS = "kmgt"


class Size(click.ParamType):
    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        match = re.fullmatch(rf"(\d{{1,18}}(?:\.\d*)?) ?(?:([{_UNITS}])i?)?b?", str(value).strip().lower())
        if not match:
            self.fail(f"{value!r} is not a size such as 500M or 2G", param, ctx)
        return int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0))


class Assignment(click.ParamType):
    name = "assignment"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> tuple[str, float]:
        name, _, number = str(value).rpartition("=")
        try:
            if name.strip():
                return name.strip(), float(number.strip().lower().replace(".inf", "inf"))
        except ValueError:
            pass
        self.fail(f"{value!r} is not NAME=NUMBER, such as loss=0.1", param, ctx)


def flag(*names: str, variable: bool = True, **settings: Any) -> click.Option:
    """An option that may also come from the environment: --time-limit from DLPSOLVE_TIME_LIMIT."""
    long = next(name for name in names if name.startswith("--"))
    envvar = f"DLPSOLVE_{long[2:].upper().replace('-', '_')}" if variable else None
    return click.Option(names, envvar=envvar, **settings)


def switch(*names: str, help: str) -> click.Option:
    return flag(*names, is_flag=True, help=help)


def choice(name: str, choices: Sequence[str], help: str, **settings: Any) -> click.Option:
    """The choices are listed where `help` has braces."""
    words = help.format(f"{', '.join(choices[:-1])} or {choices[-1]}")
    return flag(name, type=click.Choice(choices), metavar="NAME", help=words, **settings)


def file(*names: str, help: str, **settings: Any) -> click.Option:
    return flag(*names, type=FILE, metavar="FILE", help=help, **settings)


READING = [
    choice("--input-format", FORMATS, "{}, if the name does not tell."),
    switch("--maximize", help="Maximise, whatever the file says."),
    switch("--minimize", help="Minimise, whatever the file says."),
    switch("--relax", help="Accept an integer model as its LP relaxation."),
    choice("--reader", READERS, "The MPS and SMPS reader: {}."),
    flag(
        "--set", type=Assignment(), multiple=True, metavar="NAME=NUMBER", help="Override a parameter of a YAML model."
    ),
    flag("--sample", type=int, metavar="N", help="Draw N scenarios of an SMPS model."),
    flag("--seed", type=int, default=0, metavar="S", help="The seed of --sample.  [default: 0]"),
]
STRUCTURE = flag(
    "--structure", type=FILE, default="auto", metavar="FILE.dec", help="A decomposition; or auto (the default) or none."
)
TOLERANCE = flag(
    "--tolerance", type=float, default=1e-8, metavar="X", help="The largest residual accepted.  [default: 1e-8]"
)
QUIET = switch("-q", "--quiet", help="Leave only warnings and errors on standard error.")


def typed(name: str) -> bool:
    """Whether an option of the running command stood on the command line."""
    return click.get_current_context().get_parameter_source(name) == ParameterSource.COMMANDLINE


def reading(flags: dict[str, Any]) -> dict[str, Any]:
    """The keywords of ReadOptions."""
    senses = [sense for sense in ("maximize", "minimize") if flags[sense]]
    senses = [sense for sense in senses if typed(sense)] or senses
    if len(senses) > 1:
        raise click.UsageError("--maximize and --minimize exclude each other")
    same = {key: flags[key] for key in ("relax", "reader", "sample", "seed")}
    parameters = dict(flags["set"]) or None
    return {**same, "format": flags["input_format"], "sense": senses[0] if senses else None, "parameters": parameters}


class Sectioned(click.Command):
    """A command whose help lists its options under headings."""

    def __init__(self, *arguments: Any, sections: dict[str, list[click.Option]], **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.sections = sections
        self.params += [option for options in sections.values() for option in options]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, options in self.sections.items():
            with formatter.section(heading):
                formatter.write_dl([record for option in options if (record := option.get_help_record(ctx))])


def command(**sections: list[click.Option]) -> Callable[[Callable[..., int]], click.Command]:
    return click.command(cls=Sectioned, sections=sections)
