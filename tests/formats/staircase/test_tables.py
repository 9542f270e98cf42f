"""The same tables, saved in other ways, give the same numbers or an error that names the cause."""

import csv
import io
import os
import random
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
import xlsxwriter

from dlpsolve import InputError, solve
from dlpsolve.formats.staircase.tables import csv_file
from dlpsolve.model.model import origin
from tests.fuzz.mutations import mutated
from tests.support.declared import assert_same_numbers
from tests.support.staircase_models import FACTORY, TABLES, loaded, with_tables

WEEKS = [datetime(2030, 1, 7) + timedelta(weeks=k) for k in range(5)]


def series(folder, content, horizon=3, time=None, **table):
    """The costs that the column `v` gives, and the warnings."""
    (folder / "a.csv").write_text(content)
    cost = {"csv": "a.csv", "column": "v"} | table
    document = {"version": 1, "horizon": horizon, "controls": {"u": {"cost": cost}}}
    model = loaded(folder, document | ({"time": {"start": time[0], "step": time[1], "column": "d"}} if time else {}))
    return model.c.tolist(), " ".join(origin(model).warnings)


def dated(*dates):
    return "d;v\n" + "".join(f"{date};{number}\n" for number, date in enumerate(dates, 1))


def factory(folder, name, content, text=FACTORY):
    (with_tables(folder) / name).write_text(content)
    return loaded(folder, text)


def cells(name):
    def typed(cell):
        return datetime.fromisoformat(cell) if cell.count("-") == 2 else float(cell) if cell[0].isdigit() else cell

    return [list(map(typed, row)) for row in csv.reader(io.StringIO(TABLES[name]))]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("delimiter", "mark"), [(";", ","), ("\t", ","), ("|", "."), (",", ",")])
def test_encodings_and_separators(encoding, delimiter, mark, tmp_path):
    clean = loaded(with_tables(tmp_path), FACTORY)
    for name, text in TABLES.items():
        rows = [[cell.replace(".", mark) for cell in line.split(",")] for line in text.replace("ai", "äi").splitlines()]
        with open(tmp_path / name, "w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows([["Plan für 2030"], [], *rows, [""] * len(rows[0])])
    model = loaded(tmp_path, FACTORY)
    assert_same_numbers(model, clean)
    assert model.column_names[1] == "stock[chäir,0]" and not origin(model).warnings


@pytest.mark.parametrize(
    "spelling",
    [
        *("%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d-%m-%Y", "%Y/%m/%d", "%Y%m%d", "%G-W%V", "%Y年%m月%d日"),
        *("%d-%b-%y", "%d %B %Y", '"%b %d, %Y"', '"%A, %B %d, %Y"', "%a %d/%m/%Y", "%d.%m.%y %H:%M"),
        *("%m/%d/%Y %I:%M:%S %p", "%Y-%m-%dT%H:%M:%S.000Z", "%Y-%m-%d %H:%M+01:00", "%Y-%m-%d %H:%M UTC", "serial"),
    ],
)
def test_spellings_of_dates(spelling, tmp_path):
    text = TABLES["weeks.csv"]
    for week in WEEKS:
        serial = str((week - datetime(1899, 12, 30)).days)
        text = text.replace(f"{week:%Y-%m-%d},", f"{serial if spelling == 'serial' else week.strftime(spelling)},")
    assert_same_numbers(factory(tmp_path, "weeks.csv", text), loaded(with_tables(tmp_path), FACTORY))


@pytest.mark.parametrize(
    ("step", "dates"),
    [
        ("1month", ["2030-01", "2030-02", "2030-03"]),
        ("1month", ["Jan-30", "Feb-30", "Mar-30"]),
        ("1month", ["January 2030", "02/2030", "1.3.2030"]),
        ("3months", ["2030-Q1", "Q2 2030", "2030Q3"]),
        ("1year", ["2030", "2031", "2032"]),
        ("1h", ["47484", "47484,04167", "47484,0833333"]),
        ("12h", ["2029-12-31 24:00", "1 Jan 2030 12 PM", "2 Jan 2030 12:00 a.m."]),
        ("15min", [f"01.01.2030 00:{m:02} - 01.01.2030 00:{m + 15}" for m in (0, 15, 30)]),
    ],
)
def test_other_steps(step, dates, tmp_path):
    assert series(tmp_path, dated(*dates), time=("2030-01-01", step)) == ([1, 2, 3], "")


def test_day_and_month_that_only_the_horizon_tells_apart(tmp_path):
    for dates, order in ((["01/02/2030", "02/02/2030"], "day"), (["02/01/2030", "02/02/2030"], "month")):
        costs, warning = series(tmp_path, dated(*dates), 2, ("2030-02-01", "1d"))
        assert costs == [1, 2] and f"only {order} first fits" in warning
    with pytest.raises(InputError, match="day and month cannot be told apart in dates such as '01/02/2030'"):
        series(tmp_path, dated("01/02/2030", "02/01/2030"), 1, ("2030-02-01", "1d"))


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (["2030-01-01", "2030-01-03"], "the date 2030-01-02 is missing"),
        (["2030-01-01", "2030-01-02", "2.1.2030"], "line 4: the date 2030-01-02 is repeated from row 3"),
        (["2030-01-01", "2030-01-02", "2030-05-01", "2030-05-01"], "the date 2030-05-01 is repeated"),
        (["2030-01-01", "2030-01-01 12:00", "2030-01-02"], "'2030-01-01 12:00' is not the start of a period"),
        (["2030-01-01", "2030-02-30"], "row 3 .* '2030-02-30' is not a date"),
        (["2030-01-01", ""], "row 3 of column 'd', the cell is empty"),
        (["13/01/2030", "01/14/2030"], "day and month in another order"),
        (["2030-01-01 00:00 CET"], "names the time zone CET"),
        (["2030-01-01T00:00Z", "2030-01-02T00:00"], "has no offset from UTC, and other cells have"),
    ],
)
def test_faults_in_dates(dates, message, tmp_path):
    with pytest.raises(InputError, match=message):
        series(tmp_path, dated(*dates), 2, ("2030-01-01", "1d"))


SPRING = ["2030-03-31 01:00+01:00", "2030-03-31 03:00+02:00", "2030-03-31 04:00+02:00"]
AUTUMN = ["2030-10-27 01:00+02:00", "2030-10-27 02:00+02:00", "2030-10-27 02:00+01:00"]


@pytest.mark.parametrize(("dates", "fault"), [(SPRING, "missing"), (AUTUMN, "repeated")])
def test_clock_changes_are_handled_with_offsets_and_refused_without(dates, fault, tmp_path):
    in_utc = datetime.fromisoformat(dates[0]).astimezone(UTC).isoformat()
    for start in (dates[0], dates[0][:-6], in_utc):
        assert series(tmp_path, dated(*dates), time=(start, "1h")) == ([1, 2, 3], "")
    assert series(tmp_path, dated(*dates)) == ([1, 2, 3], "")
    with pytest.raises(InputError, match=f"02:00 is {fault}.* if the clocks changed"):
        series(tmp_path, dated(*(date[:-6] for date in dates)), time=(dates[0][:-6], "1h"))


def test_days_follow_the_clock_of_the_table(tmp_path):
    midnights = dated("2030-03-30T00:00+01:00", "2030-03-31T00:00+01:00", "2030-04-01T00:00+02:00")
    assert series(tmp_path, midnights, time=("2030-03-30", "1d"))[0] == [1, 2, 3]


def test_tables_on_different_clocks_need_an_offset_in_the_start(tmp_path):
    for name, offset in (("a", "Z"), ("b", "+01:00")):
        (tmp_path / f"{name}.csv").write_text(dated(f"2030-01-01T00:00{offset}", f"2030-01-01T01:00{offset}"))
    text = "version: 1\nhorizon: 1\ntime: {start: 2030-01-01 00:00, step: 1h, column: d}\ncontrols:\n"
    text += "".join(f"  {name}: {{cost: {{csv: {name}.csv, column: v}}}}\n" for name in "ab")
    assert loaded(tmp_path, text.replace("00:00", "00:00Z")).c.tolist() == [1, 2]
    with pytest.raises(InputError, match=r"another offset from UTC .* give 'start' its offset"):
        loaded(tmp_path, text)


def test_rows_beyond_the_horizon_may_hold_anything(tmp_path):
    content = "d,v\n2030-10-27 02:00,\n2030-10-27 02:00,tbd\n2030-01-01 00:00,4\n"
    assert series(tmp_path, content, 1, ("2030-01-01", "1h")) == ([4], "")


def test_a_default_fills_missing_dates_and_empty_cells(tmp_path):
    assert series(tmp_path, "d,v\n2030-01-03,\n2030-01-02,4\n", time=("2030-01-01", "1d"), default=7) == ([7, 4, 7], "")


@pytest.mark.parametrize(
    ("dates", "warning"),
    [
        (["2025-01-03", "2025-01-02", "2025-01-01"], "run backwards ('2025-01-02' follows '2025-01-03')"),
        (["1 Jan 2025", "1 Jan 2025", "2 Jan 2025"], "repeat"),
        (["01.01.2025", "02.01.2025", "04.01.2025"], "have a gap ('04.01.2025' follows '02.01.2025')"),
        (["2025-01", "2025-02", "2025-04"], "have a gap"),
        (["2025-01-31", "2025-02-28", "2025-03-31"], None),
        (["1/1/2025", "1/2/2025", "1/3/2025"], None),
        (["March", "February", "January"], None),
    ],
)
def test_without_time_rows_are_taken_in_order_and_their_dates_are_looked_at(dates, warning, tmp_path):
    costs, said = series(tmp_path, dated(*dates))
    assert costs == [1, 2, 3] and ((warning in said and "a.csv" in said) if warning else not said)


def test_newest_first_is_right_when_matched_by_date(tmp_path):
    (tmp_path / "a.csv").write_text(dated("2025-01-03", "2025-01-02", "2025-01-01"))
    text = "version: 1\nhorizon: 3\nstates: {s: {initial: 0, lower: 0}}\ndynamics: {s: s + buy - 1}\n"
    text += "controls: {buy: {cost: {csv: a.csv, column: v}}}\ntime: {start: 2025-01-01, step: 1d, column: d}"
    assert solve(loaded(tmp_path, text)).objective == pytest.approx(6)


def test_dates_under_another_heading_and_periods_out_of_order_get_a_warning(tmp_path):
    content = dated("2030-01-02", "2030-01-03", "2030-01-04").replace("d;", "day;")
    assert "are not those of the periods" in series(tmp_path, content, time=("2030-01-01", "1d"))[1]
    assert "column 't' run backwards" in series(tmp_path, "t,v\n0,1\n2,1\n1,1\n")[1]


@pytest.mark.parametrize(
    ("content", "warned"),
    [
        ("d\tv\n01.01.2025\t1.200\n02.01.2025\t950\n03.01.2025\t3.100\n", True),
        ("v\n1.200\n950\n3.100\n", True),
        ("t;v\n0;1,200\n1;950\n2;3,100\n", True),
        ("t,v\n0,1.200\n1,950\n2,3.100\n", True),
        ("t,v\n0,1.200\n1,950.000\n2,3.100\n", False),
        ("t\tv\n0.5\t1.200\n1\t950\n2\t3.100\n", False),
    ],
)
def test_a_guessed_decimal_mark_gets_a_warning(content, warned, tmp_path):
    costs, warning = series(tmp_path, content)
    assert costs == [1.2, 950, 3.1] and ("may group thousands, as in 1200" in warning) == warned


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *(("€3.00", 3), ("3,50 €", 3.5), ("$1,234.50", 1234.5), ("-£2", -2), ("$-2", -2), ("EUR 1.234,5", 1234.5)),
        *(("0.7%", 0.007), ("12,5 %", 0.125), ("(5%)", -0.05), ("(120)", -120), ("($1,200.25)", -1200.25)),
        *(("$ (3.5)", -3.5), ("3.5-", -3.5), ("$ -", 0), ("1,23,456.5", 123456.5)),
    ],
)
def test_money_percentages_and_brackets(cell, value, tmp_path):
    assert series(tmp_path, f"t\tv\n0\t{cell}\n", 1) == ([value], "")


@pytest.mark.parametrize("cell", ["(3", "-(3)", "$3%", "3 kW", "-", "1 2", "=A1"])
def test_what_is_no_number(cell, tmp_path):
    with pytest.raises(InputError, match=r"row 2 .* (is not a number|is a formula)"):
        series(tmp_path, f"t\tv\n0\t{cell}\n", 1)


@pytest.mark.parametrize(
    "content",
    [
        "t,v\n,EUR/MWh\n0,1\n1,2\n2,3\n",
        "t,v\n,-\n0,1\n1,2\n2,3\n",
        "v\n[kg]\n1\n2\n3\n",
        "t,v\n0,1\n1,2\n2,3\nTotal,6\n",
        "t;v\nh;MW\n0;1\n1;2\n2;3\n;\nSumme;6\nAverage;2\nSource: own figures\n",
    ],
)
def test_units_and_totals_are_skipped(content, tmp_path):
    assert series(tmp_path, content) == ([1, 2, 3], "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,v\n0,1\n1,2\n2,3\n,6\n", "line 5: .* the last row is their total"),
        ("v\nn/a\n1\n2\n3\n", "'n/a' is not a number"),
        ("t,v\nwhen,bushels\n0,1\n1,2\n2,3\n", "a row of units is skipped if they stand in brackets"),
        ("t,v\n0,€1\n1,$2\n2,€3\n", "row 3 .* another currency"),
    ],
)
def test_what_cannot_be_skipped_is_named(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        series(tmp_path, content)


def test_a_total_that_is_needed_as_a_period_gets_a_warning(tmp_path):
    costs, warning = series(tmp_path, "t,v\n0,1\n1,2\nTotal,3\n")
    assert costs == [1, 2, 3] and "looks like a total" in warning


def test_units_and_totals_in_tables_by_member(tmp_path):
    clean = loaded(with_tables(tmp_path), FACTORY)
    for name, units in (("products.csv", "name,€,€,m³"), ("routing.csv", ",,h"), ("weeks.csv", ",pcs,pcs,pcs")):
        header, rows = TABLES[name].split("\n", 1)
        (tmp_path / name).write_text(f"{header}\n{units}\n{rows}Total{',9' * units.count(',')}\n")
    assert_same_numbers(loaded(tmp_path, FACTORY), clean)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("routing.csv", "chair,saw", "chiar,saw", "line 2: .* not a member of 'product'; did you mean 'chair'"),
        ("routing.csv", "chair,lathe", "chair,saw", "there are 2 rows for 'chair', 'saw'"),
        ("routing.csv", "machine", "machines", "no column is headed 'machine'.* did you mean 'machines'"),
        ("routing.csv", "saw,0.5", "saw,(open)", "the first row, of 'chair', has no number"),
        ("weeks.csv", "shelf", "shelves", "no column is headed 'shelf'; did you mean 'shelves'"),
        ("weeks.csv", "week", "date", "5 numbers and the horizon is 4; with a column headed 'week'"),
        ("products.csv", "40,85", ",85", "row 3 of column 'unit_cost', the cell is empty"),
    ],
)
def test_faults_in_tables_by_member(name, old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        factory(tmp_path, name, TABLES[name].replace(old, new))


def test_a_missing_combination_needs_a_default(tmp_path):
    with pytest.raises(InputError, match="no row for 'shelf', 'lathe'; add one, or give a 'default'"):
        loaded(with_tables(tmp_path), FACTORY.replace(", default: 0", ""))


def test_a_forgotten_set_gets_a_warning_where_the_members_are_as_many_as_the_periods(tmp_path):
    text = FACTORY.replace("horizon: 4", "horizon: 3").replace("outside[product]", "outside")
    assert "is [product] missing?" in origin(loaded(with_tables(tmp_path), text)).warnings[0]


def test_rows_of_other_members_are_left_out_with_a_warning(tmp_path):
    text = FACTORY.replace("{csv: products.csv, column: product}", "[chair, table, shelf]")
    model = factory(tmp_path, "products.csv", TABLES["products.csv"].replace("chair", "bed,1,1,1\nChair "), text)
    assert "'bed' is not a member" in origin(model).warnings[0]
    assert_same_numbers(model, loaded(with_tables(tmp_path), FACTORY))


def test_a_table_longer_than_one_run_keeps_its_rows_and_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(csv_file, "_RUN", 1)
    lines = ["t,v", *(f"{t},{t / 2}" for t in range(500))]
    lines[200:200] = ["", ","]
    assert series(tmp_path, "\n".join(lines), 500)[0] == [t / 2 for t in range(500)]
    with pytest.raises(InputError, match=r"line 404: .* 'x200.0' is not a number"):
        series(tmp_path, "\n".join(lines).replace(",200.0", ",x200.0"), 500)


def workbook(folder, sheets, top=0, left=0):
    with xlsxwriter.Workbook(folder / "data.xlsx", {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows, top):
                sheet.write_row(number, left, row)


IN_WORKBOOK = FACTORY.replace("csv: ", "xlsx: data.xlsx, sheet: ").replace(".csv", "")


@pytest.mark.parametrize(("top", "left"), [(0, 0), (3, 2)])
def test_workbooks(top, left, tmp_path):
    workbook(tmp_path, {name[:-4]: cells(name) for name in list(TABLES)[:3]}, top, left)
    assert_same_numbers(loaded(tmp_path, IN_WORKBOOK), loaded(with_tables(tmp_path), FACTORY))
    assert_same_numbers(loaded(tmp_path, IN_WORKBOOK.replace(", sheet: products", "")), loaded(tmp_path, FACTORY))


def test_a_workbooks_numbers_are_never_in_doubt(tmp_path):
    workbook(tmp_path, {"a": [["v"], [1.234], [950], [1e-7]]})
    model = loaded(tmp_path, "version: 1\nhorizon: 3\ncontrols: {u: {cost: {xlsx: data.xlsx, column: v}}}")
    assert (model.c.tolist(), origin(model).warnings) == ([1.234, 950, 1e-7], ())


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("xlsx: data.xlsx", "data.xlsx, sheet 'first', line 6: in row 6 of column 'v', 'x' is not a number"),
        ("xlsx: data.xlsx, sheet: frist", "there is no sheet 'frist'; did you mean 'first'"),
        ("xlsx: data.xlsx, sheet: empty", r"the file is empty \('sheet' can choose 'first'\)"),
        ("xlsx: model.yaml", "no xlsx workbook"),
        ("csv: data.xlsx", "write 'xlsx' for 'csv'"),
    ],
)
def test_faults_in_workbooks(table, message, tmp_path):
    workbook(tmp_path, {"first": [["v"], [1], ["x"]], "empty": []}, 3, 2)
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, f"version: 1\nhorizon: 2\ncontrols:\n  u: {{cost: {{{table}, column: v}}}}")


def test_a_failed_formula_does_not_take_the_default(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["t", "v"])
        sheet.write("A2", 0)
        sheet.write_formula("B2", "=1/0", None, "#DIV/0!")
    with pytest.raises(InputError, match="row 2 of column 'v', the cell is empty, or holds an error"):
        loaded(tmp_path, "version: 1\nhorizon: 1\ncontrols: {u: {cost: {xlsx: data.xlsx, column: v, default: 0}}}")


def test_damaged_workbooks_are_read_or_refused(tmp_path):
    workbook(tmp_path, {name[:-4]: cells(name) for name in list(TABLES)[:3]})
    with zipfile.ZipFile(tmp_path / "data.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    read = set()
    for seed in range(int(os.environ.get("STAIRCASE_FUZZ", 1500)) // 15):
        rng = random.Random(seed)
        damaged = rng.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
        with zipfile.ZipFile(tmp_path / "data.xlsx", "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, mutated(content, rng) if name == damaged else content)
        if seed % 5 == 0:
            (tmp_path / "data.xlsx").write_bytes(mutated((tmp_path / "data.xlsx").read_bytes(), rng))
        try:
            read.add(bool(loaded(tmp_path, IN_WORKBOOK)))
        except InputError:
            read.add(False)
    assert read == {True, False}


def test_a_very_wide_table(tmp_path):
    members = [f"a member with a long name {k}" for k in range(5000)]
    (tmp_path / "a.csv").write_text(",".join(members) + "\n" + ",".join(map(str, range(5000))))
    document = {"version": 1, "horizon": 1, "sets": {"i": members}, "controls": {"u[i]": {"cost": {"csv": "a.csv"}}}}
    assert loaded(tmp_path, document).c.tolist() == list(range(5000))


def test_members_that_differ_only_in_spelling_get_a_warning(tmp_path):
    (tmp_path / "a.csv").write_text("i\nOak\noak\n")
    model = loaded(tmp_path, "version: 1\nhorizon: 1\nsets: {i: {csv: a.csv, column: i}}\ncontrols:\n  u[i]:")
    assert model.shape[1] == 2 and "'Oak' is spelled in two ways" in origin(model).warnings[0]


def test_a_stray_cell_is_refused_before_the_sheet_takes_memory(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["v", 1])
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="reaches to row 1,048,576 and column 16,384"):
        loaded(tmp_path, "version: 1\nhorizon: 1\ncontrols: {u: {cost: {xlsx: data.xlsx, column: v}}}")


def test_a_heading_with_brackets_needs_quotes(tmp_path):
    with pytest.raises(InputError, match=r'needs quotes: "Price \[EUR/MWh\]"'):
        loaded(tmp_path, "version: 1\nhorizon: 1\ncontrols:\n  u: {cost: {csv: a.csv, column: Price [EUR/MWh]}}\n")
