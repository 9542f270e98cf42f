"""For each reader, sound files to start from and the call that reads them."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from dlpsolve import read, read_basis, write
from dlpsolve.check.verify import audit
from dlpsolve.formats.dec import read_dec
from dlpsolve.formats.result import read_json
from dlpsolve.model.model import changed
from dlpsolve.runtime.limits import Limits
from tests.support.declared import assert_same_numbers
from tests.support.model_files import FIXED_MPS, FREE_MPS, LP, NEWSVENDOR, read_content
from tests.support.small_files import INFEASIBLE, UNBOUNDED, WORKSHOP

EXAMPLES = Path(__file__).parents[2] / "examples"
PLAN = {"chairs": 2, "tables": 6}
BASIS = "NAME\n XU chairs    paint\n XL a_rather_long_name labour 2.5\n UL X 1\n* comment\nENDATA\n"
DEC = "PRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nwood\nBLOCK 2\npaint\nMASTERCONSS\nlabour\n"
CHAIN_DEC = (
    "\\ dlpsolve 1 chain\nNBLOCKS 2\nBLOCK 1\nwood\nBLOCK 2\nlabour\n\\ dlpsolve column 1 chairs\nLINKINGVARS\ntables\n"
)
BLOCKS = """\
STOCH a
BLOCKS DISCRETE
 BL market second 0.5
 rhs demand 2
 sell cost -4 stock 2
 BL market second 0.5
 UP bnd sell 3
ENDATA
"""


@dataclass
class Target:
    """One of `files` is damaged, all are put in a folder beside the `fixed` ones, and `run` gets that file's path."""

    files: dict[str, str]
    run: Callable[[Path], object]
    fixed: dict[str, str] = field(default_factory=dict)


def examples(*names):
    return {Path(name).name: (EXAMPLES / name).read_text() for name in names}


def read_and_rewrite(path):
    """Whatever is accepted must also survive being written."""
    model = read(path, relax=True)
    copy = path.with_name("copy" + path.suffix)
    write(model, copy)
    if (model.row_lower <= model.row_upper).all() and (again := read(copy)).shape == model.shape:
        assert_same_numbers(changed(again, Q=None), changed(model, Q=None))


def verification(text, status, **claims):
    model = read_content(text)
    nothing = dict.fromkeys(("objective", "values", "reduced_costs", "activities", "duals", "certificate"))
    content = json.dumps({"schema": 1, "status": status, "sense": "maximize"} | nothing | claims, indent=1)
    return Target(
        {"a.json": content},
        lambda path: audit(model, read_json(str(path), sum(model.shape), Limits()), 1e-8, keep_sense=False),
    )


@cache
def targets():
    workshop = read_content(WORKSHOP)
    farmer = examples("farmer/farmer.cor", "farmer/farmer.tim", "farmer/farmer.sto")
    factory_tables = examples("factory/products.csv", "factory/routing.csv", "factory/weeks.csv")
    return {
        "mps": [Target({"free.mps": FREE_MPS, "fixed.mps": FIXED_MPS, "plain.mps": INFEASIBLE}, read_and_rewrite)],
        "lp": [Target({"a.lp": LP}, read_and_rewrite)],
        "by-content": [Target({"a": FREE_MPS, "b": LP}, lambda path: read(path, relax=True))],
        "yaml": [
            Target(examples("production.yaml", "propoi.yaml", "tracking.yaml", "workforce.yaml"), read),
            Target(examples("battery.yaml", "sizing.yaml"), read, examples("prices.csv", "week.csv")),
            Target(examples("hydro/hydro.yaml"), read, examples("hydro/inflow.csv")),
            Target(examples("factory/factory.yaml"), read, factory_tables),
        ],
        "csv": [
            Target(examples("prices.csv"), lambda path: read(path.with_name("battery.yaml")), examples("battery.yaml")),
            Target(factory_tables, lambda path: read(path.with_name("factory.yaml")), examples("factory/factory.yaml")),
        ],
        "smps": [
            Target(farmer, read),
            Target(NEWSVENDOR, read),
            Target(NEWSVENDOR | {"a.sto": BLOCKS}, lambda path: read(path, sample=3)),
        ],
        "pysmps": [
            Target(NEWSVENDOR, lambda path: read(path, reader="pysmps")),
            Target({"a.mps": INFEASIBLE.replace("OBJSENSE\n    MAX\n", "")}, lambda path: read(path, reader="pysmps")),
        ],
        "dec": [Target({"a.dec": DEC, "b.dec": CHAIN_DEC}, lambda path: read_dec(str(path), workshop))],
        "basis": [Target({"a.bas": BASIS}, read_basis)],
        "result": [
            verification(WORKSHOP, "optimal", objective=36, values=PLAN, duals={"wood": 0, "paint": 1.5, "labour": 1}),
            verification(INFEASIBLE, "infeasible", certificate={"rows": {"labour": -1}}),
            verification(UNBOUNDED, "unbounded", values=PLAN, certificate={"columns": {"tables": 1}}),
        ],
    }
