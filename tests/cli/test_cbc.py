import pytest

from dlpsolve.cli.cbc import main
from dlpsolve.cli.cbc.request import parse
from tests.support.command import run
from tests.support.model_files import PULP_3, PULP_4
from tests.support.small_files import WORKSHOP

pytestmark = pytest.mark.usefixtures("files")


def cbc(line):
    return run(*line.split(), entry=main)


@pytest.mark.parametrize(
    ("line", "arguments"),
    [
        ("m.mps -max -sec 5 -timeMode elapsed -solve", "--maximize --time-limit=5"),
        ("m.mps -gomory on knapsack on probing on -presolve off -mips a.mst -solve", "--no-presolve"),
        ("-printingOptions all -import m.mps -stat=1 -solve", ""),
        (
            "m.mps DIRECTION min maxit=7 threads 102 barrier",
            "--minimize --iteration-limit=7 --threads=2 --method=interior",
        ),
        ("m.mps -initialSolve", "--relax"),
        ("m.mps -initialSolve -branch", ""),
        ("m.mps -sec -1 -threads 0 -vertex False -no_finish -method penalty", "--no-finish --method=penalty"),
        ("-heuristics off m.mps -cutoff -1.5 -basisI plan.yaml", "--read-basis=plan.yaml"),
        ("m.mps -sec 5 -sec -1.0 -maxIt 1e6", "--iteration-limit=1000000"),
        ("m.mps -sec 5 -sec -7 -maxIt -1 -maxIt 2.5", "--time-limit=5"),
    ],
)
def test_arguments(line, arguments):
    assert parse(line.split()).solve_arguments() == [*arguments.split(), "--", "m.mps"]


def test_a_basis_that_is_missing_or_of_no_use_is_passed_over(files):
    for line, remark, iterations in (
        ("-solve", "Unable to open", ""),
        ("-barrier", "is ignored", ""),
        ("-solve", "", 0),
    ):
        done = cbc(f"workshop.mps -basisI a.bas {line} -basisO a.bas -solu s.txt")
        assert done.code == 0 and remark in done.out and f"Total iterations: {iterations}" in done.out
        assert float((files / "s.txt").read_text().split()[4]) == pytest.approx(36)


@pytest.mark.parametrize(
    ("text", "flag", "objective"), [(PULP_4, "", -36), (PULP_3, "-max", 36), (PULP_3, "", 0)], ids=["4", "3 -max", "3"]
)
def test_the_sense_comment_is_only_a_comment(files, text, flag, objective):
    (files / "m.mps").write_text(text)
    done = cbc(f"m.mps {flag} -solve -solu s.txt")
    assert float((files / "s.txt").read_text().split()[4]) == pytest.approx(objective, abs=1e-7)
    assert ("CBC ignores" in done.out + done.err) == (objective == 0)


def test_the_solution_file(files):
    assert cbc("workshop.mps -printingOptions all -vertex -solve -solu s.txt").code == 0
    heading, *lines = (files / "s.txt").read_text().splitlines()
    assert heading.startswith("Optimal - objective value ") and float(heading.split()[-1]) == pytest.approx(36)
    assert [line.split()[:2] for line in lines] == [
        *(["0", "wood"], ["1", "paint"], ["2", "labour"]),
        *(["0", "chairs"], ["1", "tables"]),
    ]
    assert [float(line.split()[3]) for line in lines] == pytest.approx([0, 1.5, 1, 0, 0])


@pytest.mark.parametrize("scale", ["e-7", "e16"])
def test_the_objective_has_no_exponent(files, scale):
    (files / "m.mps").write_text(WORKSHOP.replace("profit 3", f"profit 3{scale}").replace("fit 5", f"fit 5{scale}"))
    cbc("m.mps -solve -solu s.txt")
    number = (files / "s.txt").read_text().split()[4]
    assert number.replace(".", "").isdecimal() and float(number) == pytest.approx(float(f"36{scale}"))


def test_an_error_leaves_no_old_solution_behind(files):
    cbc("workshop.mps -solve -solu s.txt")
    done = cbc("integer.mps -solve -solu s.txt")
    assert done.code == 2 and "integer" in done.err
    assert (files / "s.txt").read_text().startswith("Error")


@pytest.mark.parametrize(
    "line",
    [
        "workshop.mps -sec",
        "workshop.mps -sec soon",
        "-solve",
        "missing.mps -solve",
        "workshop.mps -basisI plan.yaml -solu plan.yaml",
    ],
)
def test_bad_arguments(line):
    done = cbc(line)
    assert done.code == 2 and done.err.startswith("error: ")


def test_what_is_ignored_is_said_and_the_log_keeps_off_standard_error():
    done = cbc("workshop.mps -perturbation off -solve")
    assert (done.code, done.err) == (0, "")
    assert "No match for perturbation" in done.out and "Result - Optimal solution found" in done.out
