"""One small blending model, in the variants through which every modelling tool's interface is driven."""

from math import inf

WITH_AN_OPTIMUM = ["minimised", "maximised", "quadratic", "concave"]
MIDWAY = {"method": "interior", "presolve": False, "iteration_limit": 1}


def bounds(case):
    """Of x, y, z and w."""
    return [(0, inf if case == "unbounded" else 40), (-inf, 30), (1, 9), (-inf, inf)]


def is_maximised(case):
    return case in ("maximised", "concave")


def objective(case, x, y, z, w):
    """Without a constant, which linopy does not take. The optimum and its duals are unique."""
    return (-4 if case == "unbounded" else 2) * x + 3 * y + 7 * z + 0.5 * w


def curvature(case):
    """The weight of x^2 + xy + y^2."""
    return {"quadratic": 0.25, "concave": -0.25}.get(case, 0)


def rows(case, x, y, z, w, demand=10.5):
    return {
        "need": x + y + z >= (100 if case == "infeasible" else demand),
        "lead": y - x <= 5,
        "floor": y + 2 * z >= 4,
        "link": w - z == 2,
    }
