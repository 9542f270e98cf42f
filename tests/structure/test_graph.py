import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse import csgraph

from dlpsolve.parallel import where
from dlpsolve.structure.graph import Components, Graph
from dlpsolve.structure.kernel import _sweeps
from tests.support import patterns


def adjacency(graph):
    targets = graph.targets[graph.starts[0] : graph.starts[-1]]
    return sp.csr_array((np.ones(len(targets), np.int32), targets, graph.starts - graph.starts[0]), (graph.size,) * 2)


@pytest.mark.parametrize("seed", range(10))
def test_components_are_renumbered_copies(seed):
    rng = np.random.default_rng(seed)
    graph = Graph.of(patterns.ragged(rng))
    kept = (rng.random(graph.size) < 0.9) | (np.arange(graph.size) == 0)
    components, whole = Components(graph, where(~kept)), adjacency(graph)
    assert len(components.sizes) == csgraph.connected_components(whole[kept][:, kept])[0]
    nodes, main = components.nodes(components.main), adjacency(components.main_graph)
    assert (main != whole[nodes][:, nodes]).nnz == 0
    assert np.array_equal(components.levels(components.main), csgraph.shortest_path(main, indices=0))


@pytest.mark.parametrize("seed", range(10))
def test_the_cut_separates_and_is_as_small_as_a_maximum_flow(seed):
    rng = np.random.default_rng(seed)
    band = sp.diags_array([1.0] * 9, offsets=range(9), shape=(150, 158)).toarray() * (rng.random((150, 158)) < 0.45)
    components = Components(Graph.of(patterns.shuffled(band, seed)))
    graph, levels = components.main_graph, components.levels(components.main)
    first, last, size = 3, int(levels[-1]) - 2, graph.size
    window = where((levels >= first) & (levels <= last))
    paths = _sweeps.Paths(graph.starts, graph.targets, levels, first, last)
    assert paths.saturate(window, size)
    cut = window[paths.sides(window)[0]]
    # Node v becomes an arc of capacity 1 from v to size + v, of which the window's are the only narrow ones.
    through = sp.diags_array(np.where(np.isin(np.arange(size), window), 1, size), dtype=np.int32)
    network = sp.block_array([[None, through], [size * adjacency(graph), None]], format="lil")
    network.resize(2 * size + 1, 2 * size + 1)
    network[size + where(levels == last), 2 * size] = size
    assert len(cut) == csgraph.maximum_flow(sp.csr_array(network, dtype=np.int32), 0, 2 * size).flow_value
    distances = graph.unvisited(cut)
    graph.spread(np.zeros(1, np.int32), distances)
    assert (distances[levels > last] < 0).all()


def test_a_flow_that_runs_out_of_visits_claims_no_cut():
    components = Components(Graph.of(patterns.storage(60)))
    graph, levels = components.main_graph, components.levels(components.main)
    window = where(levels >= 1)
    for most_visits, is_done in ((0, False), (100 * graph.size, True)):
        paths = _sweeps.Paths(graph.starts, graph.targets, levels, 1, int(levels[-1]))
        assert paths.saturate(window, graph.size, most_visits) == is_done
