"""Two LPs that always have an optimum, keep the model's structure, and yield its certificates."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.model import Model, changed
from dlpsolve.structure.structure import Structure, tree


def elastic_program(model: Model, structure: Structure) -> tuple[Model, Structure]:
    """Minimises the rows' total violation. If that is positive, its duals prove the model infeasible."""
    short, over = np.flatnonzero(np.isfinite(model.row_lower)), np.flatnonzero(np.isfinite(model.row_upper))
    rows, signs = np.append(short, over), np.append(np.ones(len(short)), -np.ones(len(over)))
    relief = sp.csc_array((signs, (rows, np.arange(len(rows)))), shape=(model.shape[0], len(rows)))
    elastic = Model(
        np.append(np.zeros(model.shape[1]), np.ones(len(rows))),
        sp.hstack([model.A, relief], format="csc"),
        model.row_lower,
        model.row_upper,
        np.append(model.lower, np.zeros(len(rows))),
        np.append(model.upper, np.full(len(rows), np.inf)),
    )
    parts = tree(structure)
    parts = replace(parts, column_parts=np.append(parts.column_parts, parts.row_parts[rows]))
    return elastic, Structure(structure.kind, parts)


def recession_program(model: Model, structure: Structure) -> tuple[Model, Structure]:
    """Minimises the cost over the directions that meet no bound, within a box. Below zero, that is a ray."""
    row_lower, row_upper = (np.where(np.isfinite(b), 0, b) for b in (model.row_lower, model.row_upper))
    lower, upper = (np.where(np.isfinite(b), 0, np.sign(b)) for b in (model.lower, model.upper))
    if model.Q is None:
        return changed(model, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper, offset=0.0), structure
    flat, parts = np.zeros(model.shape[1]), tree(structure)
    matrix = sp.vstack([model.A, model.Q], format="csc")
    cone = Model(model.c, matrix, np.append(row_lower, flat), np.append(row_upper, flat), lower, upper)
    return cone, Structure(structure.kind, replace(parts, row_parts=np.append(parts.row_parts, parts.column_parts)))
