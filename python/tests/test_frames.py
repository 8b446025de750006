"""Data frames go in, as the input and as options, and results come back in the same library."""

import html
import pickle

import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import flowpart

EDGES = {"source": list("abcde"), "target": list("bcdef")}
each_library = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])


@each_library
@pytest.mark.parametrize("names", [list("abcdef"), [7, 9, 20, 21, 50, 51], [2**62 + v for v in range(6)]])
def test_a_result_is_a_frame_of_the_inputs_library_and_type(frame, names):
    edges = frame({"source": names[:-1], "target": names[1:]})
    result = flowpart.partition(edges, 2, fixed=frame({"id": [names[5]], "block": [0]}))
    assert type(result.to_frame()) is type(edges)
    assert nw.from_native(result.to_frame()).rows() == list(zip(names, [1, 1, 1, 0, 0, 0], strict=True))
    assert flowpart.partition(edges, 2, initial=result.to_frame()).moved == 0


@each_library
def test_weights_and_groups_go_by_the_ids_in_their_frame(frame):
    weights = frame({"id": list("fedcba"), "bytes": [1, 1, 1, 1, 1, 5], "reads": [3, 1, 2, 0, 4, 5]})
    score = flowpart.evaluate(frame(EDGES), dict(zip("abcdef", [0, 0, 1, 1, 1, 1])), 2, vertex_weights=weights)
    assert [weight["block_weights"] for weight in score.weights] == [[6, 4], [9, 6]]
    groups = frame({"id": list("afbcde"), "group": ["x", "x", None, None, None, None]})
    result = flowpart.partition(frame(EDGES), 2, groups=groups)
    assert (result.balanced, result.km1, result.by_id["a"]) == (True, 2, result.by_id["f"])


def test_an_index_holds_names_and_nan_is_no_group():
    edges = list(zip(*EDGES.values(), strict=True))
    weights = pd.DataFrame({"load": [1, 1, 1, 1, 1, 5]}, index=list("fedcba"))
    assert flowpart.partition(edges, 2, vertex_weights=weights, fixed={"a": 0}).blocks.tolist() == [0, 1, 1, 1, 1, 1]
    result = flowpart.partition(edges, 2, groups=pd.Series([1, 1, *[np.nan] * 4], index=list("afbcde")))
    assert (result.balanced, result.km1) == (True, 2)
    assert flowpart.partition(pd.DataFrame(EDGES).assign(weight=3).set_index(["source", "target"]), 2).km1 == 3


@each_library
def test_a_missing_name_is_no_vertex(frame):
    edges = frame({"source": [1, 2, 3, None], "target": [2, 3, 4, 4]})
    assert flowpart.partition(edges, 2, on_notice=lambda _: None).vertex_ids == [1, 2, 3, 4]


def test_categories_of_two_columns_go_by_their_names():
    categorical = pd.DataFrame(EDGES).astype("category")
    for edges in (categorical, pa.table(categorical), pl.DataFrame(EDGES).cast(pl.Categorical), pa.record_batch(EDGES)):
        result = flowpart.partition(edges, 2)
        assert (result.vertex_ids, result.km1) == (list("abcdef"), 1)


@pytest.mark.parametrize(
    ("source", "options", "cure"),
    [
        (pl.DataFrame({**EDGES, "port": [80, 443, 80, 22, 80]}), {}, "columns"),
        (pl.DataFrame({"query": [0, 0, 1, 1], "item": [0, 1, 1, 2]}), {}, 'model="incidence"'),
        (pl.DataFrame(EDGES).lazy(), {}, "collect"),
        (pl.DataFrame({"query": [0, 1], "items": [[1, 2], [2]]}), {}, "explode"),
        (pd.DataFrame(np.eye(3), index=list("abc"), columns=list("abc")), {}, "matrix"),
        (pd.DataFrame(EDGES), {"vertex_weights": np.arange(6)}, "by_position"),
    ],
)
def test_a_doubtful_frame_is_refused(source, options, cure):
    with pytest.raises(flowpart.FlowpartError, match=cure):
        flowpart.partition(source, 2, **options)


def test_a_notebook_shows_a_summary_and_the_report():
    with flowpart.Partitioner() as partitioner:
        result = partitioner.partition(pd.DataFrame({**EDGES, "weight": [70, 70, 37, 70, 70]}), 2, fixed={"a": 0})
    assert "6 vertices, 5 nets, 10 pins" in result._repr_html_()
    report = result.report()
    assert "<dt>km1</dt><dd>37 " in report.html and "Time per phase" in report.html
    assert html.escape(report.html) in report._repr_html_()
    with pytest.raises(flowpart.FlowpartError, match="pickled"):
        pickle.loads(pickle.dumps(result)).report()


def test_a_report_is_refused_once_the_input_has_changed():
    hypergraph = flowpart.Hypergraph(4, [[0, 1], [1, 2], [2, 3]], net_weights=[5, 1, 5])
    result = flowpart.partition(hypergraph, 2)
    hypergraph.net_weights[1] = 2
    with pytest.raises(flowpart.InputError, match="has changed"):
        result.report()
