"""Each kind of input is read as the manual says."""

import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from support import grid, km1

import flowpart

RANDOM_BLOCKS = np.random.default_rng(1).integers(0, 3, 40)


def random_matrix():
    random = np.random.default_rng(2)
    return sp.coo_array((random.random((40, 40)) < 0.08).astype(float))


@pytest.mark.parametrize("model", [None, "row-net", "column-net", "graph", "plain", "volume"])
@pytest.mark.parametrize("kind", [sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_matrix, sp.dok_array])
def test_a_sparse_matrix_scores_as_its_file_does(tmp_path, model, kind):
    scipy.io.mmwrite(tmp_path / "a.mtx", random_matrix())
    ours = flowpart.evaluate(kind(random_matrix()), RANDOM_BLOCKS, 3, model=model)
    files = flowpart.evaluate(tmp_path / "a.mtx", RANDOM_BLOCKS, 3, model=model)
    assert (ours.km1, ours.cut, ours.input["pins"]) == (files.km1, files.cut, files.input["pins"])
    assert ours.km1 > 0


def test_the_values_of_an_adjacency_matrix_are_its_weights():
    matrix = sp.csr_array([[0, -5, 0], [2, 0, 1], [0, 0, 0]])
    with pytest.raises(flowpart.InputError, match="weight=True .* weight=False"):
        flowpart.partition(matrix, 2)
    assert flowpart.evaluate(abs(matrix), [0, 1, 1], 2).km1 == 7
    assert flowpart.evaluate(matrix, [0, 1, 1], 2, weight=True).km1 == 7
    assert flowpart.evaluate(matrix, [0, 1, 1], 2, weight=False).km1 == 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_the_cut_of_a_graph_is_that_of_networkx(kind):
    graph = kind(nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": (24601, None), "Javert": frozenset("ab")}))
    graph.add_edges_from([("Marius", "Marius"), ("Marius", "Myriel"), ("Myriel", "Marius")])
    graph.add_node(0.5)
    # An arc without its reverse, so that the two directions of the others add up.
    graph.add_edge("Marius", "Napoleon")
    result = flowpart.partition(graph, 2, fixed={(24601, None): 1, frozenset("ab"): 0})
    assert (result.vertex_ids, result.by_id[24601, None], result.by_id[frozenset("ab")]) == (list(graph), 1, 0)
    side = [node for node in graph if result.by_id[node] == 0]
    rest = set(graph) - set(side)
    assert result.cut == nx.cut_size(graph, side, rest, weight="weight")
    assert flowpart.evaluate(graph, result.by_id, 2, weight=False).cut == nx.cut_size(graph, side, rest)


def test_node_attributes_are_vertex_weights():
    graph = nx.path_graph("abcd")
    nx.set_node_attributes(graph, {"a": 3}, "weight")
    nx.set_node_attributes(graph, {"a": 0, "b": 2, "c": 2, "d": 0}, "ram")
    assert flowpart.partition(graph, 2, fixed={"a": 0}).blocks.tolist() == [0, 1, 1, 1]
    score = flowpart.evaluate(graph, [0, 0, 0, 1], 2, vertex_weights=["weight", "ram"])
    assert [weight["block_weights"] for weight in score.weights] == [[5, 1], [4, 0]]
    with pytest.raises(flowpart.OptionError, match="'rom', which no node has"):
        flowpart.partition(graph, 2, vertex_weights="rom")


def test_the_volume_of_a_graph_counts_each_foreign_block_once():
    assert flowpart.evaluate(nx.star_graph(4), [0, 1, 1, 1, 2], 3, model="volume").km1 == 2 + 4


def test_nets_may_hold_any_names_and_come_from_a_generator():
    nets = [{"a", 1, (2, 3)}, [(2, 3), b"x", None], iter([b"x", "b", 2.5]), ()]
    result = flowpart.partition((net for net in nets), 2, fixed={"a": 0})
    assert result.by_id == {"a": 0, 1: 0, (2, 3): 0, b"x": 1, "b": 1, 2.5: 1}


def test_numbered_vertices_keep_their_places():
    nets = grid(8)[::-1]
    result = flowpart.partition(nets, 2)
    assert result.km1 == km1(nets, result.blocks) == 8


def test_the_rows_of_an_array_are_cells_and_its_entries_nodes():
    strip = np.array([[i, i + 1, i + 2, -1] for i in range(1, 9)])
    result = flowpart.partition(strip, 2, fixed={0: 0}, net_blocks=True)
    assert (result.blocks.tolist(), result.km1) == ([0] * 4 + [1] * 4, 2)
    assert [sorted(blocks) for blocks in result.net_blocks] == [[-1], *[[0]] * 4, [0, 1], [0, 1], *[[1]] * 4]
    assert flowpart.partition(strip, 2, common_nodes=2).km1 == 1
    scattered = flowpart.partition(strip[:, :3] * 10**10, 2)
    assert (scattered.km1, scattered.net_ids[0]) == (2, 10**10)


def test_a_path_starts_at_the_present_working_folder(tmp_path, monkeypatch):
    (tmp_path / "my 'pairs'.txt").write_text("a b\nb c\nc d\n")
    monkeypatch.chdir(tmp_path)
    result = flowpart.partition("my 'pairs'.txt", 2, format="edges", fixed={"d": 0})
    assert (result.by_id, result.input["file"]) == ({"a": 1, "b": 1, "c": 0, "d": 0}, "my 'pairs'.txt")


@pytest.mark.parametrize("dtype", ["<i4", ">i4", "<i8", "<u1", "<f4"])
def test_arrays_may_have_any_type_and_stride(dtype):
    pins = np.array(list(itertools.chain(*grid(6))), dtype).repeat(2)[::2]
    hypergraph = flowpart.Hypergraph(36, net_start=np.arange(0, 121, 2, dtype=dtype), pins=pins)
    assert flowpart.partition(hypergraph, 2).km1 == 6


def test_ten_million_entries_cross_whole():
    size = 2_000_000
    matrix = sp.diags([1.0] * 5, [-2, -1, 0, 1, 2], shape=(size, size), format="csr")
    score = flowpart.evaluate(matrix, np.arange(size) * 16 // size, 16)
    assert (score.input["pins"], score.km1) == (matrix.nnz, 15 * 4)


@pytest.mark.parametrize(
    ("source", "error", "message"),
    [
        (7, TypeError, "of type int: expected a data frame"),
        (["ab", "bc"], flowpart.InputError, "net 0 is 'ab'"),
        ([[[0], [1]]], flowpart.InputError, "cannot name a vertex"),
        (np.array([[0, 1, 2, 3], [1, 2, 4, -3], [1, 4, 5, 6]]), flowpart.InputError, "cell 1 has the node -3"),
        (flowpart.Hypergraph(2, [[0, 2**32 + 1]]), flowpart.InputError, r"pins\[1\] is 4294967297"),
        (flowpart.Hypergraph(2, [[0, 0.5]]), flowpart.InputError, r"pins\[1\] is 0.5"),
        (flowpart.Hypergraph(2, [[0, 1]], net_weights=[np.nan]), flowpart.InputError, r"net_weights\[0\] is nan"),
    ],
)
def test_a_bad_input_is_refused_with_its_cause(source, error, message):
    with pytest.raises(error, match=message):
        flowpart.partition(source, 2)
