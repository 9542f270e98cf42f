"""The optimum that other solvers find in a file."""

import re
import shutil
import subprocess

import highspy


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getInfo().objective_function_value


def by_scip(path):
    import pyscipopt

    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    return scip.getObjVal()


def by_cbc(path):
    answer = path.with_suffix(".cbc")
    answer.unlink(missing_ok=True)
    log = subprocess.run(["cbc", path, "-solve", "-solution", answer], capture_output=True, text=True).stdout
    assert "errors on input" not in log and "ERROR" not in log, log
    return float(re.match(r"Optimal - objective value\s+(\S+)", answer.read_text())[1])


def by_glpk(path):
    answer, form = path.with_suffix(".glpk"), "--lp" if path.suffix == ".lp" else "--freemps"
    done = subprocess.run(["glpsol", form, path, "--write", answer], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    return float(re.search(r"^s bas \d+ \d+ f f (\S+)", answer.read_text(), re.MULTILINE)[1])


def is_installed(reader):
    command = {by_cbc: "cbc", by_glpk: "glpsol"}.get(reader)
    return command is None or shutil.which(command) is not None
