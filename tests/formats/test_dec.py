import gzip

import numpy as np
import pytest

from benchmarks.families import FAMILIES, generate
from dlpsolve import InputError, Model, detect_structure
from dlpsolve.formats.dec import dec_text, read_dec
from dlpsolve.model.model import with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.structure.structure import summary
from tests.support import patterns

MATRIX = [[1, 1, 0, 0, 1], [0, 0, 1, 1, 1], [1, 0, 1, 0, 0]]
PLAIN = "NBLOCKS\n2\nBLOCK 1\nnorth\nBLOCK 2\nsouth\nMASTERCONSS\nbudget\n"


def two_sites(rows=("north", "south", "budget"), **fields):
    return Model(np.ones(5), MATRIX, row_names=rows, column_names=list("abcde"), **fields)


@pytest.fixture
def declared(tmp_path):
    def structure_of(model, text):
        path = tmp_path / "model.dec"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return detect_structure(with_origin(model, Origin(partition=read_dec(str(path), model))))

    return structure_of


def assert_same(first, second):
    assert (summary(first), first.ring) == (summary(second), second.ring)
    assert np.array_equal(first.row_blocks, second.row_blocks)
    assert np.array_equal(first.column_blocks, second.column_blocks)


@pytest.mark.parametrize("family", FAMILIES)
def test_families_round_trip(declared, family):
    model = generate(family, 30, shuffle=True)
    structure = detect_structure(model)
    assert_same(declared(model, dec_text(model, structure)), structure)


@pytest.mark.parametrize("seed", range(4))
def test_any_structure_round_trips(declared, seed):
    rng = np.random.default_rng(seed)
    for model in [patterns.storage(30, cyclic=True, weeks=1 + seed), *(patterns.ragged(rng) for _ in range(25))]:
        structure = detect_structure(model)
        assert_same(declared(model, dec_text(model, structure)), structure)


@pytest.mark.parametrize("family", ["energy", "control", "recourse", "commodity", "chain", "ring"])
def test_the_link_and_the_columns_follow_from_the_rows(declared, family):
    model = patterns.storage(30, cyclic=True) if family == "ring" else generate(family, 30, shuffle=True)
    structure = detect_structure(model)
    rows_only = "".join(line for line in dec_text(model, structure).splitlines(True) if line[0] != "\\")
    found = declared(model, rows_only)
    assert (summary(found), found.ring) == (summary(structure), structure.ring)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.lower().replace("\n", " \r\n\r\n").encode("utf-16"),
        gzip.compress(PLAIN.encode(), mtime=0),
        "NBLOCKS 2 BLOCK 0 north BLOCK 1 south",
        "\\ by GCG\nCONSDEFAULTMASTER\n1\nPRESOLVED\n0\n" + PLAIN.replace("north", "north \\ the first"),
        PLAIN + "BLOCKVARS 2\nc\nd\nMASTERVARS\nLINKINGVARS\ne",
    ],
)
def test_spellings(declared, text):
    structure = declared(two_sites(), text)
    assert structure.kind == "block-angular"
    assert (structure.row_blocks.tolist(), structure.column_blocks.tolist()) == ([0, 1, -1], [0, 0, 1, 1, -1])


def test_names_with_spaces_backslashes_and_keywords(declared):
    model = two_sites(("a b\\c", "BLOCK", "nblocks"))
    structure = declared(model, "NBLOCKS\n2\nBLOCK 1\na b\\c\nBLOCK 2\nBLOCK\nMASTERCONSS\nnblocks")
    assert structure.row_blocks.tolist() == [0, 1, -1]
    assert_same(declared(model, dec_text(model, structure)), structure)


def test_a_name_that_would_read_as_a_heading_is_refused():
    model = two_sites(("north", "MASTERCONSS", "budget"))
    with pytest.raises(InputError, match="cannot hold the name 'MASTERCONSS'"):
        dec_text(model, detect_structure(model))


def test_columns_that_q_ties_across_blocks_join_the_border(declared):
    hessian = np.eye(5)
    hessian[1, 3] = hessian[3, 1] = 0.5
    assert declared(two_sites(Q=hessian), PLAIN).column_blocks.tolist() == [0, -1, 1, -1, -1]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "NBLOCKS is missing"),
        ("NAME model\nROWS", 1, "expected NBLOCKS.*not 'NAME'"),
        ("NBLOCKS\ntwo", 2, "whole number.*not 'two'"),
        ("NBLOCKS\n" + "9" * 30, 2, "up to 9 digits"),
        ("NBLOCKS\n0", 2, "at least 1"),
        ("NBLOCKS\n2\nBLOCK", 3, "ends before the number"),
        ("BLOCK 1\nnorth", 1, "NBLOCKS must come before"),
        ("PRESOLVED\n1\n" + PLAIN, 2, "presolved model"),
        ("PRESOLVED\n2\n" + PLAIN, 2, "0 or 1"),
        (PLAIN + "NBLOCKS 2", 9, "already given on line 2"),
        (PLAIN.replace("south", "west"), 6, "no row 'west'"),
        (PLAIN + "north", 9, "'north' was already listed on line 4"),
        (PLAIN.replace("BLOCK 2", "BLOCK 3"), 5, "no block 3"),
        (PLAIN.replace("BLOCK 1", "BLOCK 0"), 5, "count from 0"),
        (PLAIN.replace("\n2\n", "\n999999999\n"), 2, "block 3 is missing"),
        (PLAIN + "LINKINGVARS\nz", 10, "no column 'z'"),
        (PLAIN + "BLOCKVARS 1\ne", 10, "row 'south' of block 2 meets column 'e' of block 1"),
        ("\\ dlpsolve 1 chain\nNBLOCKS 3 BLOCK 1 north BLOCK 2 south\nBLOCK 3 budget\nBLOCKVARS 1 a", 4, "not neighb"),
        ("\\ dlpsolve 2 chain\n" + PLAIN, 1, "version .2."),
        ("\\ dlpsolve 1 star\n" + PLAIN, 1, "not 'star'"),
    ],
)
def test_faults_have_their_line_and_cause(declared, text, line, cause):
    with pytest.raises(InputError, match=cause) as fault:
        declared(two_sites(), text)
    assert fault.value.line == line


def test_blocks_that_share_most_columns_are_refused(declared):
    model = Model(np.ones(3), np.ones((2, 3)))
    with pytest.raises(InputError, match=r"line 3: .*3 of its 3 columns.*'x0' in row 'r0' of block 1 and row 'r1'"):
        declared(model, "NBLOCKS 2\nBLOCK 1 r0\nBLOCK 2 r1")
