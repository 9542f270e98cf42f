"""Reading a model from a string, and files that use most of what their format has."""

import tempfile
from pathlib import Path

import pytest

from dlpsolve import InputError, read
from dlpsolve.model.model import origin

FREE_MPS = """\
* A comment
NAME mixed
OBJSENSE
    MAX
ROWS
 N gain
 L wood
 G demand
 E balance
 N unused
COLUMNS
 café gain 3 wood 1.5
 café balance 1 $ a remark
 a_rather_long_name gain -0.12345678901234567 demand 2e-3
 a_rather_long_name balance -1 unused 7
 z wood 1D+1
RHS
 rhs wood 40 demand 0.001
 rhs gain -5
RANGES
 rng balance -2
BOUNDS
 UP bnd café 9
 MI bnd z
 UP bnd z 1e30
 FR bnd a_rather_long_name
QUADOBJ
 café café -2
 café z 0.5
 z z -4
ENDATA
"""

FIXED_MPS = """\
NAME          TWO WORDS
ROWS
 N  COST
 L  LIM 1
 G  LIM 2
COLUMNS
    MARK      'MARKER'                 'INTORG'
    X 1       COST               1.0   LIM 1              2.0
              LIM 2              3.0
    MARK      'MARKER'                 'INTEND'
    X 2       LIM 1              4.0   LIM 2              5.0
RHS
    MY RHS    LIM 1              6.0
              LIM 2              7.0
BOUNDS
 UP MY BND    X 1                8.0
 LO           X 2               -9.0
ENDATA
"""

LP = """\
\\ A comment
Maximize
 gain: 3 café - 0.12345678901234567 x[1,a] + 5
  + [ - 2 café ^ 2 + café * z - 4 z^2 ] / 2
Subject To
 wood: 1.5 café + 10 z <= 40
 demand: 2e-3 x[1,a] >= .001
 balance: -2 <= café - x[1,a] <= 0
 z + café >= -inf
Bounds
 café <= 9
 -infinity <= z <= +inf
 x[1,a] free
Generals
 z
End
"""

# Maximise 3x + 5y, which is 36 at (2, 6), as each version of PuLP writes it.
PULP_3 = """\
*SENSE:Maximize
NAME          m
ROWS
 N  OBJ
 L  _C1
COLUMNS
    x         _C1        3.000000000000e+00
    x         OBJ        3.000000000000e+00
    y         _C1        2.000000000000e+00
    y         OBJ        5.000000000000e+00
RHS
    RHS       _C1        1.800000000000e+01
BOUNDS
 UP BND       x          4.000000000000e+00
 UP BND       y          6.000000000000e+00
ENDATA
"""
PULP_4 = PULP_3.replace("e+0", "e").replace("OBJ        ", "OBJ       -")

NEWSVENDOR = {
    "a.cor": "NAME a\nROWS\n N cost\n L budget\n L stock\n L demand\nCOLUMNS\n buy cost 1 budget 1\n buy stock -1\n"
    " sell cost -3 stock 1\n sell demand 1\nRHS\n rhs budget 9 demand 1\nENDATA\n",
    "a.tim": "TIME a\nPERIODS\n buy budget first\n sell stock second\nENDATA\n",
    "a.sto": "STOCH a\nINDEP DISCRETE\n rhs demand 2 second 0.5\n rhs demand 4 second 0.5\nENDATA\n",
}


def read_content(content, name="model.mps", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)


def refusal(content, name="model.mps", **options):
    with pytest.raises(InputError) as caught:
        read_content(content, name, **options)
    assert caught.value.path.endswith(name)
    return caught.value


def warnings_of(model):
    return "\n".join(origin(model).warnings)


def row_bounds(model):
    return list(zip(model.row_lower, model.row_upper, strict=True))


def column_bounds(model):
    return list(zip(model.lower, model.upper, strict=True))
