"""Random stochastic programs against a formulation with a whole copy of the core for each scenario."""

import itertools
import math

import numpy as np
import pytest
from scipy.linalg import block_diag

from dlpsolve import Model, read
from dlpsolve.model.model import origin
from tests.support.declared import assert_partition_holds
from tests.support.oracle import highs_answer


class Program:
    """A core with two columns and a dear slack for one row in each stage. `numbers` is keyed like a stoch file."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.stages = int(rng.integers(2, 5))
        self.columns = [f"{letter}{s}" for s in range(self.stages) for letter in "xyz"]
        self.rows = [f"r{s}" for s in range(self.stages)]
        self.numbers = {("RHS", row): self.draw() for row in self.rows}
        for column in self.columns:
            self.numbers[column, "obj"] = 9 if column[0] == "z" else self.draw() - 2
            self.numbers["UP B", column] = 99 if column[0] == "z" else self.draw()
            for row in self.rows[int(column[1]) :]:
                self.numbers[column, row] = int(row[1] == column[1]) if column[0] == "z" else self.draw() - 2

    def draw(self):
        return int(self.rng.integers(0, 6))

    def keys_from(self, stage):
        """The numbers that may become known in this stage."""
        return [key for key in self.numbers if "z" not in key[0] + key[1] and _stage(key) >= stage]

    def changes(self, keys):
        return {key: self.draw() for key in keys}

    def choose(self, keys, most):
        return [keys[k] for k in self.rng.permutation(len(keys))[: self.rng.integers(1, most + 1)]]

    def save(self, folder, stoch):
        def lines(wanted):
            return "".join(f" {a} {b} {value}\n" for (a, b), value in self.numbers.items() if wanted(a))

        rows = "".join(f" G {row}\n" for row in self.rows)
        sections = lines(self.columns.__contains__), lines("RHS".__eq__), lines("UP B".__eq__)
        (folder / "p.cor").write_text("ROWS\n N obj\n{}COLUMNS\n{}RHS\n{}BOUNDS\n{}ENDATA\n".format(rows, *sections))
        periods = "".join(f" x{s} r{s} T{s}\n" for s in range(self.stages))
        (folder / "p.tim").write_text(f"TIME\nPERIODS\n{periods}ENDATA\n")
        (folder / "p.sto").write_text(f"STOCH\n{stoch}ENDATA\n")

    def split_model(self, scenarios):
        """Each scenario is (probability, changes, its history up to each stage). Equal histories decide alike."""
        width, blocks, costs, rhs, upper, ties, first = len(self.columns), [], [], [], [], [], {}
        for number, (probability, changes, histories) in enumerate(scenarios):
            numbers = self.numbers | changes
            blocks.append([[numbers.get((column, row), 0) for column in self.columns] for row in self.rows])
            costs += [probability * numbers[column, "obj"] for column in self.columns]
            upper += [numbers["UP B", column] for column in self.columns]
            rhs += [numbers["RHS", row] for row in self.rows]
            for k, column in enumerate(self.columns):
                leader = first.setdefault((column, histories[int(column[1])]), number)
                ties += [(leader * width + k, number * width + k)] * (leader != number)
        unit = np.eye(len(costs))
        matrix = np.vstack([block_diag(*blocks), *(unit[a] - unit[b] for a, b in ties)])
        return Model(costs, matrix, rhs + [0] * len(ties), [np.inf] * len(rhs) + [0] * len(ties), upper=upper)


def _stage(key):
    return max(int(name[1]) for name in key if name[-1].isdigit())


def _entries(changes):
    return "".join(f"  {a} {b} {value}\n" for (a, b), value in changes.items())


def independent(program):
    rng, text, blocks, used = program.rng, "", [], set()
    for number in range(rng.integers(1, 4)):
        stage, single = int(rng.integers(1, program.stages)), rng.random() < 0.5
        keys = program.choose([key for key in program.keys_from(stage) if key not in used], 1 if single else 3)
        used.update(keys)
        probabilities = rng.dirichlet(np.ones(rng.integers(1, 4))).tolist()
        listed = [program.changes(program.choose(keys, 3) if k else keys) for k in range(len(probabilities))]
        text += "INDEP DISCRETE\n" if single else "BLOCKS DISCRETE\n"
        for p, changes in zip(probabilities, listed, strict=True):
            entries = _entries(changes)
            text += f"{entries[:-1]} T{stage} {p}\n" if single else f" BL B{number} T{stage} {p}\n{entries}"
        blocks.append([(stage, k, probabilities[k], listed[0] | changes) for k, changes in enumerate(listed)])
    return text, [
        (
            math.prod(p for _, _, p, _ in outcomes),
            {key: value for *_, changes in outcomes for key, value in changes.items()},
            [tuple(k for known, k, _, _ in outcomes if known <= stage) for stage in range(program.stages)],
        )
        for outcomes in itertools.product(*blocks)
    ]


def listed(program):
    rng, text = program.rng, "SCENARIOS DISCRETE\n"
    scenarios = {"ROOT": (0, {}, ["ROOT"] * program.stages)}
    for number, p in enumerate(rng.dirichlet(np.ones(rng.integers(1, 8))).tolist()):
        name, parent, stage = f"S{number}", str(rng.choice(list(scenarios))), int(rng.integers(1, program.stages))
        changes = program.changes(program.choose(program.keys_from(stage), 5))
        _, inherited, history = scenarios[parent]
        scenarios[name] = p, inherited | changes, history[:stage] + [name] * (program.stages - stage)
        text += f" SC {name} {parent} {p} T{stage}\n{_entries(changes)}"
    return text, list(scenarios.values())[1:]


@pytest.mark.parametrize("kind", [independent, listed])
@pytest.mark.parametrize("seed", range(40))
def test_the_tree_has_the_optimum_of_its_scenarios(kind, seed, tmp_path):
    program = Program(seed)
    text, scenarios = kind(program)
    program.save(tmp_path, text)
    model = read(tmp_path)
    assert highs_answer(model) == ("optimal", pytest.approx(highs_answer(program.split_model(scenarios))[1], abs=1e-7))
    assert model.shape[0] == len({node for *_, histories in scenarios for node in enumerate(histories)})
    assert len(set(model.column_names)) == model.shape[1] and list(model.column_names) == model.column_names[:]
    assert not origin(model).warnings
    assert_partition_holds(model)


@pytest.mark.parametrize("kind", [independent, listed])
@pytest.mark.parametrize("seed", range(4))
def test_a_large_sample_is_near_the_whole(kind, seed, tmp_path):
    program = Program(seed)
    program.save(tmp_path, kind(program)[0])
    sample = read(tmp_path, sample=1000, seed=seed)
    assert highs_answer(sample)[1] == pytest.approx(highs_answer(read(tmp_path))[1], abs=0.7)
    assert_partition_holds(sample)
