"""Which proximal term answers a factorisation that has broken down."""

from types import SimpleNamespace

import pytest

from dlpsolve.methods.interior.regularisation import Regularisation


@pytest.mark.parametrize(
    ("rho", "primal", "dual", "wanted"),
    [(1e-12, 1e-15, 1e-12, (1e-10, 1e-10)), (1e-8, 1e-12, 1e-15, (1e-6, 1e-10)), (1e-8, 1e-15, 1e-12, (1e-7, 1e-9))],
)
def test_a_large_rho_is_spared_while_the_dual_residual_lags(rho, primal, dual, wanted):
    """Otherwise rho rises at each step by as much as it has just fallen, and the gap stays above the tolerance."""
    terms = Regularisation(rho, 1e-11)
    terms.strengthen(SimpleNamespace(primal=primal, dual=dual))
    assert (terms.rho, terms.delta) == pytest.approx(wanted, rel=1e-9, abs=0)
