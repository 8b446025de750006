"""Options, results, errors and notices have Python's names and forms."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest
from support import grid, km1

import flowpart

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


def test_a_result_has_the_keys_of_the_json_in_snake_case_and_can_be_pickled():
    options = {"ub_factor": np.float32(2), "flow": {"bulk_piercing": False, "budget": math.inf}, "time_limit": None}
    result = pickle.loads(pickle.dumps(flowpart.partition(grid(10), np.int64(2), seed=3, **options)))
    assert result.blocks.dtype == np.int32
    assert (result.km1, result.k, result.seed, result.max_weights) == (km1(grid(10), result.blocks), 2, 3, [52, 52])
    assert result.block_weights == np.bincount(result.blocks).tolist()
    assert (result.balanced, result.cause, result.steiner, result.preset) == (True, None, None, "quality")
    assert "label_propagation" in result.levels[0]["gains"]


def test_a_broken_constraint_is_a_result_with_its_cause():
    result = flowpart.partition(PATH, 2, vertex_weights={"a": 9, "b": 1, "c": 1, "d": 1})
    assert not result.balanced
    assert "9" in result.cause


def test_groups_and_starts_go_by_name():
    for groups in ([{"a", "c"}], {"a": "x", "c": "x", "d": None}):
        assert flowpart.partition(PATH, 2, groups=groups, fixed={"a": 1}).blocks.tolist() == [1, 0, 1, 0]
    grown = flowpart.partition(PATH, 2, initial={"d": 0, "c": 0, "a": 1})
    assert (grown.blocks.tolist(), grown.moved) == ([1, 1, 0, 0], 0)
    assert flowpart.partition(PATH, 2, initial=[{"a": 1}, np.array([0, 1, 0, 1])], by_position=True).km1 == 1


def test_several_weights_are_rows():
    weights = np.array([[1, 0], [1, 0], [0, 1], [0, 1]])
    result = flowpart.partition(PATH, 2, vertex_weights=weights, max_weights=np.array([[1, 1]]), by_position=True)
    assert (result.balanced, result.km1) == (True, 2)


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda rows: rows[::-1].copy()[::-1]])
def test_rows_of_weights_cross_in_their_order_whatever_their_layout(layout):
    weights, blocks = layout(np.arange(15.0).reshape(5, 3) ** 2), np.array([0, 1, 1, 0, 1])
    expected = [[column[blocks == block].sum() for block in (0, 1)] for column in weights.T]
    for score in (
        flowpart.evaluate(flowpart.Hypergraph(5, [[0, 1]], vertex_weights=weights), blocks, 2),
        flowpart.evaluate(flowpart.Hypergraph(5, [[0, 1]]), blocks, 2, vertex_weights=weights),
    ):
        assert [weight["block_weights"] for weight in score.weights] == expected


def test_a_target_may_be_a_graph_a_matrix_or_a_path(tmp_path):
    line = nx.Graph([(0, 1, {"weight": 7})])
    (tmp_path / "line").write_text("2 1 1\n2 7\n1 7\n")
    for target in (line, nx.to_scipy_sparse_array(line), tmp_path / "line"):
        assert flowpart.partition(PATH, target=target).steiner == 7
    assert flowpart.partition(PATH, target=line).links == [{"from": 0, "to": 1, "length": 7, "traffic": 1}]


def test_a_hierarchy_may_be_a_tuple_or_an_array():
    result = flowpart.partition(PATH, hierarchy=(2, 2), distances=np.array([1, 7]))
    assert (result.k, result.steiner, result.links) == (4, 9, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": -1}, "^`time_limit` must be"),
        ({"time_limt": 1}, "unknown option `time_limt`; did you mean `time_limit`"),
        ({"ub_factor": 1, "max_weights": 9}, "`ub_factor` cannot go with `max_weights`"),
        ({"flow": {"bulk_piercing": 3}}, "`flow.bulk_piercing`"),
        ({"epsilon": math.nan}, "`epsilon` must be .*NaN"),
        ({"seed": object()}, "`seed` cannot take"),
        ({"fixed": "pads.fix"}, "`fixed` must be a list of numbers"),
        ({"fixed": [0, 1]}, "`fixed` has 2 entries"),
        ({"vertex_weights": {"a": 1}}, 'vertex_weights.*"b"'),
        ({"vertex_weights": np.ones((2, 4))}, "has 2 rows"),
        ({"groups": ["a", "b"]}, "`groups` must hold collections"),
        ({"model": "row-net"}, "`model` is 'row-net'"),
        ({"encoding": "latin1"}, "`encoding` does not apply"),
        ({"by_position": True}, "`by_position` has no effect"),
        ({"fixed": [0, -1, -1, -1]}, "by_position=True"),
        ({"fixed": {"a": 0, "z": 1}}, 'fixed.*"z"'),
        ({"groups": [["a", "z"]]}, 'groups.*"z"'),
        ({"initial": {"a": 0, "y": 1, "z": 1}}, "initial"),
        ({"net_weights": [1, 2]}, "lists 3 nets"),
        ({"on_progress": 1}, "`on_progress` must be a function"),
    ],
)
def test_a_bad_option_is_refused_by_its_python_name(options, message):
    with pytest.raises(flowpart.OptionError, match=message):
        flowpart.partition(PATH, 2, **options)


def test_an_error_in_a_file_has_its_place(tmp_path):
    path = tmp_path / "myDesign.hgr"
    path.write_text("1 2\n1 3\n")
    with pytest.raises(flowpart.InputError, match=r"myDesign\.hgr:2: pin 3") as caught:
        flowpart.partition(path, 2)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == (str(path), 2)


def test_notices_are_warnings_that_point_at_the_call():
    weights = dict.fromkeys("abcdz", 1)
    with pytest.warns(flowpart.FlowpartWarning, match='"z"') as caught:
        flowpart.partition(PATH, 2, vertex_weights=weights)
    assert caught[0].filename == __file__
    notices = []
    flowpart.partition(PATH, 2, vertex_weights=weights, on_notice=notices.append)
    assert "`vertex_weights`" in notices[0]


def test_progress_is_a_callback():
    seen = []
    flowpart.partition(grid(40), 2, runs=2, on_progress=seen.append)
    assert {"coarsening", "label_propagation"} <= {progress.phase for progress in seen}
    assert seen[-1].run >= 2


def test_a_fault_that_python_finds_itself_names_its_option():
    with pytest.raises(flowpart.OptionError) as raised:
        flowpart.partition([(0, 1), (1, 2)], 2, by_position="yes")
    assert pickle.loads(pickle.dumps(raised.value)).option == "by_position"
