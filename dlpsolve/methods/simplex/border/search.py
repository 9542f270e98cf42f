"""Moves the border to its optimum by cheap pivots on the blocks, and then frees it within a box that grows.

In the whole model a pivot that moves a border column changes every stage, yet passes one breakpoint of f. A step of
the master passes thousands, each by a pivot within its own block. Nothing here decides a verdict: it leaves a basis.
"""

import math

import numpy as np

from dlpsolve.methods.simplex.border import parameters
from dlpsolve.methods.simplex.border.blocks import Blocks
from dlpsolve.methods.simplex.border.descent import Estimate, descend
from dlpsolve.methods.simplex.border.master import Master
from dlpsolve.methods.simplex.border.sample import guess_border
from dlpsolve.methods.simplex.forecast import Forecast
from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.parameters import LONG_COLUMN, MOST_BORDER_ROWS, NANOSECONDS
from dlpsolve.methods.simplex.phases import perturb_costs
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.arrays import Indices
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from dlpsolve.model.errors import Stopped
from dlpsolve.model.status import Status
from dlpsolve.runtime.trace import Note


def threshold(simplex: Simplex) -> float:
    """The forecast nanoseconds of plain pivots from which `search` is expected to be quicker; infinite if never."""
    lengths = np.diff(simplex.model.A.indptr)[simplex.structure.column_blocks < 0]
    least = max(LONG_COLUMN, parameters.ENTRIES_A_COLUMN * len(lengths))
    if not 0 < len(lengths) < simplex.model.shape[1] or lengths.mean() < least:
        return math.inf
    if _is_tied_by_rows(simplex, int(lengths.sum())):
        return math.inf
    passes = parameters.BLOCK_PASSES + parameters.STEP_PASSES * parameters.STEPS_A_COLUMN * (len(lengths) + 1)
    return parameters.CAUTION * NANOSECONDS * passes * simplex.matrix.nnz


def _is_tied_by_rows(simplex: Simplex, column_entries: int) -> bool:
    """Many border rows that outweigh the border columns keep pivots dear, even with those columns fixed."""
    model, structure = simplex.model, simplex.structure
    if structure.coupling_rows <= MOST_BORDER_ROWS * model.shape[0]:
        return False
    return int(np.count_nonzero(structure.row_blocks[model.A.indices] < 0)) > column_entries


def search(simplex: Simplex, is_warm: bool) -> bool:
    """Whether it found a better basis. If not, the basis and the working data are as they were.

    The blocks start from a warm start's basis. That of an unfinished cold start is denser than it is useful.
    """
    is_border, model = simplex.structure.column_blocks < 0, simplex.model
    values = np.clip(np.nan_to_num(simplex.variables.value), -parameters.FARTHEST, parameters.FARTHEST)
    z = np.clip(values[: model.shape[1]], model.lower, model.upper)[is_border]
    simplex.monitor.emit(Note(f"a master over the blocks takes the {len(z):,} border columns"))
    guess = None if is_warm else guess_border(simplex, min(simplex.rival, threshold(simplex)))
    z = z if guess is None else np.clip(guess, model.lower[is_border], model.upper[is_border])
    share = parameters.FIRST_RADIUS if guess is None and not is_warm else parameters.SAMPLE_ERROR
    blocks = Blocks(simplex, is_border, z)
    try:
        blocks.start_from(simplex.variables.states() if is_warm else None)
        estimate = descend(blocks, Master(model, is_border, blocks.master_rows), z, share)
        if estimate is None:
            return False
        states = blocks.states()
    except Stopped as stop:
        if stop.status != Status.FAILED:
            raise
        return False
    finally:
        simplex.tableau.book(blocks.simplex.tableau)
    simplex.start_from(states)
    simplex.restore()
    simplex.forecast = Forecast()
    _free(simplex, np.flatnonzero(is_border).astype(np.int32), estimate)
    return True


def _free(simplex: Simplex, border: Indices, estimate: Estimate) -> None:
    """Dual pivots on the whole model. Each side of the box moves outward for as long as the border presses on it."""
    variables = simplex.variables
    true_lower, true_upper = variables.true_lower[border], variables.true_upper[border]
    below, above = estimate.error.copy(), estimate.error.copy()
    perturb_costs(simplex, boxed=1)
    for _ in range(parameters.BOXES):
        lower, upper = np.maximum(estimate.z - below, true_lower), np.minimum(estimate.z + above, true_upper)
        variables.lower[border], variables.upper[border] = lower, upper
        variables.rest_nonbasics()
        simplex.run(Loop.DUAL)
        state, presses = variables.state[border], np.abs(variables.reduced[border]) > simplex.dual_tolerance
        down = presses & (state == AT_LOWER) & (lower > true_lower)
        up = presses & (state == AT_UPPER) & (upper < true_upper)
        if not (down | up).any():
            break
        below[down] *= parameters.BOX_GROWTH
        above[up] *= parameters.BOX_GROWTH
    # A column that still rests on the box would jump to its own bound; a push keeps the rest feasible.
    value = variables.value[border]
    on_box = border[(variables.state[border] != BASIC) & (true_lower < value) & (value < true_upper)]
    variables.lower[border], variables.upper[border], variables.state[on_box] = true_lower, true_upper, AT_ZERO
    simplex.run(Loop.PRIMAL_PUSH)
