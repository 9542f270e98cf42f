"""The stress families: a draft of known status, with its numbers made awkward in one of the ways that real ones are."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from dlpsolve import Model
from tests.support.stress_drafts import KINDS, Draft

INF = np.inf
DIRT = (0.1 + 0.2 - 0.3, 0.3 - 0.1 - 0.2, 1 - 0.9 - 0.1, 0.7 + 0.1 - 0.8, 100.1 - 100 - 0.1)  # where zero was meant


@dataclass(frozen=True)
class Case:
    model: Model
    kind: str
    family: str
    status: str | None  # by construction; None where only the exact judge can tell
    x: np.ndarray  # optimal if the status is, and otherwise of the size that a solution would have
    objective_unit: float


def stress_case(seed, *, linear=False, largest=12, family=None):
    """Consecutive seeds go through the kinds, then the families. A third of the models are QPs, unless `linear`."""
    rng, kind = np.random.default_rng(seed), list(KINDS)[seed % len(KINDS)]
    families = [name for name in FAMILIES if not (linear and name in QUADRATIC_ONLY)]
    family = family or families[seed // len(KINDS) % len(families)]
    quadratic = (rng.random() < 1 / 3 and not linear) or family in QUADRATIC_ONLY
    draft = Draft(rng, kind, largest, quadratic)
    draft.objective_unit = rng.choice([-1.0, 1.0])
    FAMILIES[family](draft)
    return Case(draft.model(), kind, family, draft.status, draft.x, abs(draft.objective_unit))


def _rescale(row_digits, column_digits, cost_digits, draft):
    """Other units, up to so many powers of ten. For a QP they are powers of two, which keep Q exactly semidefinite."""

    def factors(digits, count):
        drawn = 10 ** draft.rng.uniform(-digits, digits, count)
        return 2 ** np.round(np.log2(drawn)) if draft.root.any() else drawn

    by_row, by_column = factors(row_digits, draft.rows), factors(column_digits, draft.columns)
    draft.objective_unit *= factors(cost_digits, 1)[0]
    draft.lower, draft.upper = (bound * np.append(by_row, 1 / by_column) for bound in (draft.lower, draft.upper))
    draft.matrix, draft.root = by_row[:, None] * draft.matrix * by_column, draft.root * by_column
    draft.slope, draft.x = draft.slope * by_column, draft.x / by_column


def _far(draft):
    return np.round(10 ** draft.rng.uniform(6, 11))


def _translate(draft, shift=None):
    """The optimum moves by 1e6 to 1e11. Half the time a constant keeps the objective small, so its digits count."""
    shift = _far(draft) * draft.integers(draft.columns, draft.rng.uniform(0.3, 1)) if shift is None else shift
    move = np.append(draft.matrix @ shift, shift)
    draft.lower, draft.upper, draft.x = draft.lower + move, draft.upper + move, draft.x + shift
    if draft.rng.random() < 0.5:
        draft.offset = np.sum((draft.root @ shift) ** 2) / 2 - draft.slope @ shift


def _cancel(draft):
    """x becomes x - d w for a new column w of 1e6 to 1e11, so that huge terms cancel in rows with small bounds."""
    rng, d, far, w = draft.rng, np.zeros(draft.columns), _far(draft), draft.columns
    moved = rng.choice(draft.columns, 2, replace=False)
    d[moved] = rng.choice([-1, 1, 2], 2)
    draft.add_column(-draft.matrix @ d, rng.choice([0, 1]) - draft.slope @ d, 0, INF, far, -draft.root @ d)
    draft.x[:w] += far * d
    for j in moved:
        draft.add_row({j: 1, w: -d[j]}, draft.lower[draft.rows + j], draft.upper[draft.rows + j])
        draft.lower[draft.rows + j], draft.upper[draft.rows + j] = -INF, INF
    if rng.random() < 0.5:
        draft.add_row({w: 1}, far, INF)
    else:
        draft.lower[-1] = far


def _with_round_off(draft, numbers):
    """Some zeros become dirt, and some other numbers lose their last bits."""
    rng = draft.rng
    dirty = np.where(
        numbers == 0, rng.choice(DIRT, numbers.shape), numbers * (1 + 2.0**-52 * rng.integers(-2, 3, numbers.shape))
    )
    return np.where(rng.random(numbers.shape) < rng.choice([0.15, 0.6]), dirty, numbers)


def _dirty_bounds(of_rows, draft):
    """With one bound at zero for most, since dirt there is the worst. Two equal bounds may come to cross."""
    _translate(draft, -draft.x * (draft.rng.random(draft.columns) < draft.rng.choice([0.5, 1])))
    part = slice(draft.rows) if of_rows else slice(draft.rows, None)
    stays_fixed = (draft.lower == draft.upper)[part] & (draft.rng.random() < 0.8)
    draft.lower[part] = _with_round_off(draft, draft.lower[part])
    draft.upper[part] = np.where(stays_fixed, draft.lower[part], _with_round_off(draft, draft.upper[part]))


def _dirty_costs(draft):
    draft.slope = _with_round_off(draft, draft.slope)


def _dirty_entries(draft):
    draft.matrix = np.where(
        draft.rng.random(draft.matrix.shape) < 0.3, _with_round_off(draft, draft.matrix), draft.matrix
    )


def _penalise(draft):
    """Rows may be violated at 1e6 to 1e9 a unit, beside costs of cents."""
    rng, penalty = draft.rng, 10.0 ** draft.rng.integers(6, 10)
    draft.slope, draft.root = draft.slope / 64, draft.root / 8
    for i in rng.permutation(draft.rows)[: rng.integers(1, 6)]:
        for sign in (1, -1):
            draft.add_column(sign * (np.arange(draft.rows) == i), penalty, 0, INF, 0)
    draft.status = None if draft.status == "infeasible" else draft.status


def _big_m(draft):
    """Columns may rise only by paying for a switch z: x <= x0 + M z, with 0 <= z <= 1."""
    rng, big = draft.rng, 10.0 ** draft.rng.integers(5, 10)
    for j in rng.permutation(draft.columns)[: rng.integers(1, 4)]:
        draft.add_column(0, rng.choice([0, 1, 100]), 0, 1, 0)
        draft.add_row({j: 1, draft.columns - 1: -big}, -INF, draft.x[j] - rng.integers(0, 3))
    draft.status = "infeasible" if draft.status == "infeasible" else None


def _add_huge_row(draft):
    """It shares no column with the others, and so must not change how they are judged."""
    rng, new = draft.rng, draft.columns
    size, entry = 10.0 ** rng.integers(9, 16), rng.choice([1, 1e6])
    draft.add_column(0, 0, 0, INF, size / entry)
    draft.add_column(0, rng.choice([0, 1]), 0, INF, 0)
    draft.add_row({new: entry, new + 1: entry}, rng.choice([-INF, size]), size)


def _huge_bounds(draft):
    """1e9 to 1e15 stands in for infinity."""
    big = 10.0 ** draft.rng.integers(9, 16)
    chosen = draft.rng.random(len(draft.lower)) < 0.7
    draft.lower[chosen], draft.upper[chosen] = (
        np.maximum(draft.lower, -big)[chosen],
        np.minimum(draft.upper, big)[chosen],
    )
    draft.status = None if draft.status == "unbounded" else draft.status


def _flatten(draft):
    """Curvature of 1e-4 to 1e-9, which alone holds one more column, far from the others."""
    root = 2.0 ** -draft.rng.integers(7, 16)
    draft.root = np.vstack([draft.root * root, np.zeros(draft.columns)])
    own = root * (np.arange(len(draft.root)) == len(draft.root) - 1)
    draft.add_column(0, 0, 0, INF, draft.rng.integers(1, 6) / root**2, own)


def _hedge(draft):
    """Q does not feel a large move, so x'Qx is small while its terms are huge. Without costs the optimum is zero."""
    direction, j = draft.integers(draft.columns, 0.8), draft.rng.integers(draft.columns)
    direction[j] = 1
    draft.root[:, j] -= draft.root @ direction
    if draft.status == "optimal":
        draft.slope[:] = 0
    elif draft.status == "unbounded":
        draft.status = None
    _translate(draft, np.round(10 ** draft.rng.uniform(3, 8)) * direction - draft.x)


FAMILIES = {
    "unscaled": lambda draft: None,
    "scaled rows": partial(_rescale, 6, 0, 6),
    "scaled columns": partial(_rescale, 0, 6, 0),
    "scaled both": partial(_rescale, 3, 3, 6),
    "translated": _translate,
    "cancelling terms": _cancel,
    "round-off in rhs": partial(_dirty_bounds, True),
    "round-off in bounds": partial(_dirty_bounds, False),
    "round-off in costs": _dirty_costs,
    "round-off in entries": _dirty_entries,
    "penalty columns": _penalise,
    "big-M rows": _big_m,
    "huge row": _add_huge_row,
    "huge bounds": _huge_bounds,
    "small curvature": _flatten,
    "zero optimum": _hedge,
}
QUADRATIC_ONLY = ("small curvature", "zero optimum")
