"""Expressions have their usual value, a mistake in one is named with its place, and no text crashes the parser."""

import math
import os
import random
import tracemalloc

import pytest

from dlpsolve import InputError
from dlpsolve.formats.staircase.syntax import MAX_DEPTH
from tests.support.staircase_models import FACTORY, HYDRO, loaded, with_tables

ROOM = "sum(volume * next(stock), product) <= shed"
STOCK = "(1 - loss) * stock + make + buy - demand"
CASES = int(os.environ.get("STAIRCASE_FUZZ", 1500))


def value_of(text, folder):
    document = {"version": 1, "horizon": 1, "parameters": {"a": 2, "b": 3}, "controls": {"u": {"upper": text}}}
    return loaded(folder, document).upper[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - 2 - 3", -4),
        ("24 / a / b", 4),
        ("-a^2", -4),
        ("a^b^2", 512),
        ("a^-1", 0.5),
        ("a * -b", -6),
        ("- - +a", 2),
        ("1e3*.5+2.", 502),
        ("(a + b) * (a - b)", -5),
        ("a \N{MULTIPLICATION SIGN} b \N{MINUS SIGN} 1", 5),
        ("a * inf", math.inf),
        ("(" * MAX_DEPTH + "a" + ")" * MAX_DEPTH, 2),
        ("+".join(["a"] * 5000), 10_000),
    ],
    ids=lambda each: str(each)[:20],
)
def test_values(text, value, tmp_path):
    assert value_of(text, tmp_path) == value


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("+ make +", "+ mkae +", 24, r"dynamics.stock: at character 22 of '\(1 - loss.*did you mean 'make'"),
        ("+ make +", "+ make * buy +", 24, "character 27 .* product of the variables 'make' and 'buy' is not linear"),
        ("+ make +", "+ 1 / make +", 24, "division by the variable 'make'"),
        ("+ make +", "+ make^2 +", 24, "a power with a variable"),
        ("+ make +", "+ make / (loss - 0.02) +", 24, "character 27 .* division by zero"),
        ("hours * make", "make / hours", 26, "division by zero for 'shelf', 'lathe'"),
        ("+ make +", "+ make * hours +", 24, "character 29 .* the set 'machine' of 'hours' is left over"),
        ("+ make +", "+ make[chiar] +", 24, "character 27 .* not a member of 'product'; did you mean 'chair'"),
        ("+ make +", "+ make[t-1] +", 24, "the period is not written"),
        ("+ make +", "+ make[-1] +", 24, "needs a 'history' of 'make' back to t = -1"),
        ("+ make +", "+ next(make) +", 24, r"next\(\) takes one state"),
        ("+ make +", "+ next(next(stock)) +", 24, "cannot look further ahead"),
        ("+ make +", "+ 2 make +", 24, r"character 24 .* a product needs its '\*'"),
        ("+ make +", "+ 0,5 * make +", 24, "decimal comma"),
        ("+ make +", "+ make ** 2 +", 24, r"did you mean '\^'"),
        ("+ make +", "+ (make +", 24, r"character 22 .* '\(' is not closed"),
        ("+ make +", "+ make[chair +", 24, r"'\[' is not closed"),
        ("+ make +", "+ max(make, product) +", 24, "'max' is not a function"),
        ("+ make +", "+ max(make, 0) +", 24, "character 22 .* 'max' is not a function"),
        (STOCK, f"stock[t+1] = {STOCK}", 24, "character 12 .* write only the state's next value"),
        (STOCK, f"next(stock) == {STOCK}", 24, "write only the state's next value"),
        ("  stock: (1", "  - (1", 23, "lines of 'name: value', with no leading '-'"),
        ("+ make +", "+ product +", 24, "'product' is a set"),
        ("+ make +", "+ inf * make +", 24, "the coefficient of 'make' is inf"),
        ("- demand", "- demand[-1]", 24, "only a state or control may have a delay"),
        ("- demand", "-", 24, "the expression ends"),
        ("- demand", "<= demand", 24, "a comparison may stand only"),
        ("- demand", "- __import__('os').getcwd()", 24, "expected a number, a name"),
        (STOCK, "(" * 1000 + "stock" + ")" * 1000, 24, "nested deeper than the limit"),
        (STOCK, "stock" + " ^ 1" * 1000, 24, "nested deeper than the limit"),
        (ROOM, "volume * stock <= shed", 27, "the set 'product' of 'volume' is left over"),
        (ROOM, "sum(stock, prodcut) <= shed", 27, "character 12 .* did you mean 'product'"),
        (ROOM, "sum(stock) <= shed", 27, "needs a set"),
        (ROOM, "shed[-1] <= 1", 27, "has no delay"),
        (ROOM, "shed < 1", 27, "did you mean '<='"),
        (ROOM, "shed = 1", 27, "did you mean '=='"),
        (ROOM, "shed + 1", 27, "expected a comparison"),
        (ROOM, "loss <= 1", 27, "has no state, control or design"),
        (ROOM, "0 <= shed >= 1", 27, "a range is"),
        (ROOM, "0 <= stock[chair] <= shed", 27, "write two comparisons"),
        (ROOM, ROOM + "\ntotals:\n  all[product]: make >= demand", 29, "takes its constants once"),
        (ROOM, ROOM + "\ntotals:\n  all: {row: shed <= 1, per: day}", 29, "a period is longer than a day"),
        (ROOM, ROOM + "\ntotals:\n  room: {row: shed <= 1, per: 2}", 29, "already used under 'constraints'"),
        ("loss: 0.02", "loss: 2 * loss", 9, "circular: 'loss' needs 'loss'"),
        ("loss: 0.02", "loss: (0 - 1) ^ 0.5", 9, "is not a finite number"),
        ("loss: 0.02", "loss: 10 ^ 400", 9, "is not a finite number"),
        ("loss: 0.02", "loss: 0 ^ -1", 9, "division by zero"),
        ("loss: 0.02", "loss: volume / 100", 9, "the set 'product' of 'volume' is left over"),
        ("loss: 0.02", "loss: 0.02\n  make: 1", 22, "already used under 'parameters'"),
        ("horizon: 4", "horizon: sum(demand, product)", 3, "circular"),
        ("{cost: 1.5}", "{cost: make}", 17, "'make' is a control, and only parameters may stand here"),
        ("{cost: 1.5}", "{cost: 'demand[chair]'}", 17, "varies by period"),
        ("{cost: 1.5}", "{cost: volume[chair]}", 17, r'needs quotes: "volume\[chair\]"'),
        ("{cost: 1.5}", "{cost: sum(volume, product)}", 17, "an expression with a comma needs quotes"),
        ("{cost: outside}", "{cost: outsde}", 22, "did you mean 'outside'"),
        ("buy[product]", "buy[products]", 22, "not a set; did you mean 'product'"),
        ("buy[product]", "buy[product, product]", 22, "stands twice"),
        ("lathe: 55", "lath: 55", 15, "not a member of 'machine'; did you mean 'lathe'"),
        (", lathe: 55", "", 15, "no value for 'lathe'"),
        ("[saw, lathe]", "[saw, saw]", 7, "'saw' is repeated"),
        ("[saw, lathe]", "[]", 7, "no members"),
        ("  stock: (1", "  stock[chair]: 0\n  stock: (1", 25, "an equation already, in line 24"),
        ("  stock: " + STOCK, "  stock[chair]: 0", 19, "no equation under 'dynamics' for 'table'"),
        ("step: 7d", "step: 7m", 4, "a step such as 15min"),
        ("2030-01-07", "07/01/2030", 4, "cannot be told apart .* write 2030-01-07 or 2030-07-01"),
        ("2030-01-07", "2030-02-30", 4, "is not a date"),
        ("name: factory", "shared_until: 1", 2, "no 'scenarios'"),
    ],
    ids=lambda each: str(each)[:24],
)
def test_a_mistake_is_named_with_its_place(old, new, line, message, tmp_path):
    with pytest.raises(InputError, match=message) as error:
        loaded(with_tables(tmp_path), FACTORY.replace(old, new, 1))
    assert error.value.line == line and len(str(error.value)) < 500


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("wet: 0.2", "wet: 0.3", "add up to 1.1, not 1"),
        ("0.5, wet: 0.2", "0.7, wet: 0", "must be above 0"),
        ("shared_until: 2", "shared_until: 7", "above the limit of 6"),
        ("turbine[dam]", "turbine[dam, scenario]", "a design is shared by all scenarios"),
        ("{cost: -40}", "{upper: inflow}", "the set 'scenario' of 'inflow' is left over"),
        ("per: 3", "per: week", "needs the dates that 'time' gives"),
        ("per: 3", "per: 0", "at least 1"),
        ("flow[high] - spill[high]\n", "flow - spill\n", "the set 'dam' of 'flow' is left over"),
    ],
)
def test_mistakes_with_scenarios(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        loaded(with_tables(tmp_path), HYDRO.replace(old, new, 1))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"los": 1}, "--set los: 'los' is not a parameter; did you mean 'loss'"),
        ({"loss": math.nan}, "expected a number"),
        ({"loss": "1"}, "expected a number"),
        ({"capacity[sow]": 1}, "did you mean 'saw'"),
    ],
)
def test_mistakes_in_set(parameters, message, tmp_path):
    with pytest.raises(InputError, match=message):
        loaded(with_tables(tmp_path), FACTORY, parameters=parameters)


@pytest.mark.parametrize(
    "sections",
    [
        {"controls": {"u[a, b, c, d]": {}}},
        {"parameters": {"p[a, b, c, d]": 1}, "controls": {"u": {}}},
        {"parameters": {"p[a, b]": 1, "q[c, d]": 1, "r": "sum(p * q, a, b, c, d)"}, "controls": {"u": {}}},
        {"controls": {"u[a]": {}}, "constraints": {"all[b]": "sum(u, a) <= 1"}},
        {"scenarios": {f"s{k}": 0.001 for k in range(1000)}, "controls": {"u[a]": {}}},
    ],
    ids=["variable", "parameter", "product", "nonzeros", "scenarios"],
)
def test_what_sets_multiply_to_is_refused_before_it_takes_memory(sections, tmp_path):
    document = {"version": 1, "horizon": 1000, "sets": dict.fromkeys("abcd", list(range(1000)))} | sections  # noqa: RUF024
    tracemalloc.start()
    with pytest.raises(InputError, match="limit"):
        loaded(tmp_path, document)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6


def test_a_long_chain_of_parameters_is_read_in_order_and_refused_backwards(tmp_path):
    chain = [("p0", 1), *((f"p{k + 1}", f"p{k} + 1") for k in range(1000))]
    document = {"version": 1, "horizon": 1, "controls": {"u": {"cost": "p1000"}}}
    assert loaded(tmp_path, document | {"parameters": dict(chain)}).c[0] == 1001
    with pytest.raises(InputError, match="nested too deeply"):
        loaded(tmp_path, document | {"parameters": dict(chain[::-1])})


FUZZED = """\
version: 1
horizon: 2
scenarios: {{s: 0.5, w: 0.5}}
sets: {{i: [m, n], j: [n, o]}}
parameters: {{a: 0, "b[i]": [1, -2], "c[i, j]": 3, e: .inf}}
designs: {{d: }}
states: {{"x[i]": {{initial: 0, history: [1]}}}}
controls: {{"u[i, j]": }}
dynamics: {{x: x}}
{section}:
  row[i]: '{text}'
"""
SOUND = ["sum(c * u, j) + next(x) <= b[m] / 2 - d", "-1 <= (a + 2^3) * x[m, -1] - u[i, o] <= e", "d == sum(x[s], i)"]
PIECES = [
    *'abcdeijmnosuwx0129.,+-*/^()[]<>="# \t\\_é²',
    "sum(",
    "next(",
    "[-1]",
    "1e308",
    "inf",
    "<=",
    "scenario",
    "''",
]


def test_any_text_is_read_or_refused_with_its_line(tmp_path):
    read = 0
    for seed in range(CASES):
        rng = random.Random(seed)
        text = rng.choice(SOUND)
        for _ in range(rng.choice([1, 1, 2, 3, 10])):
            at, other = rng.randrange(len(text) + 1), rng.choice(SOUND)
            piece = rng.choice([rng.choice(PIECES), "", other[rng.randrange(20) :][: rng.randrange(12)]])
            text = text[:at] + piece + text[at + rng.choice([0, 1, 1, 4]) :]
        try:
            loaded(tmp_path, FUZZED.format(section=rng.choice(["constraints", "totals"]), text=text))
            read += 1
        except InputError as error:
            assert error.line == 11 and str(error).isprintable(), text
    assert CASES / 20 < read < CASES / 2


def test_random_arithmetic_has_the_value_that_python_gives_it(tmp_path):
    rng, compared = random.Random(0), 0
    for _ in range(CASES // 5):
        operands = [rng.choice(["a", "b", "1.5", "-a", "+b", "(a - b)", "(1.5 * -b + a)"]) for _ in range(4)]
        text = operands[0] + "".join(f" {rng.choice('+-*/^')} {operand}" for operand in operands[1:])
        try:
            expected = eval(text.replace("^", "**"), {"a": 2.0, "b": 3.0})
        except OverflowError:
            continue
        if isinstance(expected, float) and abs(expected) < 1e19:
            assert value_of(text, tmp_path) == pytest.approx(expected, rel=1e-12), text
            compared += 1
    assert compared > CASES / 8
