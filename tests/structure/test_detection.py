import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import Model, detect_structure, solve
from dlpsolve.model.errors import InputError, Stopped
from dlpsolve.model.partition import Link
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure import almost_block_diagonal, find_structure, search
from dlpsolve.structure.check import classify, violation
from dlpsolve.structure.structure import tree
from tests.support import patterns

FAMILIES = {
    "energy": ("dynamic", 1, 45),
    "production": ("dynamic", 0, 0),
    "control": ("dynamic", 0, 0),
    "recourse": ("block-angular", 1, 20),
    "commodity": ("block-angular", 160, 160),
    "chain": ("almost-block-diagonal", 0, 0),
}


def detected(model):
    structure = detect_structure(model)
    assert violation(model, tree(structure)) is None
    return structure


def described(model):
    structure = detected(model)
    return structure.kind, structure.blocks, structure.coupling_rows, structure.coupling_columns


def children(structure):
    """The links and numbers of children of the top-level blocks."""
    partition = tree(structure)
    top = np.flatnonzero(partition.parents == 0)
    return [(partition.links[part], np.count_nonzero(partition.parents == part)) for part in top]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("size", "seed"), [(20, 2), (24, 1), (50, 3), (130, 4)])
def test_shuffled_families(family, size, seed):
    kind, *border = FAMILIES[family]
    assert described(generate(family, size, seed, shuffle=True)) == (kind, size, *border)


@pytest.mark.parametrize(("family", "rows"), [("energy", 5), ("control", 20), ("chain", 3)])
def test_stages_are_the_periods_in_the_order_of_the_file(family, rows):
    structure = detected(generate(family, 60))
    assert np.array_equal(structure.row_blocks[: 60 * rows], np.arange(60).repeat(rows))


@pytest.mark.parametrize(("family", "links"), [("energy", 10), ("production", 40), ("control", 20)])
def test_shuffled_stages_are_joined_by_columns_that_feed_the_next(family, links):
    model = generate(family, 80, seed=5, shuffle=True)
    structure, entries = detected(model), model.A.tocoo()
    rows, columns = structure.row_blocks[entries.row], structure.column_blocks[entries.col]
    crossing = (rows != columns) & (rows >= 0) & (columns >= 0)
    assert (rows[crossing] == columns[crossing] + 1).all()
    assert len(np.unique(entries.col[crossing])) == 79 * links


@pytest.mark.parametrize("hours", [24, 49, 400])
@pytest.mark.parametrize("buses", [1, 8])
def test_a_ring_has_its_true_number_of_periods(hours, buses):
    model = patterns.storage(hours, buses=buses, cyclic=True, seed=hours)
    assert described(model) == ("dynamic", hours, 0, buses)
    assert detected(model).ring


def test_a_chain_is_no_ring():
    assert not detected(patterns.storage(100)).ring


@pytest.mark.parametrize("hours", [24, 168])
def test_links_by_rows_and_by_columns_together(hours):
    assert described(patterns.storage(hours, ramps=True)) == ("dynamic", hours, 0, 3)


def test_independent_rings_under_a_border():
    model = patterns.storage(72, cyclic=True, weeks=4)
    assert described(model) == ("block-angular", 4, 0, 3)
    assert children(detected(model)) == [(Link.RING, 72)] * 4


def test_rows_that_span_a_season_go_to_the_border():
    assert described(patterns.storage(240, season=12)) == ("dynamic", 240, 20, 3)


def test_a_scenario_tree_nests():
    structure = detected(patterns.scenario_tree([4, 4, 4, 4]))
    assert (structure.kind, structure.blocks) == ("block-angular", 4)
    assert all(link == Link.INDEPENDENT and count >= 4 for link, count in children(structure))


@pytest.mark.parametrize("count", [3, 8])
def test_capacities_on_networks_are_found_without_standing_out(count):
    assert described(patterns.networks(count)) == ("block-angular", count, 25, 0)


def test_sparse_coupling_rows_are_found_by_partitioning():
    structure = detected(patterns.sparsely_coupled(9, 30))
    assert (structure.kind, structure.blocks) == ("block-angular", 9)
    assert structure.coupling_rows + structure.coupling_columns <= 35


@pytest.mark.parametrize("blocks", [3, 4, 20])
@pytest.mark.parametrize("shared", [[1, 1, 1], [1, 0, 0]])
def test_blocks_under_one_row_are_no_chain(blocks, shared):
    matrix = sp.vstack([sp.block_diag([np.ones((2, 3))] * blocks), np.tile(shared, (1, blocks))])
    assert described(patterns.shuffled(matrix)) == ("block-angular", blocks, 1, 0)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(("count", "largest"), [(2, 6), (5, 25), (30, 8)])
def test_uneven_blocks_with_single_ties(seed, count, largest):
    model = patterns.tied_blocks(seed, count, smallest=3, largest=largest)
    structure = detected(model)
    assert structure.kind == classify(model, tree(structure)) == "almost-block-diagonal"
    # Two ties may happen to meet in one row or column, and the block between them then hangs from it.
    assert count - count // 30 <= structure.blocks <= count


def test_a_single_store_is_almost_block_diagonal():
    hours = sp.eye_array(50)
    model = patterns.shuffled(sp.hstack([hours + sp.eye_array(50, k=-1), hours, hours]))
    assert described(model) == ("almost-block-diagonal", 50, 0, 0)


def test_a_broken_tie_and_empty_columns_leave_a_chain():
    pieces = [generate("chain", size).A for size in (30, 12)]
    model = patterns.shuffled(sp.block_diag([*pieces, sp.csr_array((2, 5))]))
    assert described(model) == ("almost-block-diagonal", 42, 0, 0)


def test_single_ties_can_be_insisted_on():
    matrix = sp.block_diag([np.ones((30, 30)), np.ones((2, 2))]).toarray()
    matrix[29, 30] = 1
    model = patterns.shuffled(matrix)
    assert detected(model).kind == "general"
    assert sorted(np.bincount(almost_block_diagonal(model).row_blocks)) == [2, 30]


def test_q_ties_columns():
    blocks = sp.block_diag([np.ones((3, 4))] * 40)
    smoothing = 3 * sp.eye_array(160) - sp.eye_array(160, k=4) - sp.eye_array(160, k=-4)
    assert described(patterns.shuffled(blocks)) == ("block-angular", 40, 0, 0)
    assert described(patterns.shuffled(blocks, hessian=smoothing)) == ("dynamic", 40, 0, 0)


def test_a_tracking_problem_has_a_stage_a_period():
    assert described(generate("tracking", 100, shuffle=True)) == ("dynamic", 100, 0, 0)


@pytest.mark.parametrize(("rows", "columns"), [(40, 70), (300, 500), (2000, 4000)])
@pytest.mark.parametrize("entries", [3, 6])
def test_a_random_sparse_matrix_is_general(rows, columns, entries):
    model = patterns.shuffled(patterns.random_pattern(np.random.default_rng(rows), rows, columns, entries))
    assert described(model) == ("general", 1, 0, 0)


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 2)])
def test_a_model_without_entries_is_general(shape):
    assert described(Model(np.zeros(shape[1]), sp.csc_array(shape))) == ("general", 1, 0, 0)


@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_claimed_holds(seed):
    rng = np.random.default_rng(seed)
    for _ in range(40):
        model = patterns.ragged(rng)
        structure = detected(model)
        assert classify(model, tree(structure)) == structure.kind
        assert violation(model, tree(almost_block_diagonal(model))) is None


def test_a_path_is_no_model():
    with pytest.raises(InputError, match="takes a Model, not str"):
        detect_structure("plan.mps")


def test_a_time_limit_stops_the_search():
    with pytest.raises(Stopped):
        find_structure(generate("control", 10), Limits(0))


def test_pypsa_with_cyclic_storage(tmp_path):
    pytest.importorskip("pypsa")
    from benchmarks.pypsa_model import network
    from dlpsolve import read

    network(hours=96).optimize.create_model().to_file(tmp_path / "grid.lp", progress=False)
    structure = detected(read(tmp_path / "grid.lp"))
    assert (structure.kind, structure.blocks, structure.ring, structure.coupling_columns) == ("dynamic", 96, True, 36)


def test_pyomo_with_weekly_allowances(tmp_path):
    pytest.importorskip("pyomo")
    from benchmarks.pyomo_model import dispatch
    from dlpsolve import read

    dispatch(hours=336).write(str(tmp_path / "dispatch.lp"))
    assert described(read(tmp_path / "dispatch.lp")) == ("dynamic", 336, 4, 0)


def hurried(model):
    structure = find_structure(model, Limits(), hurried=True)
    assert violation(model, tree(structure)) is None
    return structure


@pytest.mark.parametrize(
    "build",
    [
        *(lambda family=family: generate(family, 130, shuffle=True) for family in FAMILIES),
        lambda: patterns.storage(400, buses=8, cyclic=True),
        lambda: patterns.storage(72, cyclic=True, weeks=4),
        lambda: patterns.scenario_tree([4, 4, 4, 4]),
        lambda: patterns.networks(8),
    ],
)
def test_a_hurried_search_finds_the_plain_structures(monkeypatch, build):
    monkeypatch.setattr("dlpsolve.structure.detect.MOST_FOR_LONG_SHOTS", 0)
    model = build()
    assert np.array_equal(tree(hurried(model)).row_parts, tree(detected(model)).row_parts)


def test_a_block_like_the_one_before_is_not_searched_again(monkeypatch):
    searched, arrange = [], search.arrange
    monkeypatch.setattr(
        search, "arrange", lambda parts, *rest: searched.append(parts.whole.size) or arrange(parts, *rest)
    )
    weeks = [generate("control", stages).A for stages in (20, 20, 20, 24)]
    structure = detected(Model(np.zeros(sum(week.shape[1] for week in weeks)), sp.block_diag(weeks)))
    assert children(structure) == [(Link.CHAIN, stages) for stages in (20, 20, 20, 24)]
    assert searched.count(sum(weeks[0].shape)) == searched.count(sum(weeks[-1].shape)) > 0


def test_a_model_too_large_to_search_is_refused_or_solved_with_a_warning(monkeypatch):
    model = generate("control", 10)
    expected = solve(model).objective
    monkeypatch.setattr("dlpsolve.structure.detect.MOST_ENTRIES", model.A.nnz - 1)
    with pytest.raises(InputError, match="too large to be searched for structure"):
        detect_structure(model)
    result = solve(model)
    assert (result.structure["kind"], result.objective) == ("general", pytest.approx(expected))
    assert any("too large to be searched for structure" in warning for warning in result.warnings)
