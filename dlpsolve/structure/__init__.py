"""Finds periods and blocks from the sparsity pattern."""

from dlpsolve.core.limits import Limits
from dlpsolve.core.model import Model
from dlpsolve.structure.structure import Structure, general


def detect_structure(model: Model) -> Structure:
    return find_structure(model, Limits())


def find_structure(model: Model, limits: Limits) -> Structure:
    return general(*model.shape)
