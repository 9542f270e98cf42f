"""The structure that a file declares, or else the one that a search finds."""

from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, as_constructed, origin
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.check import classify
from dlpsolve.structure.graph import Components, Graph
from dlpsolve.structure.orient import oriented
from dlpsolve.structure.search import Search
from dlpsolve.structure.structure import Structure, general
from dlpsolve.structure.tied import Ties

MOST_ENTRIES = 2**30 - 1  # the graph lists each entry twice, with 32-bit offsets
# Nonzeros. The long shots take as long as ten interior iterations, and a general ordering finds what they would.
MOST_FOR_LONG_SHOTS = 100_000


def detect_structure(model: Model) -> Structure:
    """The periods or blocks of a model, as its file declares them or as its sparsity pattern shows them."""
    if not isinstance(model, Model):
        raise InputError(f"detect_structure takes a Model, not {type(model).__name__}; dlpsolve.read makes one")
    model = as_constructed(model)
    if refusal := size_refusal(model):
        raise InputError(refusal)
    return find_structure(model, Limits())


def find_structure(model: Model, limits: Limits, hurried: bool = False) -> Structure:
    """A `hurried` search is for a solver that can do without: it spares a large model the long shots."""
    if (declared := origin(model).partition) is not None:
        return Structure(classify(model, declared), declared)
    hurried &= model.A.nnz > MOST_FOR_LONG_SHOTS
    layout = Search(Graph.of(model), limits, hurried).thorough() if _is_searchable(model) else None
    return general(*model.shape) if layout is None else oriented(layout, model.A).structure(model.shape[0])


def almost_block_diagonal(model: Model) -> Structure:
    """The finest chain of blocks with single ties, even if another structure is better or it has only one block."""
    layout = Ties(Components(Graph.of(model))).layout() if _is_searchable(model) else None
    return general(*model.shape) if layout is None else oriented(layout, model.A).structure(model.shape[0])


def size_refusal(model: Model) -> str | None:
    """Why `find_structure` calls the model general without a search, if it does."""
    if origin(model).partition is not None or _size(model) <= MOST_ENTRIES:
        return None
    return (
        f"the model is too large to be searched for structure: it may have {MOST_ENTRIES:,} nonzeros, and as many "
        "rows and columns together; --structure FILE.dec declares one"
    )


def _is_searchable(model: Model) -> bool:
    return (model.A.nnz > 0 or model.Q is not None) and _size(model) <= MOST_ENTRIES


def _size(model: Model) -> int:
    return max(model.A.nnz + (0 if model.Q is None else model.Q.nnz), sum(model.shape))
