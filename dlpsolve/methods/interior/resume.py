"""Saves the iterate to a checkpoint, and goes on from one."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from dlpsolve.methods.interior.iterate import Iterate, Measures
from dlpsolve.methods.interior.parameters import Settings
from dlpsolve.methods.interior.path import Length, Path
from dlpsolve.model.arrays import Indices
from dlpsolve.model.errors import Stopped
from dlpsolve.runtime.checkpoint import Checkpoint, Snapshot
from dlpsolve.runtime.hints import Point

# The roles of a snapshot's entries, which files hold. Those of a variable, 0 to 2, are its kind in the standard form.
ROW_DUAL, LOWER_SIDE, UPPER_SIDE, ROLES = 3, 4, 5, 6
# A restored iterate must measure as it did when it was saved, but for the rounding of sums in another order.
MEASURES = ("primal", "dual", "gap")
DRIFT, ROUNDING = 2, 1e-10


def saving(steps: Iterator[Measures], path: Path, checkpoint: Checkpoint | None) -> Iterator[Measures]:
    """Passes the steps on. Only a whole step changes the iterate, so a limit always finds the last one intact."""
    if checkpoint is None:
        yield from steps
        return
    iterate, unsaved = path.iterate, None
    labels = _labels(iterate)

    def save(now: Measures) -> None:
        state = _state(path) | {name: getattr(now, name) for name in MEASURES}
        snapshot = Snapshot(*labels, iterate.arrays.value, iterate.arrays.dual, state)
        checkpoint.save(snapshot, Point(*iterate.form.point(iterate.x, iterate.y)))

    try:
        for number, now in enumerate(steps):
            unsaved = now
            yield now
            if number and checkpoint.is_due():
                save(now)
                unsaved = None
    except Stopped:
        if unsaved is not None:
            save(unsaved)
        raise


def resumed_path(iterate: Iterate, checkpoint: Checkpoint | None, tolerance: float) -> Path | None:
    """None if nothing was saved, or if it was the iterate of a model that was presolved or scaled otherwise."""
    if checkpoint is None or (snapshot := checkpoint.load()) is None:
        return None
    resumed = _restore(iterate, snapshot)
    checkpoint.report(resumed)
    if not resumed:
        return None
    path = Path(iterate, Settings(), tolerance)
    _set_state(path, _state(path) | snapshot.state)
    # The finish reads the last step's diagonal, and this iterate may need no further step.
    iterate.kernel.regularise(path.regularisation.rho, path.regularisation.delta, 0)
    iterate.kernel.form_diagonal()
    return path


def _labels(iterate: Iterate) -> tuple[Indices, NDArray[np.int8]]:
    """The unknown and the role of each entry of a primal array, which is [x | y | s | w]."""
    form, columns = iterate.form, iterate.columns
    bounded = form.numbering[form.side_variable]
    sides = np.where(form.side_sign * form.sign[bounded] > 0, UPPER_SIDE, LOWER_SIDE)
    roles = [form.kind[:columns], np.full(iterate.rows, ROW_DUAL), form.kind[columns:], sides]
    return np.concatenate([form.numbering, form.numbering[columns:], bounded]), np.concatenate(roles, dtype=np.int8)


def _restore(iterate: Iterate, snapshot: Snapshot) -> bool:
    unknown, role = _labels(iterate)
    place = np.full((iterate.size, ROLES), -1, np.int32 if len(snapshot.role) < 2**31 else np.int64)
    place[snapshot.unknown, snapshot.role] = np.arange(len(snapshot.role))
    place = place[unknown, role]
    if iterate.team.combine([int(np.count_nonzero(place < 0))])[0][0]:
        return False
    iterate.arrays.value[:], iterate.arrays.dual[:] = snapshot.value[place], snapshot.dual[place]
    now = iterate.measure()
    return all(getattr(now, name) <= DRIFT * snapshot.state.get(name, 0) + ROUNDING for name in MEASURES)


def _state(path: Path) -> dict[str, float]:
    return {
        "rho": path.regularisation.rho,
        "delta": path.regularisation.delta,
        "kappa": path.kappa,
        "lambda": path.leeway.rate,
        "clips": float(path.clips),
        "alpha_primal": path.primal.alpha,
        "alpha_dual": path.dual.alpha,
        "floor_primal": path.primal.floor,
        "floor_dual": path.dual.floor,
    }


def _set_state(path: Path, state: dict[str, float]) -> None:
    path.regularisation.rho, path.regularisation.delta = state["rho"], state["delta"]
    path.kappa, path.clips = state["kappa"], bool(state["clips"])
    path.leeway.rate = state["lambda"]
    path.primal = Length(state["alpha_primal"], state["floor_primal"])
    path.dual = Length(state["alpha_dual"], state["floor_dual"])
