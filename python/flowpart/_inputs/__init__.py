"""Tells which kind of object a caller has given, and hands it to the reader of that kind.

SciPy, NetworkX and the libraries of data frames are used only if the caller has loaded them.
"""

import os
import sys
from collections.abc import Iterable
from typing import Any

from .._errors import InputError
from .._frames import is_frame
from .._hypergraph import Hypergraph
from .._values import as_array, is_array, is_mapping
from .arrays import from_array
from .graphs import from_edge_view, from_graph
from .lists import from_rows
from .mappings import from_mapping
from .matrices import from_matrix
from .reading import File, Input, Nets, Reading
from .tables import FrameInput, from_frame

_KINDS = "a data frame, an array, a SciPy sparse matrix, a NetworkX graph, an iterable of nets, a path or a Hypergraph"
_FILE_OPTIONS = ("format", "model", "columns", "header", "encoding")
#: Iterating over these gives their nodes, and not their nets.
_OTHER_HYPERGRAPHS = {"xgi": "`.edges.members(dtype=dict)`", "hypernetx": "`.incidence_dict`"}


def read(source: Any, reading: Reading) -> Input | FrameInput | File:
    """Takes from `reading` the options that say how to read this kind of source."""
    if isinstance(source, str | bytes | os.PathLike):
        return File(source, {name: value for name in _FILE_OPTIONS if (value := reading.take(name)) is not None})
    if isinstance(source, Hypergraph):
        nets = Nets(source.net_start, source.pins, source.net_weights)
        return Input(source.vertex_count, nets, source.vertex_ids, source.net_ids, source.vertex_weights)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        return from_matrix(source, reading)
    if networkx := sys.modules.get("networkx"):
        if isinstance(source, networkx.Graph):
            return from_graph(source, reading)
        if type(source).__module__ == networkx.reportviews.__name__:
            return from_edge_view(source, reading)
    if is_frame(source):
        return from_frame(source, reading)
    _refuse_other_graphs(source)
    if is_mapping(source):
        return from_mapping(source, reading)
    if is_array(source):
        array = as_array("the input", source)
        if array.ndim == 2 and array.dtype.kind in "biufc":
            return from_array(array, reading)
        source = array.tolist()
    if not isinstance(source, Iterable):
        raise TypeError(f"the input is of type {type(source).__name__}: expected {_KINDS}")
    return from_rows(source, reading)


def _refuse_other_graphs(source: object) -> None:
    library = type(source).__module__.partition(".")[0]
    if library in _OTHER_HYPERGRAPHS:
        cure = f'give its {_OTHER_HYPERGRAPHS[library]} with model="nets", or save it as HIF, which keeps its weights'
        raise InputError(f"the input is an object of {library}: {cure}")
    if not is_mapping(source) and hasattr(source, "edge_index"):
        raise InputError(f"the input is of type {type(source).__name__}: give its `edge_index`")
