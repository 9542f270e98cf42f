"""HiGHS in the place of a method: vertices with their bases, interior points and rays."""

import highspy
import numpy as np

from dlpsolve.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, States
from dlpsolve.model.model import changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status

_Basis = highspy.HighsBasisStatus
_STATES = {_Basis.kBasic: BASIC, _Basis.kLower: AT_LOWER, _Basis.kUpper: AT_UPPER, _Basis.kZero: AT_ZERO}
_highs = highspy.Highs()


def highs_outcome(model, interior=False):
    """The outcome of a minimisation LP. An interior one has the dust of a solve without crossover."""
    if model.shape == (0, 0):
        return Outcome(Status.OPTIMAL, np.zeros(0), np.zeros(0), basis=States(*np.zeros((2, 0), np.int8)))
    optimum = _optimum(model)
    if optimum is not None:
        return (_optimum(model, interior=True) if interior else None) or optimum
    feasible = _optimum(changed(model, c=np.zeros_like(model.c)))
    if feasible is None:
        return Outcome(Status.INFEASIBLE, ray=np.array(_highs.getDualRay()[2]))
    return Outcome(Status.UNBOUNDED, x=feasible.x, ray=_optimum(_directions(model)).x)


def _directions(model):
    row_lower, row_upper = (np.where(np.isfinite(bound), 0, bound) for bound in (model.row_lower, model.row_upper))
    lower, upper = (np.where(np.isfinite(bound), 0, np.sign(bound)) for bound in (model.lower, model.upper))
    return changed(model, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper)


def _optimum(model, interior=False):
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.c, model.lower, model.upper
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model.A.indptr, model.A.indices, model.A.data
    settings = {"output_flag": False, "presolve": "off", "run_crossover": "off"}
    for name, value in (settings | {"solver": "ipx" if interior else "simplex"}).items():
        _highs.setOptionValue(name, value)
    _highs.passModel(lp)
    _highs.run()
    if _highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution, basis = _highs.getSolution(), _highs.getBasis()
    states = None if interior else States(_states(basis.col_status), _states(basis.row_status))
    return Outcome(Status.OPTIMAL, np.array(solution.col_value), np.array(solution.row_dual), basis=states)


def _states(statuses):
    return np.array([_STATES[status] for status in statuses], np.int8)
