import pytest

from dlpsolve import InputError
from tests.support.staircase_models import loaded

MODEL = "version: 1\nhorizon: 3\ncontrols:\n  u: {cost: {csv: data/series.csv, column: price}}\n"


def costs(folder, content, model=MODEL):
    (folder / "data").mkdir()
    (folder / "data" / "series.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return loaded(folder, model).c.tolist()


@pytest.mark.parametrize(
    "content",
    [
        "t,price\n0,1.5\n1,-2\n2,1234.25\n",
        "price\n1.5\n-2\n1234.25",
        "T,PRICE\n0,1.5\n1,-2\n2,1234.25\n",
        "Price\nPRICE,price\n0,1.5\n1,-2\n2,1234.25\n",
        "price\n1,5\n-2\n1234,25\n",
        "t;price\r\n0;1,5\r\n1;-2\r\n2;1234,25\r\n",
        "t;price\n0;1.5\n1;-2\n2;1234.25\n",
        "sep=;\nt;price\n0;1,50\n1;-2,00\n2;1.234,25\n",
        "t\tprice\n0\t1,5\n1\t\N{MINUS SIGN}2\n2\t1\N{NARROW NO-BREAK SPACE}234,25\n".encode("utf-16"),
        "année;price\n0;1,5\n1;-2\n2;1,23425E+03\n".encode("cp1252"),
        '\ufeffprice,t\n"1,5",0\n-2,1\n"1234,25",2\n',
        't,price\n0,1.50\n1,-2.00\n2,"1,234.25"\n',
        "t;price\n0;1.5\n1;-2\n2;1'234.25\n",
        "Prices, by hour;;\n;;\nday; price ;\n01.02.2024;1,5;\n\n02.02.2024;-2;\n03.02.2024; 1234,25 ;\n;;\n",
        'note, price\n"two\nlines", "1.5"\n,-2\n,1234.25\n',
    ],
)
def test_any_locale_gives_the_same_numbers(content, tmp_path):
    assert costs(tmp_path, content) == [1.5, -2, 1234.25]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("t,price\n0,1.234\n1,2\n2,3\n", 1.234),
        ("t;price\n0;1,234\n1;2\n2;3\n", 1.234),
        ("t;price\n0,5;1.234\n1;2\n2;3\n", 1234),
        ("t;price\n0;1.234\n1;0.250\n2;3\n", 1.234),
        ('t,price\n0.5,"1,234"\n1,2\n2,3\n', 1234),
    ],
)
def test_three_decimals_are_told_from_thousands(content, expected, tmp_path):
    assert costs(tmp_path, content)[0] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,price\n0,1\n1,\n2,3\n", "line 3: in row 3 of column 'price', the cell is empty"),
        ("price\n1\n\n3\n", "has 2 numbers and the horizon is 3; row 3 is empty"),
        ("price\n1\n2\n3\n4\n", "has 4 numbers and the horizon is 3"),
        ("price\n", "has 0 numbers"),
        ("", "the file is empty"),
        ("t;prices\n0;1\n", "no column is headed 'price'; did you mean 'prices'"),
        ("price,price\n1,1\n2,2\n3,3\n", "two columns"),
        ("t,price\n0,1,5\n1,2\n2,3\n", "line 2: the row has 3 cells and the header 2.*decimal comma"),
        ("t;price\n0;1.234\n1;2\n2;3\n", "'1.234' is ambiguous"),
        ('t,price\n0,"1,234"\n1,2\n2,3\n', "'1,234' is ambiguous"),
        ("t;price\n0;1,5\n1;2.5\n2;3\n", "row 3 .* does not have the decimal comma"),
        ("t,price\n0,1\n1,#N/A\n2,3\n", "row 3 .* '#N/A' is not a number"),
        ("t,price\n0,1\n1,nan\n2,3\n", "'nan' is not a number"),
        ("t,price\n0,1\n1,1_0\n2,3\n", "'1_0' is not a number"),
        ("t,price\n0,1\n1,inf\n2,3\n", "'inf' is not finite"),
    ],
)
def test_a_fault_names_both_files_and_the_cause(content, message, tmp_path):
    with pytest.raises(InputError, match=rf"model.yaml, line 4: controls.u.cost: .*series.csv.*{message}"):
        costs(tmp_path, content)


def test_a_bound_may_be_infinite(tmp_path):
    assert costs(tmp_path, "price\n1\ninf\n3\n", MODEL.replace("cost", "upper")) == [0, 0, 0]


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"line 4: controls.u.cost.csv: there is no file"):
        loaded(tmp_path, MODEL)


def test_a_runaway_file_name_is_cut_short_in_the_message(tmp_path):
    with pytest.raises(InputError, match="there is no file") as refusal:
        loaded(tmp_path, MODEL.replace(".csv", "x" * 3000 + ".csv"))
    assert len(refusal.value.cause) < 600
