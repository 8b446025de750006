"""NetworkX's graphs, and its views of their edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, OptionError
from .._values import is_missing, numbers
from .edges import attribute_weights
from .lists import from_rows
from .reading import GRAPH_MODELS, Arcs, Input, Reading


def from_graph(graph: Any, reading: Reading) -> Input:
    model = reading.take_model("a graph", *GRAPH_MODELS)
    names = list(graph)
    if missing := [name for name in names if not isinstance(name, str) and is_missing(name)]:
        raise InputError(f"the graph has the node {missing[0]!r}, which stands for a missing name: remove it")
    vertex_of = {node: vertex for vertex, node in enumerate(names)}
    edges = list(graph.edges(data=True))
    tails, heads = (np.fromiter((vertex_of[edge[end]] for edge in edges), np.int32, len(edges)) for end in (0, 1))
    weights = None if model == "volume" else attribute_weights([edge[2] for edge in edges], reading)
    found = Input(len(names), Arcs(tails, heads, weights, model), names, vertex_weights=_node_weights(graph, reading))
    if found.is_numbered_otherwise():
        found.doubt_about_order = "the graph's nodes are numbers, and it holds them in another order"
    return found


def from_edge_view(view: Any, reading: Reading) -> Input:
    """`graph.edges`, with or without data and keys."""
    if "Edge" not in type(view).__name__:
        raise InputError(f"the input is a {type(view).__name__}, which has no edges: give the graph itself")
    edges = list(view.data() if hasattr(view, "data") else view)
    if getattr(view, "keys", None) is True:
        edges = [(*edge[:2], *edge[3:]) for edge in edges]
    reading.options["model"] = reading.take_model("a view of edges", *GRAPH_MODELS) or "graph"
    return from_rows(edges, reading)


def _node_weights(graph: Any, reading: Reading) -> NDArray[Any] | None:
    """From the attributes that `vertex_weights` names, or else from "weight". A node without one weighs 1."""
    given = reading.options.get("vertex_weights")
    names: Any = [given] if isinstance(given, str) else given
    is_named = isinstance(names, list | tuple) and len(names) > 0 and all(isinstance(name, str) for name in names)
    if given is not None and not is_named:
        return None
    reading.take("vertex_weights")
    columns = []
    for name in names if is_named else ["weight"]:
        values = [value for _, value in graph.nodes(data=name)]
        if not all(map(is_missing, values)):
            columns.append(numbers(name, [1 if is_missing(value) else value for value in values], rows=True))
        elif is_named:
            raise OptionError(f"`vertex_weights` names the attribute {name!r}, which no node has", "vertex_weights")
    return np.column_stack(columns) if columns else None
