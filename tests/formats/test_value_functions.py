import csv
import json

import numpy as np
import pytest

import dlpsolve
from dlpsolve import InputError, Model
from dlpsolve.formats.value_functions import write_value_functions

STORE = """
version: 1
sense: maximize
horizon: 3
states:
  stock: {initial: 0, lower: 0, upper: 2}
controls:
  sold: {lower: -1, upper: 1, cost: [10, 20, 50]}
dynamics:
  stock: {terms: {stock: 1, sold: -1}}
"""


@pytest.fixture
def result(tmp_path):
    (tmp_path / "store.yaml").write_text(STORE)
    return dlpsolve.solve(dlpsolve.read(tmp_path / "store.yaml"), value_functions=True)


def test_json_gives_the_profit_against_the_stock_left(result, tmp_path):
    write_value_functions(result, tmp_path / "f.json")
    content = json.loads((tmp_path / "f.json").read_text())
    assert (content["schema"], content["sense"]) == (1, "maximize")
    assert content["functions"][1] == {
        "block": 1,
        "link": {"kind": "column", "name": "stock[2]"},
        "breakpoints": [0, 2],
        "values": [10, -30],
        "slopes": [-20],
    }
    assert content["functions"][-1]["link"] is None
    assert content["functions"][-1]["values"] == [result.objective] == [40]


def test_csv_has_a_line_for_each_breakpoint(result, tmp_path):
    write_value_functions(result, tmp_path / "f.CSV")
    assert (tmp_path / "f.CSV").read_text().splitlines()[:3] == [
        "block,kind,name,breakpoint,value,slope",
        "0,column,stock[1],0.0,0.0,-10.0",
        "0,column,stock[1],1.0,-10.0,",
    ]


def test_infinite_ends_and_names_like_formulas(tmp_path):
    matrix = np.eye(12, 13) - np.eye(12, 13, k=1)
    names = [f"=A{k},B" for k in range(13)]
    result = dlpsolve.solve(Model(np.ones(13), matrix, row_upper=1, column_names=names), value_functions=True)
    write_value_functions(result, tmp_path / "f.json")
    write_value_functions(result, tmp_path / "f.csv")
    function = json.loads((tmp_path / "f.json").read_text(), parse_constant=pytest.fail)["functions"][1]
    assert function["breakpoints"][-1] is None
    with (tmp_path / "f.csv").open() as file:
        assert "'" + function["link"]["name"] in {line["name"] for line in csv.DictReader(file)}


def test_a_result_without_functions_writes_nothing(tmp_path):
    with pytest.raises(InputError, match="no value functions"):
        write_value_functions(dlpsolve.solve(Model([1])), tmp_path / "f.json")
    assert not list(tmp_path.iterdir())
