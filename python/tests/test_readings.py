"""An object gets the reading that its data show, or a refusal that names the readings which fit."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from support import Tensor, grid, km1

import flowpart

EDGES = grid(4)
GRAPH = nx.Graph(EDGES)
NEIGHBOURS = [sorted(GRAPH[v]) for v in range(16)]
WEIGHTED = [(u, v, 2 + (u + v) % 3) for u, v in EDGES]
BLOCKS = [v * 7 % 5 % 2 for v in range(16)]


@pytest.mark.parametrize(
    "source",
    [
        NEIGHBOURS,
        [Tensor(row) for row in NEIGHBOURS],
        [[u + 1 for u in row] for row in NEIGHBOURS],
        np.array([row + [-1] * (4 - len(row)) for row in NEIGHBOURS]),
        nx.to_dict_of_lists(GRAPH),
        nx.to_numpy_array(GRAPH, range(16)),
        list(zip(*Tensor(np.array(EDGES).T), strict=True)),
        [(float(u), v) for u, v in EDGES] + [(3, None), (np.nan, 4), (pd.NA, "")],
        [(u, v, -1, -1) for u, v in EDGES] + [(3, -1, -1, -1)],
        np.array(EDGES + [(v, u) for u, v in EDGES]).T,
    ],
)
def test_each_form_of_a_graph_cuts_its_edges(source):
    score = flowpart.evaluate(source, BLOCKS, 2)
    assert (score.input["vertices"], score.km1) == (16, km1(EDGES, BLOCKS))


@pytest.mark.parametrize(
    ("source", "cure"),
    [
        (WEIGHTED, 'model="nets".*model="graph"'),
        ([tuple(map(str, row)) for row in WEIGHTED], "weight"),
        (np.array(WEIGHTED), 'model="graph".*model="mesh"'),
        (np.array(EDGES).T.tolist(), "columns of a list of edges"),
        ({"source": [0, 1, 2], "target": [1, 2, 3]}, "data frame"),
        ({"a": ["b", "c"], "b": ["d"]}, 'model="adjacency"'),
        ([[1, 2], [2], [0, 1, 3], []], 'model="adjacency"'),
        ([(f"user {i % 3}", f"item {i % 4}") for i in range(9)], 'model="incidence"'),
        ([("a", "b", 1, 2), ("b", "c", 3, 4), ("c", "d", 5, 6), ("d", "a", 7, 8)], "data frame"),
        (nx.to_numpy_array(GRAPH, dtype=int).tolist(), "matrix"),
        (np.arange(24).reshape(6, 4) % 3, "matrix"),
        (np.arange(1, 21).reshape(10, 2) / 7, "points"),
        (np.array(EDGES, np.float32) + 2**25, "rounded"),
        (sp.csr_array(([0.0], ([0], [1])), (2, 3)), "nothing but zeros"),
        (GRAPH.degree, "graph itself"),
        (nx.Graph([(np.nan, 1)]), "missing name"),
        ([("a", "b", -1), ("a", "b", 2)], "is -1"),
    ],
)
def test_an_object_that_fits_several_readings_is_refused(source, cure):
    with pytest.raises(flowpart.InputError, match=cure):
        flowpart.partition(source, 2)


def test_a_third_item_that_holds_times_is_no_weight():
    calls = [(f"host {u}", f"host {v}", 1_700_000_000 + 13 * u + v) for u, v in EDGES]
    assert flowpart.partition(calls, 2).km1 == 4


def test_an_edge_index_keeps_the_vertices_that_have_no_edge():
    edge_index = Tensor([[0, 1, 4], [1, 2, 5]])
    assert len(flowpart.partition(edge_index, 2).blocks) == 6
    assert flowpart.partition(edge_index, 2, vertex_weights=np.ones(8)).block_weights == [4, 4]


def test_net_blocks_follow_the_edges_as_they_were_listed():
    edges = [(5, 2), (0, 3), (2, 2), (0, 1), (2, 5), (4, 0), (3, 0), (1, 4)]
    blocks = [0, 1, 2, 0, 2, 1]
    score = flowpart.evaluate(edges, blocks, 3, net_blocks=True)
    assert [set(spanned) for spanned in score.net_blocks] == [{blocks[u], blocks[v]} for u, v in edges]


def test_a_list_is_refused_for_a_graph_whose_numbers_are_out_of_order():
    graph = nx.Graph([(2, 0), (0, 1)])
    with pytest.raises(flowpart.OptionError, match="another order"):
        flowpart.evaluate(graph, [0, 1, 1], 2)
    assert flowpart.evaluate(graph, [0, 1, 0], 2, by_position=True).km1 == 2
    with pytest.raises(flowpart.OptionError, match="`target` are numbers"):
        flowpart.partition(EDGES, target=graph)


def test_the_blocks_of_a_result_keep_their_names_when_the_rows_are_shuffled():
    edges = [(f"v{u}", f"v{v}") for u, v in EDGES]
    result = flowpart.partition(edges, 2)
    shuffled = edges[5::2] + edges[:5] + edges[6::2]
    assert flowpart.evaluate(shuffled, result.blocks, 2).km1 == flowpart.evaluate(shuffled, result, 2).km1 == 4


def test_pairs_of_a_vertex_and_its_weight_go_by_name():
    score = flowpart.evaluate(GRAPH, dict(enumerate(BLOCKS)), 2, vertex_weights=GRAPH.degree)
    assert score.block_weights == [sum(len(NEIGHBOURS[v]) for v in range(16) if BLOCKS[v] == b) for b in (0, 1)]
    with pytest.raises(flowpart.OptionError, match="give a dict"):
        flowpart.partition(GRAPH, 2, vertex_weights=list(GRAPH.degree))


def test_an_attribute_that_no_edge_has_is_refused():
    with pytest.raises(flowpart.OptionError, match="'wieght'.*'weight'"):
        flowpart.partition(nx.les_miserables_graph(), 2, weight="wieght")
