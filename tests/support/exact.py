"""The exact answer to a small LP or convex QP, in rational arithmetic, by Lemke's method.

For  min c'x + x'Qx/2  with  Gx >= h  and  x >= 0,  the optimality conditions are the complementarity problem

    w = Mz + q >= 0,   z >= 0,   w'z = 0,      M = [[Q, -G'], [G, 0]],   q = (c, -h).

M is positive semidefinite, so Lemke's method ends in a solution or shows that there is none.
"""

import math
from fractions import Fraction

import numpy as np


def _exactly(number):
    """Whole numbers stay integers, whose arithmetic is fifty times as quick."""
    return int(number) if isinstance(number, float) and number.is_integer() else Fraction(number)


_rational = np.frompyfunc(_exactly, 1, 1)


def exact_objective(model, x):
    x = _rational(x)
    curvature = 0 if model.Q is None else Fraction(x @ _rational(model.Q.toarray()) @ x, 2)
    return _rational(model.c) @ x + curvature + Fraction(model.offset)


def exact_answer(model, slack=None):
    """The status, and an optimal point as fractions or None. `slack` widens the rows' and then the columns' bounds."""
    rows, columns = model.shape
    slack = _rational(np.zeros(rows + columns) if slack is None else slack)
    lower = [
        b if np.isinf(b) else _exactly(b) - s for b, s in zip(np.r_[model.row_lower, model.lower], slack, strict=True)
    ]
    upper = [
        b if np.isinf(b) else _exactly(b) + s for b, s in zip(np.r_[model.row_upper, model.upper], slack, strict=True)
    ]
    # The model's columns are origin + basis @ x.
    origin, basis, unit = np.zeros(columns, object), [], np.eye(columns, dtype=int).astype(object)
    sides = [(row, lower[i], upper[i]) for i, row in enumerate(_rational(model.A.toarray()))]
    for j, (low, high) in enumerate(zip(lower[rows:], upper[rows:], strict=True)):
        origin[j] = low if low > -math.inf else high if high < math.inf else 0
        basis += [unit[j]] if low > -math.inf else [-unit[j]] if high < math.inf else [unit[j], -unit[j]]
        sides += [(unit[j], -math.inf, high)] if low > -math.inf else []
    basis = np.array(basis).T
    limits = [(s * row, s * b) for row, low, high in sides for s, b in ((1, low), (-1, high)) if abs(b) < math.inf]
    G = np.array([row for row, _ in limits], object).reshape(-1, columns)
    h, G = np.array([b for _, b in limits], object) - G @ origin, _columns_of(G, basis)

    sign = 1 if model.sense == "minimize" else -1
    Q = np.zeros((columns, columns), object) if model.Q is None else sign * _rational(model.Q.toarray())
    c, Q = (sign * _rational(model.c) + Q @ origin) @ basis, _columns_of(_columns_of(Q, basis).T, basis)
    if (z := _lemke(Q, G, c, h)) is not None:
        return "optimal", origin + basis @ z[: len(c)]
    return ("infeasible" if _lemke(0 * Q, G, 0 * c, h) is None else "unbounded"), None


def _columns_of(matrix, basis):
    """matrix @ basis, whose columns are unit vectors up to their signs."""
    return matrix[:, np.abs(basis).argmax(axis=0)] * basis.sum(axis=0)


def _lemke(Q, G, c, h):
    """Pivots on whole numbers, which Bareiss's exact division keeps small. The lexicographic rule prevents cycles."""
    size = len(c) + len(h)
    lines = np.c_[np.r_[c, -h], -np.block([[Q, -G.T], [G, np.zeros((len(h), len(h)), object)]])]
    whole = np.array([_whole_numbers(line) for line in lines], object)
    # The columns: the right-hand side, w, z, and the artificial variable.
    tableau = np.c_[whole[:, 0], np.eye(size, dtype=int).astype(object), whole[:, 1:], np.full(size, -1, object)]
    basic, artificial = list(range(1, size + 1)), 2 * size + 1
    entering, divisor = artificial, 1
    if min(tableau[:, 0]) >= 0:
        return np.zeros(size, object)
    while True:
        column = tableau[:, entering] * (-1 if entering == artificial else 1)
        tied = [i for i in range(size) if column[i] > 0]
        if not tied:
            return None
        for k in range(size + 1):
            if len(tied := _least_ratios(tableau[:, k], column, tied)) == 1:
                break
        row = tied[0]
        pivot_line = tableau[row] * (-1 if entering == artificial else 1)
        tableau = (tableau * column[row] - np.outer(tableau[:, entering], pivot_line)) // divisor
        tableau[row], divisor = pivot_line, column[row]
        leaving, basic[row] = basic[row], entering
        if leaving == artificial:
            values = {k: Fraction(value, divisor) for k, value in zip(basic, tableau[:, 0], strict=True)}
            return np.array([values.get(size + 1 + k, 0) for k in range(size)], object)
        entering = leaving + size if leaving <= size else leaving - size


def _least_ratios(above, below, rows):
    """The rows in which above / below is least, for a positive `below`."""
    least = rows[:1]
    for i in rows[1:]:
        excess = above[i] * below[least[0]] - above[least[0]] * below[i]
        least = [i] if excess < 0 else [*least, i] if excess == 0 else least
    return least


def _whole_numbers(line):
    multiple = math.lcm(*(number.denominator for number in line))
    return [number.numerator * (multiple // number.denominator) for number in line]
