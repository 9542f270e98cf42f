from math import inf

import pytest

from tests.support.model_files import LP, column_bounds, read_content, refusal, row_bounds, warnings_of


def lp(objective="x", rows="", tail="", **options):
    return read_content(text_of(objective, rows, tail), "model.lp", **options)


def text_of(objective="x", rows="", tail=""):
    return f"min\n{objective}\nst\n{rows}\n{tail}\nend\n"


def test_every_section():
    model = read_content(LP, "model.lp", relax=True)
    assert (model.sense, model.offset, model.c.tolist()) == ("maximize", 5, [3, -0.12345678901234567, 0])
    assert (model.row_names, model.column_names) == (["wood", "demand", "balance", "c4"], ["café", "x[1,a]", "z"])
    assert model.A.toarray().tolist() == [[1.5, 0, 10], [0, 0.002, 0], [1, -1, 0], [1, 0, 1]]
    assert model.Q.toarray().tolist() == [[-2, 0, 0.5], [0, 0, 0], [0.5, 0, -4]]
    assert row_bounds(model) == [(-inf, 40), (0.001, inf), (-2, 0), (-inf, inf)]
    assert column_bounds(model) == [(0, 9), (-inf, inf), (-inf, inf)]
    assert "1 integer column relaxed" in warnings_of(model)


@pytest.mark.parametrize(
    ("row", "coefficients", "bounds"),
    [
        ("c:2x-3y>=-1", [2, -3], (-1, inf)),
        ("c:\n+2\nx\n-3 y\n=>\n-1", [2, -3], (-1, inf)),
        ("c : x + - y + x < 1e2", [2, -1], (-inf, 100)),
        ("x - 1 =< 2 \\ + y", [1, 0], (-inf, 3)),
        ("\N{MINUS SIGN}x\N{MINUS SIGN}y = 0", [-1, -1], (0, 0)),
        ("3 + y = 5", [0, 1], (2, 2)),
        ("c: 4 >= x + y + 1 >= 2", [1, 1], (1, 3)),
        ("c: -inf <= y <= 3", [0, 1], (-inf, 3)),
        ("c: >= 1", [0, 0], (1, inf)),
        ("c: 0 <= 1e30", [0, 0], (-inf, inf)),
    ],
)
def test_rows(row, coefficients, bounds):
    model = lp("x + y", row)
    assert (model.A.toarray().tolist(), row_bounds(model)) == ([coefficients], [bounds])


@pytest.mark.parametrize(
    ("line", "bounds"),
    [
        ("x >= -1", (-1, inf)),
        ("-1 <= x", (-1, inf)),
        ("3 >= x", (0, 3)),
        ("3 >= x >= 1", (1, 3)),
        ("x = 2", (2, 2)),
        ("x Free", (-inf, inf)),
        ("x >= - Inf x <= 1e20", (-inf, inf)),
        ("x free\nbinary\n x", (0, 1)),
        ("x = 0\nbin\n x\ngen\nsemi", (0, 0)),
    ],
)
def test_bounds(line, bounds):
    assert column_bounds(lp(tail=f"bounds\n{line}", relax=True)) == [bounds]


def test_negative_upper_bound_keeps_the_lower_with_a_warning():
    model = lp(tail="bounds\nx <= -1")
    assert column_bounds(model) == [(0, -1)] and "stays 0" in warnings_of(model)


@pytest.mark.parametrize(
    "name",
    ["x#1#2", "x_1,a_", "x(1_a_b)", "Gen_p(2020-01-0112:00,c-d)#1", "flow[a,b]", "e1", "inflow", "gen", "end", "a/b"],
)
def test_names_as_modelling_tools_write_them(name):
    model = lp(f"obj: 2 {name} + [ {name}*{name}]/2", f"{name}: {name} >= 1\n {name} <= 5", f"bounds\n{name} <= 3")
    assert (model.column_names, model.row_names, column_bounds(model)) == ([name], [name, "c2"], [(0, 3)])
    assert (model.c[0], model.Q[0, 0]) == (2, 1)


def test_labels_may_be_anything_and_are_not_taken_by_unlabelled_rows():
    assert lp(rows="x >= 1\nc1: x >= 2\n1-a: x >= 3").row_names == ["c1_2", "c1", "1-a"]


@pytest.mark.parametrize(("objective", "offset"), [("", 0), ("obj:", 0), ("obj: 4", 4), ("- 1 + 0 x - 2", -3)])
def test_objective_without_costs(objective, offset):
    model = lp(objective, "c: x >= 1")
    assert (model.offset, model.c.tolist()) == (offset, [0])


@pytest.mark.parametrize("name", ["gen", "bin", "st", "bounds"])
def test_a_keyword_that_ends_a_term_of_the_objective_is_a_column(name):
    model = lp(f"obj:\n+3 x\n+5 {name}", f"c: x + {name} >= 1")
    assert (model.column_names, model.c.tolist(), model.offset) == (["x", name], [3, 5], 0)


def test_repeated_row_names_are_made_distinct():
    model = lp(rows="a: x >= 1\na: x <= 2\na_2: x <= 3\na: x <= 4")
    assert (model.row_names, model.row_upper.tolist()) == (["a", "a_2_2", "a_2", "a_3"], [inf, 2, 3, 4])
    assert "line 5: the row name 'a' is used twice" in warnings_of(model)


def test_one_line():
    model = read_content("MAXIMIZE a SUBJECT TO a <= 2 BOUNDS a >= 1 END", "model.lp")
    assert (model.sense, row_bounds(model), column_bounds(model)) == ("maximize", [(-inf, 2)], [(1, inf)])


def test_row_across_many_blocks():
    terms = "".join(f"+{k} x{k}\n" for k in range(1, 50_000))
    assert lp("", f"c:\n{terms}>= 1").A.data.tolist() == list(range(1, 50_000))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("blah", 1, "expected Minimize or Maximize, not 'blah'"),
        ("min\nx\nst\nc: x >= 1\n", 4, "without End"),
        (text_of() + "x", 7, "nothing after End"),
        (text_of("x y"), 2, "not 'y'"),
        (text_of("x + [ x ^ 2 ]"), 3, "/ 2"),
        (text_of("[ x ^ 3 ] / 2"), 2, "expected 2, not '3'"),
        (text_of("inf x"), 2, "finite coefficient"),
        (text_of("x + inf"), 2, "finite constant"),
        (text_of("1e308 x + 1e308 x"), None, "finite"),
        (text_of(rows="c: 2 x 3 y >= 1"), 4, "not '3'"),
        (text_of(rows="c: x + >= 1"), 4, "expected a column"),
        (text_of(rows="c: x >= y"), 4, "expected a number, not 'y'"),
        (text_of(rows="c: x >= 1 + y\n - z <= 2"), 4, "right side is one number"),
        (text_of(rows="c: x >= 1,5\n + y >= 2"), 4, "decimal comma"),
        (text_of(rows="c: x >= nan"), 4, "not 'nan'"),
        (text_of(rows="c: 1 <= x >= 0"), 4, "<= twice or >= twice"),
        (text_of("x + y\x1b[1m"), 2, "control character"),
        (text_of(rows="c: x\N{ZERO WIDTH SPACE} >= 1"), 4, "control character"),
        (text_of(rows="c\x07: x >= 1"), 4, "control character"),
        ("max: 3 x + 2 y;\nwood: x + y <= 4;\n", 1, "lp_solve format"),
        ("/* Objective function */\nmin: ;\n", 1, "lp_solve format"),
        (text_of(rows="c: [ x * x ] <= 1"), 4, "quadratic constraints"),
        (text_of(rows="c: b = 1 -> x >= 1"), 4, "indicator constraints"),
        (text_of(tail="bounds\n2 x <= 1"), 6, "not 'x'"),
        (text_of(tail="general\nx"), 6, "--relax"),
        (text_of(tail="Semi-Continuous\nx"), 6, "semi-continuous"),
        (text_of(tail="SOS\ns: S1:: x:1"), 6, "SOS constraints"),
        (text_of(tail="General Constraints\ng: x = ABS ( y )"), 6, "general constraints"),
    ],
)
def test_refusals(text, line, cause):
    error = refusal(text, "model.lp")
    assert error.line == line and cause in error.cause
