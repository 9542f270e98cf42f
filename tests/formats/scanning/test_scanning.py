import pickle
import random
from decimal import Decimal

import numpy as np

from dlpsolve.formats.scanning._tables import NameTable
from dlpsolve.formats.scanning.packed_names import PackedNames
from tests.support.model_files import read_content


def assert_read_as_python_does(numerals):
    lines = "".join(f" x{k} cost {numeral}\n" for k, numeral in enumerate(numerals))
    assert read_content(f"ROWS\n N cost\nCOLUMNS\n{lines}ENDATA").c.tolist() == list(map(float, numerals))


def test_numbers_of_every_length_and_size():
    rng, numerals = (
        random.Random(1),
        [".5", "5.", "+0", "-00.000", "4.9e-324", "1.7976931348623157e308", "1e-99999999999"],
    )
    for _ in range(40_000):
        digits = "".join(rng.choices("0123456789", k=rng.randint(1, 22)))
        point = rng.randint(0, len(digits))
        numerals.append(f"{digits[:point]}.{digits[point:]}e{rng.randint(-35, 35)}")
    assert_read_as_python_does(numerals)


def test_numbers_close_to_midway_between_two_doubles():
    values = np.random.default_rng(1).uniform(1, 1000, 10_000)
    middles = [(Decimal(value) + Decimal(np.nextafter(value, np.inf))) / 2 for value in values]
    assert_read_as_python_does([f"{middle:.18e}" for middle in middles] + [str(2**53 + k) for k in range(9)])


def test_name_table_agrees_with_a_dictionary():
    rng, table, expected = random.Random(2), NameTable(), {}
    for _ in range(60_000):
        name = "".join(rng.choices("abé", k=rng.randint(0, 14)))
        assert table.index(name) == expected.get(name, -1)
        assert table.add(name) == expected.setdefault(name, len(expected))
    names = pickle.loads(pickle.dumps(PackedNames(table)))
    assert list(names) == list(expected) and names[-1] == list(expected)[-1]
