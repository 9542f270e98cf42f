from functools import partial

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import InputError, detect_structure, solve
from dlpsolve.linalg.ldl import contest, orderings, reshaping
from dlpsolve.linalg.ldl.contest import Contest
from dlpsolve.linalg.ldl.dissection import Remainder
from dlpsolve.linalg.ldl.elimination_tree import Order, elimination_tree
from dlpsolve.linalg.ldl.fronts import plan_of
from dlpsolve.linalg.ldl.pattern import pattern_of
from dlpsolve.linalg.ldl.plan import make_plan, turns_of
from dlpsolve.linalg.ldl.schedule import predicted_time
from dlpsolve.linalg.ldl.windows import cheap_windows, cut_into, in_windows
from dlpsolve.model.sparse import canonical
from dlpsolve.parallel import using
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general


def pattern_with_edges(edges):
    columns = np.repeat(np.arange(len(edges)), 2)
    matrix = canonical(sp.csc_array((np.ones(len(columns)), (np.ravel(edges), columns))))
    return pattern_of(matrix, None, np.zeros(len(edges), bool))


def entries(pattern, order):
    order = order if isinstance(order, Order) else Order(np.asarray(order, np.int32))
    assert sorted(order.nodes) == list(range(pattern.nodes))
    return elimination_tree(pattern, order, np.inf).below.sum()


@pytest.mark.parametrize("seed", range(5))
def test_a_tree_is_ordered_without_fill(seed):
    rng = np.random.default_rng(seed)
    name = rng.permutation(300)
    pattern = pattern_with_edges([(name[k], name[rng.integers(k)]) for k in range(1, 300)])
    assert entries(pattern, orderings.minimum_fill(pattern, by_fill=False)) == 299


@pytest.mark.parametrize("ordering", [orderings.minimum_fill, orderings.nested_dissection])
def test_a_grid_fills_far_less_than_its_band(ordering):
    grid = np.arange(60 * 60).reshape(60, 60)
    pairs = [np.stack([lines[:-1].ravel(), lines[1:].ravel()], axis=1) for lines in (grid, grid.T)]
    pattern = pattern_with_edges(np.concatenate(pairs))
    assert entries(pattern, ordering(pattern)) < entries(pattern, grid.ravel()) / 3


def test_ranks_are_obeyed():
    rng = np.random.default_rng(0)
    pattern = pattern_with_edges([rng.choice(200, 2, replace=False) for _ in range(900)])
    ranks = rng.integers(0, 7, pattern.nodes, np.int32)
    assert (np.diff(ranks[orderings.minimum_fill(pattern, ranks)]) >= 0).all()


@pytest.mark.parametrize("family", ["production", "tracking", "recourse"])
def test_the_work_is_linear_in_the_horizon(family):
    models = [generate(family, size, shuffle=True) for size in (40, 400)]
    short, long = (make_plan(model.A, model.Q, detect_structure(model), Limits()).flops for model in models)
    assert long < 12 * short


def plan_in_order(pattern, order, threads=1, lanes=0):
    order = order if isinstance(order, Order) else Order(np.asarray(order, np.int32))
    return plan_of(pattern, order, np.inf, 0, threads, lanes)


def band(length, width):
    return pattern_with_edges([(k, k + step) for step in range(1, width + 1) for k in range(length - step)])


@pytest.mark.parametrize("seed", range(8))
def test_another_root_adds_no_fill(seed):
    rng = np.random.default_rng(seed)
    ends = np.repeat(np.arange(599), 2)
    pattern = pattern_with_edges(np.stack([ends, np.minimum(ends + rng.integers(1, 30, len(ends)), 599)], axis=1))
    plan = plan_in_order(pattern, np.arange(600))
    assert entries(pattern, reshaping.rerooted(plan)) <= plan.entries  # which counts the zeros of its fronts


def test_a_chain_is_shared_by_two_threads_from_its_ends_and_by_many_in_pieces():
    pattern = band(20_000, 12)
    plan = plan_in_order(pattern, np.arange(20_000))
    assert predicted_time(plan, 2) > 0.9 * plan.cost
    assert predicted_time(plan_in_order(pattern, reshaping.rerooted(plan)), 2) < 0.6 * plan.cost
    assert predicted_time(plan_in_order(pattern, reshaping.dissected(plan, 64)), 32) < 0.15 * plan.cost


def test_the_segments_of_a_narrow_chain_run_in_batches():
    pattern = band(20_000, 2)
    plan = plan_in_order(pattern, np.arange(20_000), lanes=2)
    segmented = plan_in_order(pattern, reshaping.segmented(plan), lanes=2)
    assert segmented.pivots[segmented.batched].sum() > 18_000 > 10 * plan.pivots[plan.batched].sum()


def test_dissecting_the_remainder_mends_a_poor_order_of_a_cube():
    cube = np.arange(14**3).reshape(14, 14, 14)
    turned = [np.moveaxis(cube, axis, 0) for axis in range(3)]
    pattern = pattern_with_edges(np.concatenate([np.stack([c[:-1].ravel(), c[1:].ravel()], axis=1) for c in turned]))
    plan = plan_in_order(pattern, np.argsort(np.indices(cube.shape).sum(axis=0).ravel() % 2, kind="stable"))
    remainder = Remainder(plan)
    assert remainder.nodes <= cube.size / 2
    assert entries(pattern, remainder.dissected(0)) < entries(pattern, plan.order) / 1.5


def test_nodes_that_meet_every_stage_are_ordered_last():
    """They have too few neighbours to be hubs, so their elements wait."""
    rng = np.random.default_rng(0)
    chain = [(k, k + 1) for k in range(39_999)]
    spokes = [(40_000 + hub, k) for hub in range(5) for k in rng.choice(40_000, 700, replace=False)]
    pattern = pattern_with_edges(chain + spokes)
    assert not pattern.graph[2].any()
    assert entries(pattern, orderings.minimum_fill(pattern)) < 3 * 40_000


def test_a_factor_beyond_the_usual_size_is_planned_if_there_is_room(monkeypatch):
    model = generate("production", 20)
    monkeypatch.setattr("dlpsolve.linalg.ldl.plan.Contest", partial(Contest, most_entries=100))
    arguments = model.A, None, detect_structure(model), Limits()
    with pytest.raises(InputError, match=r"would take more than .* --memory-limit"):
        make_plan(*arguments, room=lambda: 2000)
    assert make_plan(*arguments, room=lambda: 1e9).entries > 250


@pytest.mark.parametrize(
    ("limit", "cause"), [("pattern.MOST_NEIGHBOURS", "too large to order"), ("symbolic.MOST_INDICES", "index lists")]
)
def test_what_outgrows_its_offsets_is_refused(monkeypatch, limit, cause):
    monkeypatch.setattr(f"dlpsolve.linalg.ldl.{limit}", 1000)
    with pytest.raises(InputError, match=cause):
        solve(generate("production", 8), method="interior", structure="none", presolve=False, memory_limit=10**9)


@pytest.mark.parametrize("threads", [1, 3])
def test_windows_dissect_a_band_and_refuse_a_shuffled_one(threads):
    pattern = band(5000, 4)
    assert entries(pattern, in_windows(pattern, cut_into(pattern, 8), threads)) < 2 * 4 * 5000
    name = np.random.default_rng(0).permutation(5000)
    shuffled = pattern_with_edges(np.stack([name[:-1], name[1:]], axis=1))
    assert in_windows(shuffled, cut_into(shuffled, 8), threads) is None


@pytest.mark.parametrize(("windows", "threads"), [(5, 2), (16, 2), (32, 3), (8, 32)])
def test_the_pieces_of_an_order_give_the_tree_of_the_whole(windows, threads):
    rng = np.random.default_rng(windows)
    chain = [(k, k + step) for k in range(19_990) for step in rng.integers(1, 10, 2)]
    hubs = [(20_000 + hub, k) for hub in range(3) for k in rng.choice(20_000, 3000, replace=False)]
    pattern = pattern_with_edges(chain + hubs)
    with using(threads):
        order = in_windows(pattern, cut_into(pattern, windows), threads)
        pieces, whole = (plan_in_order(pattern, given, threads, lanes=2) for given in (order, order.nodes))
    assert len(order.pieces) >= min(windows, 2 * threads) and set(order.nodes[-3:]) == {20_000, 20_001, 20_002}
    assert all(map(np.array_equal, pieces.tree, whole.tree))
    assert pieces.cost == pytest.approx(whole.cost, rel=0.1) and pieces.pivots.sum() == pattern.nodes
    assert (pieces.parents[:-1] > np.arange(len(pieces.parents) - 1)).all()
    assert elimination_tree(pattern, order, whole.tree.below.sum() - 1) is None


@pytest.mark.parametrize("threads", [2, 32])
def test_a_model_that_is_planned_in_pieces_is_solved(monkeypatch, threads):
    model, plans = generate("energy", 600), []
    whole = solve(model, threads=1)

    def in_pieces(planner, _structure):
        pattern = planner._pattern(planner.long)
        planner.contest.consider_order(pattern, in_windows(pattern, cut_into(pattern, 8), threads))
        plans.append(planner.contest.best)

    monkeypatch.setattr("dlpsolve.linalg.ldl.plan._Planner.search", in_pieces)
    result = solve(model, threads=threads)
    assert len(plans) == 1 and len(plans[0].piece_start) > 4 and plans[0].batched.any()
    assert result.objective == pytest.approx(whole.objective, rel=1e-8) and result.iterations < whole.iterations + 5


def test_windows_are_as_many_as_their_joints_allow():
    """A cut through a band takes as many nodes as the band is wide, and 1.5% of the nodes may be in cuts."""
    assert cheap_windows(band(50_000, 2)) == 16  # shorter ones would not be worth cutting out
    assert cheap_windows(band(12_500, 70)) == 2
    name = np.random.default_rng(0).permutation(20_000)
    assert cheap_windows(pattern_with_edges(np.stack([name[:-1], name[1:]], axis=1))) == 1


def test_a_long_horizon_is_ordered_in_windows_alone(monkeypatch):
    matrix = canonical(sp.diags_array([1.0, 2.0, 3.0], offsets=[0, 1, 2], shape=(120_000, 120_002)))
    pattern = pattern_of(matrix, None, np.zeros(matrix.shape[1], bool))
    whole = plan_in_order(pattern, orderings.minimum_fill(pattern), 2)
    monkeypatch.setattr(orderings, "minimum_fill", lambda *_, **__: pytest.fail("the whole graph was searched"))
    plan = make_plan(matrix, None, general(*matrix.shape), Limits(), threads=2)
    assert np.array_equal(np.sort(plan.order), np.arange(120_000)) and plan.cost < 1.5 * whole.cost


def test_turns_that_would_fill_the_factor_are_dropped_before_it_is_counted(monkeypatch):
    """Every row meets the first, which had no turn, as if presolve had removed it before."""
    rows, counted = 3000, []
    matrix = pattern_with_edges([(0, k) for k in range(1, rows)])
    matrix = sp.csc_array((matrix.value, matrix.member, matrix.start))
    good = make_plan(matrix, None, general(*matrix.shape), Limits())
    turns = turns_of(good)
    turns.turn[matrix.shape[1]] = -1
    monkeypatch.setattr(contest, "plan_of", lambda *given: counted.append(plan_of(*given)) or counted[-1])
    assert make_plan(matrix, None, general(*matrix.shape), Limits(), turns=turns).entries == good.entries
    assert counted[0] is None
