"""CBC's arguments as the flags of `dlpsolve solve`."""

import math
import os
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from dlpsolve.model.errors import InputError

# CBC takes a keyword in any case, with or without dashes, and cut short anywhere after the "!".
ACTIONS = {
    "solv!e": [],
    "branch!AndCut": [],
    "initialS!olve": [],
    "barr!ier": ["--method=interior"],
    "dualS!implex": ["--method=dynamic-simplex", "--simplex=dual"],
    "primalS!implex": ["--method=dynamic-simplex", "--simplex=primal"],
}
SENSES = {"max!imize": "--maximize", "min!imize": "--minimize"}
LIMITS = {"sec!onds": "time-limit", "maxIt!erations": "iteration-limit"}
SETTINGS = (
    *("import!", "solu!tion", "printi!ngOptions", "direction!", "presolve!", "thread!s", "log!Level"),
    *("basisI!n", "basisO!ut"),
)
TAKE_A_BASIS = ("--method=auto", "--method=dynamic-simplex")
# About integer search or the log, and so of no consequence here.
IDLE_SETTINGS = (
    *("mips!tart", "timeM!ode", "ratio!Gap", "allow!ableGap", "maxN!odes", "strong!Branching"),
    *("cuts!OnOff", "gomory!Cuts", "knapsack!Cuts", "probing!Cuts", "randomC!bcSeed", "randomS!eed"),
)
IDLE_ACTIONS = ("stop!", "quit!", "exit!", "end!", "stat!istics", "h!elp", "version!")
OWN_SETTINGS = (
    "method",
    "tolerance",
    "structure",
    "simplex",
    "dikin-step",
    "penalty-start",
    "memory-limit",
    "scratch",
    "time-limit",
    "iteration-limit",
)
OWN_SWITCHES = ("vertex", "relax", "no-finish", "no-presolve", "penalty-path")
TRUTH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


@dataclass
class Request:
    model: str | None = None
    solution: str | None = None
    every_line: bool = False  # rows and zero columns too
    sense: str | None = None
    basis: str | None = None
    actions: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on settings that CBC would pass over, as is done here

    def solve_arguments(self) -> list[str]:
        if self.model is None:
            raise InputError("there is no model to solve")
        # -initialSolve alone is how PuLP asks for the relaxation, with mip=False.
        relax = ["--relax"] if self.actions == ["initialS!olve"] else []
        return [*relax, *filter(None, [self.sense]), *self.flags, "--", self.model]


def parse(arguments: Sequence[str]) -> Request:
    request, words = Request(), deque(argument for argument in arguments if argument)
    while words:
        word = words.popleft()
        keyword, _, attached = word.lstrip("-").partition("=")
        if request.model is None and _is_file_name(word):
            request.model = word
        elif not _take_action(request, keyword) and not _take_setting(request, keyword, attached, words):
            request.unknown.append(keyword)
            if word.startswith("-") and not attached and words and _is_value(words[0]):
                words.popleft()
    _add_basis(request)
    return request


def _add_basis(request: Request) -> None:
    """A loop of solves names the same basis file each time, also before the first solve has written it."""
    if request.basis is None:
        return
    methods = [flag for flag in request.flags if flag.startswith("--method=")]
    if not os.path.exists(request.basis):
        request.remarks.append(f"Unable to open file {request.basis} - starting without a basis")
    elif methods and methods[-1] not in TAKE_A_BASIS:
        request.remarks.append(f"Only the simplex method starts from a basis - {request.basis} is ignored")
    else:
        request.flags.append(f"--read-basis={request.basis}")


def _known(keyword: str, patterns: Sequence[str]) -> str | None:
    for pattern in patterns:
        if len(keyword) >= pattern.index("!") and pattern.replace("!", "").lower().startswith(keyword.lower()):
            return pattern
    return None


def _is_file_name(word: str) -> bool:
    return not word.startswith("-") and "=" not in os.path.basename(word) and ("." in word or os.path.isfile(word))


def _is_value(word: str) -> bool:
    if word.lstrip("-.")[:1].isdigit():
        return not os.path.isfile(word)
    return not (word.startswith("-") or _is_file_name(word) or _known(word, [*ACTIONS, *SENSES, *SETTINGS]))


def _take_action(request: Request, keyword: str) -> bool:
    if action := _known(keyword, list(ACTIONS)):
        request.actions.append(action)
        request.flags += ACTIONS[action]
    elif sense := _known(keyword, list(SENSES)):
        request.sense = SENSES[sense]
    return bool(action or sense or _known(keyword, IDLE_ACTIONS))


def _take_setting(request: Request, keyword: str, attached: str, words: deque[str]) -> bool:
    own = keyword.lower().replace("_", "-")
    if own in OWN_SWITCHES:
        value = attached or (words.popleft() if words and words[0].lower() in TRUTH else "on")
        request.flags += [f"--{own}"] * TRUTH.get(value.lower(), False)
        return True
    name = own if own in OWN_SETTINGS else _known(keyword, [*SETTINGS, *LIMITS, *IDLE_SETTINGS])
    if name is None:
        return False
    if not (attached or words):
        raise InputError(f"-{keyword} needs a value")
    _apply(request, name, attached or words.popleft())
    return True


def _apply(request: Request, name: str, value: str) -> None:
    match name, value.lower():
        case "import!", _:
            request.model = value
        case "solu!tion", word:
            request.solution = "-" if word == "stdout" else value
        case "printi!ngOptions", word:
            request.every_line = word in ("all", "rows")
        case "direction!", word:
            if not (sense := _known(word, list(SENSES))):
                raise InputError(f"-direction must be max or min, not {value!r}")
            request.sense = SENSES[sense]
        case "presolve!", "off":
            request.flags.append("--no-presolve")
        case "log!Level", "0":
            request.flags.append("--quiet")
        case "thread!s", word if word.isdecimal() and int(word) % 100:  # CBC's hundreds choose a mode
            request.flags.append(f"--threads={int(word) % 100}")
        case "basisI!n", _:
            request.basis = value
        case "basisO!ut", _:
            request.flags.append(f"--write-basis={value}")
        case _ if name in LIMITS:
            _set_limit(request, name, value)
        case _ if name in OWN_SETTINGS:
            request.flags.append(f"--{name}={value}")


def _set_limit(request: Request, name: str, value: str) -> None:
    """CBC passes over a number that is out of range, and -1 seconds is its word for no limit."""
    flag, keyword = f"--{LIMITS[name]}=", name.replace("!", "")
    try:
        number = float(value)
    except ValueError:
        raise InputError(f"-{keyword} needs a number, not {value!r}") from None
    is_time = name == "sec!onds"
    if number == math.inf or (is_time and number == -1):
        request.flags = [each for each in request.flags if not each.startswith(flag)]
    elif number >= 0 and (is_time or number.is_integer()):
        request.flags.append(flag + (value if is_time else str(int(number))))
    else:
        request.remarks.append(f"{value} is out of range for {keyword} - it is ignored")
