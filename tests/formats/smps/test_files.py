import gzip
import shutil

import numpy as np
import pytest

from dlpsolve import InputError, read, solve
from dlpsolve.model.model import objective_value, origin
from tests.support.declared import assert_same_numbers
from tests.support.staircase_models import EXAMPLES

FARMER = EXAMPLES / "farmer"


@pytest.fixture
def farmer(tmp_path):
    """Copies the example, changes its files by (extension, old, new), and reads it."""

    def changed(*edits, stoch=None, **options):
        shutil.copytree(FARMER, tmp_path, dirs_exist_ok=True)
        if stoch:
            (tmp_path / "farmer.sto").write_text(f"STOCH\n{stoch}\nENDATA\n")
        for extension, old, new in edits:
            path = tmp_path / f"farmer.{extension}"
            assert old in path.read_text()
            path.write_text(path.read_text().replace(old, new))
        return read(tmp_path, **options)

    return changed


def test_the_farmer_plants_as_published():
    result = solve(read(FARMER))
    assert result.objective == pytest.approx(-108390)
    assert [result.values[f"plant_{crop}"] for crop in ("wheat", "corn", "beets")] == pytest.approx([170, 80, 250])
    assert result.values["buy_corn@bad"] == pytest.approx(48)
    assert result.structure == {"kind": "block-angular", "blocks": 3, "coupling_rows": 1, "coupling_columns": 3}


@pytest.mark.parametrize("given", ["A.COR.gz", "A.TIME.gz", "A.STO.gz", ""])
def test_any_file_leads_to_the_others_however_they_were_saved(given, tmp_path):
    for old, new in (("cor", "COR"), ("tim", "TIME"), ("sto", "STO")):
        text = (FARMER / f"farmer.{old}").read_text().replace("\n", " \r\n\r\n").replace("ENDATA", "endata")
        (tmp_path / f"A.{new}.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    assert_same_numbers(read(tmp_path / given), read(FARMER))


def test_stoch_files_may_share_a_core(farmer, tmp_path):
    farmer()
    (tmp_path / "dry.sto").write_text("STOCH\nINDEP DISCRETE\n plant_corn corn 1 1\nENDATA\n")
    assert (read(tmp_path / "dry.sto").shape, read(tmp_path / "farmer.cor").shape) == ((4, 9), (10, 21))
    with pytest.raises(InputError, match="several stoch files"):
        read(tmp_path)


def test_another_models_file_does_not_stand_in_for_a_missing_one(farmer, tmp_path):
    farmer()
    shutil.copy(tmp_path / "farmer.cor", tmp_path / "other.cor")
    with pytest.raises(InputError, match=r"needs a time file, and there is none named 'other\.tim'"):
        read(tmp_path / "other.cor")


def test_an_explicit_time_file_allows_any_order(farmer):
    rows = "".join(
        f" {row} {'spring' if row == 'land' else 'autumn'}\n" for row in ("cost", "land", "wheat", "corn", "beets")
    )
    names = [name.partition("@")[0] for name in read(FARMER).column_names[:9]]
    columns = "".join(f" {name} {'spring' if name.startswith('plant') else 'autumn'}\n" for name in names)
    periods = (FARMER / "farmer.tim").read_text().partition("PERIODS")[2]
    explicit = f" EXPLICIT\n spring\n autumn\nROWS\n{rows}COLUMNS\n{columns}ENDATA\n"
    model = farmer(("tim", periods, explicit), ("cor", " L land\n G wheat", " G wheat\n L land"))
    assert_same_numbers(model, read(FARMER))


def test_fixed_form_names_may_hold_spaces(tmp_path):
    (tmp_path / "p.cor").write_text(
        "NAME\nROWS\n N  COST\n G  ROW 1\nCOLUMNS\n    X 1       ROW 1     1\n    Y 1       ROW 1     1\nENDATA\n"
    )
    (tmp_path / "p.tim").write_text("TIME\nPERIODS\n    X 1       COST      T1\n    Y 1       ROW 1     T2\nENDATA\n")
    (tmp_path / "p.sto").write_text("STOCH\nINDEP\n    RHS       ROW 1     7              T2        1\nENDATA\n")
    model = read(tmp_path)
    assert (list(model.row_names), model.row_lower.tolist()) == (["ROW 1@0"], [7])


@pytest.mark.parametrize(("mode", "expected"), [("REPLACE", 2), ("ADD", 202), ("MULTIPLY", 400)])
def test_modes(mode, expected, farmer):
    assert farmer(stoch=f"INDEP DISCRETE {mode}\n RHS wheat 2 1").row_lower[1] == expected


def test_ranges_follow_their_right_hand_side(farmer):
    stoch = (
        "BLOCKS\n BL B autumn 0.5\n RHS wheat 10\n BL B autumn 0.5\n RHS wheat 20\n SPAN wheat -7\n FX BOUND buy_corn 3"
    )
    model = farmer(("cor", "BOUNDS", "RANGES\n SPAN wheat 5\nBOUNDS"), stoch=stoch)
    assert (model.row_lower[1::3].tolist(), model.row_upper[1::3].tolist()) == ([10, 20], [15, 27])
    assert (model.lower[5::6].tolist(), model.upper[5::6].tolist()) == ([0, 3], [np.inf, 3])


def test_a_random_constant_counts_by_its_mean(farmer):
    assert farmer(stoch="INDEP\n RHS cost 4 0.25\n RHS cost 8 0.75").offset == -7


def test_a_quadratic_objective_is_weighted_like_the_costs(farmer, tmp_path):
    hessian = "QUADOBJ\n plant_corn plant_corn 4\n buy_corn plant_corn 1\n buy_corn buy_corn 2\nENDATA"
    model = farmer(("cor", "ENDATA", hessian), stoch="INDEP\n RHS corn 1 0.25\n RHS corn 2 0.75")
    point = {"plant_corn": 1, "buy_corn@0": 2, "buy_corn@1": 3}
    x = np.array([point.get(name, 0) for name in model.column_names])
    assert objective_value(model, x) - model.c @ x == pytest.approx(2 + 0.25 * (2 + 4) + 0.75 * (3 + 9))


def test_a_name_of_the_core_is_never_that_of_a_copy(farmer):
    edits = [(extension, "plant_corn", "buy_corn@bad") for extension in ("cor", "sto")]
    assert len(set(farmer(*edits).column_names)) == 21


def test_probabilities_are_used_as_written_with_a_warning(farmer):
    model = farmer(stoch="INDEP\n RHS corn 1 0.3\n RHS corn 2 0.6")
    assert model.c[[0, 3, 9]] == pytest.approx([150, 0.3 * 238, 0.6 * 238])
    assert "do not sum to 1 (0.9)" in origin(model).warnings[0]


def test_too_many_scenarios_are_refused_and_can_be_sampled(farmer):
    numbers = [f"plant_{crop} {row}" for crop in ("wheat", "corn", "beets") for row in ("wheat", "corn", "beets")]
    stoch = "INDEP\n" + "".join(f" {number} {k} 0.01\n" for number in numbers for k in range(100))
    with pytest.raises(InputError, match=r"about 10\^18 scenarios.*--sample N --seed S"):
        farmer(stoch=stoch)
    with pytest.raises(InputError, match="smaller --sample"):
        farmer(stoch=stoch, sample=10**12)
    first, again, other = (farmer(stoch=stoch, sample=50, seed=seed) for seed in (1, 1, 2))
    assert_same_numbers(first, again)
    assert first.shape == (151, 303) and (first.A != other.A).nnz
    assert first.c[3::6].sum() == pytest.approx(238)
    assert "sample" in origin(first).warnings[0]


@pytest.mark.parametrize(
    ("extension", "old", "new", "line", "message"),
    [
        ("tim", "buy_wheat", "buy_rye", 4, "no column 'buy_rye'"),
        ("tim", "wheat  autumn", "rye  autumn", 4, "no row 'rye'"),
        ("tim", "autumn", "spring", 4, "declared twice"),
        ("tim", "autumn", "", 4, "expected a period's first column"),
        ("tim", "buy_wheat", "plant_wheat", 4, "begins before"),
        ("tim", "wheat  autumn", "corn  autumn", None, "'wheat' of period 'spring' holds the column 'buy_wheat'"),
        ("tim", "    buy_wheat    wheat  autumn\n", "", None, "at least two"),
        ("sto", "ENDATA", "", None, "cut off"),
        ("sto", "ENDATA", "ENDATA\n x", 14, "follows ENDATA"),
        ("sto", "SCENARIOS", "SCENARIO", 3, "unknown section 'SCENARIO'"),
        ("sto", "SCENARIOS", "CHANCE", 3, "CHANCE is not supported"),
        ("sto", "DISCRETE", "NORMAL", 3, "'NORMAL' is not supported"),
        ("sto", "ENDATA", "INDEP\nENDATA", 13, "cannot be combined"),
        ("sto", "3.6", "3,6", 6, "decimal comma"),
        ("sto", "3.6", "nan", 6, "expected a number"),
        ("sto", "3.6", "1e30", 6, "finite"),
        ("sto", "3.6", "3.6 corn", 6, "expected a column or RHS"),
        ("sto", "3.6", "3.6 corn 4", 6, "another value"),
        ("sto", "plant_corn", "plant_rye", 6, "'plant_rye' is neither a column"),
        ("sto", "plant_corn   corn", "buy_corn land", 6, "later period"),
        ("sto", "plant_corn   corn", "RHS land", 4, "right-hand side of row 'land', in a period that it shares"),
        ("sto", "0.333333333334", "-0.3", 8, "probability between 0 and 1"),
        ("sto", "average  ROOT", "average  bad", 8, "neither ROOT nor an earlier scenario"),
        ("sto", "average  ROOT", "good  ROOT", 8, "already in use"),
        ("sto", "4  autumn", "4  fall", 8, "no period 'fall'"),
    ],
)
def test_a_mistake_is_named_with_its_place(extension, old, new, line, message, farmer):
    with pytest.raises(InputError, match=message) as error:
        farmer((extension, old, new))
    assert (error.value.path[-3:], error.value.line) == (extension, line)


@pytest.mark.parametrize(
    ("stoch", "message"),
    [
        ("INDEP\n RHS land 1 0.5\n RHS land 2 0.5", "needed before it becomes known in 'autumn'"),
        ("INDEP\n RHS corn 1 1\nBLOCKS\n BL B autumn 1\n RHS corn 2", "already random under 'RHS corn'"),
        ("BLOCKS\n RHS corn 2", "expected a line that begins with BL"),
        ("BLOCKS\n BL B autumn 0.5\n BL B spring 0.5", "another period in line 3"),
        ("INDEP\n RHS corn 1 0", "are 0"),
    ],
)
def test_mistakes_in_independent_blocks(stoch, message, farmer):
    with pytest.raises(InputError, match=message):
        farmer(stoch=stoch)
