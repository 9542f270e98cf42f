from math import inf

import pytest

from tests.support.model_files import (
    FIXED_MPS,
    FREE_MPS,
    column_bounds,
    read_content,
    refusal,
    row_bounds,
    warnings_of,
)


def mps(head="", rows=" N cost\n L r", columns=" x cost 1 r 2", tail=""):
    return "\n".join(filter(None, [head, "ROWS", rows, "COLUMNS", columns, tail, "ENDATA\n"]))


def test_free_form():
    model = read_content(FREE_MPS)
    assert (model.name, model.sense, model.offset) == ("mixed", "maximize", 5)
    assert model.row_names == ["wood", "demand", "balance"]
    assert model.column_names == ["café", "a_rather_long_name", "z"]
    assert model.c.tolist() == [3, -0.12345678901234567, 0]
    assert model.A.toarray().tolist() == [[1.5, 0, 10], [0, 0.002, 0], [1, -1, 0]]
    assert model.Q.toarray().tolist() == [[-2, 0, 0.5], [0, 0, 0], [0.5, 0, -4]]
    assert row_bounds(model) == [(-inf, 40), (0.001, inf), (-2, 0)]
    assert column_bounds(model) == [(0, 9), (-inf, inf), (-inf, inf)]
    assert warnings_of(model) == "the objective is 'gain'; dropped the other N rows: 'unused'"


def test_fixed_form_has_spaces_in_names_and_repeats_blank_ones():
    model = read_content(FIXED_MPS, relax=True)
    assert (model.name, model.row_names, model.column_names) == ("TWO WORDS", ["LIM 1", "LIM 2"], ["X 1", "X 2"])
    assert model.A.toarray().tolist() == [[2, 4], [3, 5]]
    assert row_bounds(model) == [(-inf, 6), (7, inf)]
    assert column_bounds(model) == [(0, 8), (-9, inf)]


@pytest.mark.parametrize("padded", ["é é     ", "é é   "], ids=["by characters", "by bytes"])
def test_fixed_form_beyond_ascii(padded):
    model = read_content(FIXED_MPS.replace("X 2     ", padded), relax=True)
    assert model.column_names == ["X 1", "é é"]
    assert model.A.toarray().tolist() == [[2, 4], [3, 5]]


@pytest.mark.parametrize(
    "head",
    ["OBJSENSE MAX", "OBJSENSE\n  MAXIMIZE", "objsense\nmax", "NAME a\nOBJSENSE Maximize", "OBJSENSE\n MAX\nNAME"],
)
def test_objsense(head):
    assert read_content(mps(head)).sense == "maximize"


def test_sense_comment_yields_to_section_and_flag():
    model = read_content(mps("*SENSE:Maximize"))
    assert model.sense == "maximize" and "*SENSE:Maximize" in warnings_of(model)
    for model in (
        read_content(mps("*SENSE:Maximize\nOBJSENSE MIN")),
        read_content(mps("*SENSE:Maximize"), sense="minimize"),
    ):
        assert (model.sense, model.c[0], warnings_of(model)) == ("minimize", 1, "")


@pytest.mark.parametrize(("head", "cost", "offset"), [("", 1, -3), ("OBJNAME b", 2, -4), ("OBJNAME\n b", 2, -4)])
def test_objective_among_several_n_rows(head, cost, offset):
    model = read_content(mps(head, " N a\n N b", " x a 1 b 2", "RHS\n rhs a 3 b 4"))
    assert (model.shape, model.c[0], model.offset) == ((0, 1), cost, offset)


@pytest.mark.parametrize(
    ("kind", "width", "bounds"),
    [
        *[("L", width, (2, 5)) for width in (3, -3)],
        *[("G", width, (5, 8)) for width in (3, -3)],
        *[("E", 3, (5, 8)), ("E", -3, (2, 5)), ("E", 0, (5, 5)), ("L", 0, (5, 5)), ("E", 1e20, (5, inf))],
    ],
)
def test_ranges(kind, width, bounds):
    model = read_content(mps(rows=f" N cost\n {kind} r", tail=f"RHS\n r 5\nRANGES\n r {width}"))
    assert row_bounds(model) == [bounds]


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        (" UP b x 4\n MI b x", (-inf, 4)),
        (" MI b x", (-inf, inf)),
        (" UP x 4\n LO x 1", (1, 4)),
        (" fx b x 2", (2, 2)),
        (" FR x", (-inf, inf)),
        (" FR x 0", (-inf, inf)),
        (" FR b x\n UP b x -1", (-inf, -1)),
        (" UP b x 4\n PL b x", (0, inf)),
        (" UP b x -1\n LO b x 0", (0, -1)),
        (" UP b x 0", (0, 0)),
        (" LO b x -1e20\n UP b x 1e20", (-inf, inf)),
        (" LO b x -Infinity\n UP b x +INF", (-inf, inf)),
        (" UP b x 9.9e19", (0, 9.9e19)),
        ("\tUP\tb\tx\t1.5D+02 $ remark", (0, 150)),
    ],
)
def test_bounds(lines, bounds):
    model = read_content(mps(tail=f"BOUNDS\n{lines}"))
    assert (column_bounds(model), warnings_of(model)) == ([bounds], "")


@pytest.mark.parametrize(
    ("tail", "rows", "columns", "warning"),
    [
        ("BOUNDS\n UP b x -4", (-inf, 0), (-inf, -4), "solvers differ"),
        ("BOUNDS\n UP b x 4\n UP c x 5", (-inf, 0), (0, 4), "line 8: BOUNDS has several sets: 'b' is used"),
        ("BOUNDS\n UP b x 4\n UP b x 5", (-inf, 0), (0, 5), "the UP bound of 'x' is given twice"),
        ("RHS\n a r 1\n b r 2", (-inf, 1), (0, inf), "RHS has several sets"),
        ("RHS\n a r 1\n a r 1", (-inf, 1), (0, inf), "twice, with the same number"),
        ("RANGES\n a r 1\n b r 2", (-1, 0), (0, inf), "RANGES has several sets"),
        ("RANGES\n a cost 1", (-inf, 0), (0, inf), "range on the objective row"),
    ],
)
def test_readings_with_a_warning(tail, rows, columns, warning):
    model = read_content(mps(tail=tail))
    assert (row_bounds(model), column_bounds(model)) == ([rows], [columns])
    assert warning in warnings_of(model)


def test_column_in_two_runs():
    model = read_content(mps(columns=" x cost 1\n y r 3\n x r 2"))
    assert model.A.toarray().tolist() == [[2, 3]]
    assert "line 7: the column 'x' comes in two runs" in warnings_of(model)


def test_numeric_names():
    model = read_content(
        mps(rows=" N 0\n E 1\n E 2", columns=" 1 1 2 2 1\n 2 0 1", tail="RHS\n 1 2 3\nBOUNDS\n FR 1 2")
    )
    assert model.A.toarray().tolist() == [[2, 0], [1, 0]]
    assert (row_bounds(model), column_bounds(model)) == ([(0, 0), (3, 3)], [(0, inf), (-inf, inf)])


def test_names_that_look_like_syntax():
    rows, columns = " N *OBJ*\n L $r\n L RHS *remark", " RHS RHS 1 $r 2\n ENDATA $r 3 *OBJ* 4\n \x1b[1m $ no entries"
    model = read_content(mps(rows=rows, columns=columns))
    assert (model.row_names, model.column_names) == (["$r", "RHS"], ["RHS", "ENDATA", "\x1b[1m"])
    assert (model.A.toarray().tolist(), model.c.tolist()) == ([[2, 3, 0], [1, 0, 0]], [0, 4, 0])


@pytest.mark.parametrize("change", [str.lstrip, lambda line: f" {line}  "])
def test_indentation_is_not_needed_to_tell_headers(change):
    text = mps("NAME a", tail="RHS\n rhs r 5\nBOUNDS\n UP b x 3")
    model = read_content("\n".join(map(change, text.splitlines())))
    assert (row_bounds(model), column_bounds(model)) == ([(-inf, 5)], [(0, 3)])


def test_relaxation():
    columns = " m 'MARKER' 'INTORG'\n a r 1\n b r 1\n m 'MARKER' 'INTEND'\n c r 1\n d r 1\n e r 1"
    text = mps(columns=columns, tail="BOUNDS\n LO s b 2\n BV s c\n LI s d -1\n UI s d 7")
    assert refusal(text).line == 5 and "--relax" in refusal(text).cause
    model = read_content(text, relax=True)
    assert column_bounds(model) == [(0, 1), (2, inf), (0, 1), (-1, 7), (0, inf)]
    assert "4 integer columns relaxed" in warnings_of(model)


@pytest.mark.parametrize(
    "tail",
    ["QUADOBJ\n x x 2\n y x 1", "QSECTION cost\n x x 2 y 1", "QMATRIX\n x x 2\n x y 1\n y x 1"],
)
def test_quadratic_sections(tail):
    assert read_content(mps(columns=" x r 1\n y r 1", tail=tail)).Q.toarray().tolist() == [[2, 1], [1, 0]]


@pytest.mark.parametrize(
    ("text", "shape"),
    [("NAME\nENDATA", (0, 0)), (mps(columns=""), (1, 0)), (mps(rows=" G r", columns=" x r 1"), (1, 1))],
)
def test_missing_parts(text, shape):
    model = read_content(text)
    assert model.shape == shape and not model.c.any()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (mps("OBJSENSE UP"), 1, "not 'UP'"),
        (mps("OBJSENSE"), 2, "expected the value of OBJSENSE"),
        (mps("OBJSENSE MAX\nOBJSENSE MIN"), 2, "contradicts"),
        (mps("OBJNAME r"), 1, "not an N row"),
        (mps(rows=" N cost\n L r\n G r"), 4, "'r' is declared twice"),
        (mps(rows=" N cost\n L cost"), 3, "'cost' is declared twice"),
        (mps(rows=" N cost\n X r"), 3, "expected N, E, L or G"),
        (mps(columns=" x r 1 r 2"), 5, "column 'x' in row 'r' is given twice"),
        (mps(columns=" x r 0\n y r 1\n x r 0"), 7, "is given twice"),
        (mps(columns=" x cost 1\n x cost 1"), 6, "is given twice"),
        (mps(columns=" x q 1"), 5, "the row 'q' is not declared"),
        (mps(columns=" x r 1 *q 1"), 5, "the row '*q' is not declared"),
        (mps(columns=" x r 1 cost"), 5, "'x r 1 cost' is no line of COLUMNS"),
        (mps(columns=" x r 1 cost 1 r 1"), 5, "one or two pairs"),
        (mps(columns=" x r NaN"), 5, "expected a number, not 'NaN'"),
        (mps(columns=" x r 1.5x"), 5, "not '1.5x'"),
        (mps(columns=" x r 1e"), 5, "not '1e'"),
        (mps(columns=" x r 1,5"), 5, "decimal comma"),
        (mps(columns=" x r inf"), 5, "finite coefficient"),
        (mps(columns=" x r 1e999"), 5, "finite coefficient"),
        (mps(tail="RHS\n b r 1 r 2"), 7, "RHS gives the row 'r' twice"),
        (mps(tail="RHS\n b cost 1e400"), 7, "finite RHS"),
        (mps(tail="RHS\n r $5"), 7, "no line of RHS"),
        (mps(tail="BOUNDS\n UP b x 1\n UP b 1"), 8, "the column 'b' is not declared"),
        (mps(tail="QUADOBJ\n y y 1"), 7, "the column 'y' is not declared"),
        (mps(tail="BOUNDS\n UP b x"), 7, "expected a number, not 'x'"),
        (mps(tail="BOUNDS\n XX b x 1"), 7, "expected UP, LO"),
        (mps(tail="BOUNDS\n BV b x"), 7, "--relax"),
        (mps(tail="BOUNDS\n BV b x\n SC b x 1"), 8, "semi-continuous"),
        (mps(tail="SOS"), 6, "SOS constraints"),
        (mps(columns=" s 'MARKER' 'SOSORG'"), 5, "SOS constraints"),
        (mps(tail="INDICATORS"), 6, "indicator constraints"),
        (mps(tail="QCMATRIX r"), 6, "quadratic constraints"),
        (mps(tail="QSECTION r"), 6, "quadratic constraints"),
        (mps(tail="CSECTION k 0 QUAD"), 6, "conic constraints"),
        (mps(columns=" x r 1\n y r 1", tail="QUADOBJ\n x y 1\n y x 1"), 9, "is given twice"),
        (mps(columns=" x r 1\n y r 1", tail="QMATRIX\n x y 1"), 8, "both triangles"),
        (mps(tail="BOUND"), 6, "unknown section 'BOUND'"),
        (mps().replace("ENDATA\n", ""), 5, "without ENDATA"),
        (mps() + "QUADOBJ\n", 7, "follows ENDATA"),
        ("", None, "empty"),
    ],
)
def test_refusals(text, line, cause):
    error = refusal(text)
    assert error.line == line and cause in error.cause
