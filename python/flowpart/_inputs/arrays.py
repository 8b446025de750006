"""Arrays and tensors of two dimensions, which may be edges, cells, neighbours, nets or a dense matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, OptionError
from .edges import third_column_weights
from .matrices import from_dense
from .meshes import are_triangles, from_cells, repeats_an_entry
from .names import doubt_about_order, number_integers
from .neighbours import from_neighbours, list_each_other
from .reading import GRAPH_MODELS, Arcs, Input, Nets, Reading

_MODELS = (*GRAPH_MODELS, "mesh", "nets", "adjacency", "incidence", "row-net", "column-net", "plain")


def from_array(array: NDArray[Any], reading: Reading) -> Input:
    model = reading.take_model("an array", *_MODELS)
    if array.size == 0:
        raise InputError(f"the array is empty: its shape is {array.shape}")
    if model is None and reading.options.get("common_nodes") is not None:
        model = "mesh"
    if _is_matrix(array, model):
        return from_dense(array, model, reading)
    model = model or _evident_model(array)
    if model in GRAPH_MODELS:
        return _from_edges(array, model, reading)
    if model == "incidence":
        return _from_incidences(array, reading)
    rows, entries = _entries(array)
    if model == "mesh":
        return from_cells(len(array), rows, entries)
    if model == "adjacency":
        return from_neighbours(len(array), rows, entries, None)
    names, pins = number_integers(entries)
    nets = Nets.of_pins(rows, pins, len(array))
    nets.weights = reading.take_net_weights(len(array))
    return _named(names, nets)


def _is_matrix(array: NDArray[Any], model: str | None) -> bool:
    if model in ("mesh", "nets", "incidence"):
        return False
    if model in ("row-net", "column-net", "plain") or array.dtype.kind in "bc":
        return True
    height, width = array.shape
    if height == width:
        if model in GRAPH_MODELS and height > 3:
            return True
        if height > 2 and (np.array_equal(array, array.T) or not array.diagonal().any()):
            return True
        # A cell does not have one node twice, and a sparse row has many zeros.
        if height > 3 and 2 * np.count_nonzero(np.count_nonzero(array == 0, axis=1) > 1) > height:
            return True
    if model is not None:
        return False
    is_pattern = array.size > 4 and array.min() == 0 and array.max() == 1
    return bool(is_pattern or not _are_whole(array[:, :2] if width == 3 else array[:2] if height == 3 else array))


def _evident_model(array: NDArray[Any]) -> str:
    """The one model that the array fits. It is refused if it fits several."""
    height, width = array.shape
    if not _are_whole(array):
        return "graph"
    if height > 2 and width > 1 and list_each_other(height, *_entries(array)):
        return "adjacency"
    if (height == 2) != (width == 2) and not _are_two_cells(array):
        return "graph"
    may_be_cells = array.dtype.kind != "f" and width > 2 and height != 2
    if may_be_cells and (are_triangles(array) if width == 3 else not repeats_an_entry(array).any()):
        return "mesh"
    readings = ['model="mesh" if a row is a cell', 'model="nets" if it is a net', 'model="row-net" if it is a matrix']
    if min(height, width) <= 3:
        edge = "a column is an edge" if height < width else "a row is an edge"
        readings.insert(0, f'model="graph" if {edge}{" and its weight" * (min(height, width) == 3)}')
    raise InputError(f"the array of {height} by {width} can be read in several ways: give {', '.join(readings)}")


def _are_two_cells(array: NDArray[Any]) -> bool:
    """Two triangles or tetrahedra that share a side could as well be a few edges."""
    height, width = array.shape
    shared = len(np.intersect1d(array[0], array[1])) if height == 2 and width in (3, 4) else 0
    is_path = height == 2 and np.array_equal(array[0, 1:], array[1, :-1])
    return shared == width - 1 and height == 2 and not is_path and not repeats_an_entry(array).any()


def _from_edges(array: NDArray[Any], model: str, reading: Reading) -> Input:
    height, width = array.shape
    is_by_column = (height == 2 and width != 2) or (height == 3 and width > 3)
    columns = array if is_by_column else array.T
    if len(columns) not in (2, 3):
        expected = 'a square matrix, or 2 or 3 rows or columns. For rows of neighbours, give model="adjacency"'
        raise InputError(f'the array is {height} by {width}, but model="{model}" needs {expected}')
    weights = None
    if model != "volume" and len(columns) == 3:
        weights = third_column_weights(np.where(np.isnan(columns[2]), 1, columns[2]), reading)
    elif model != "volume":
        weights = reading.take_net_weights(columns.shape[1])
    ends = _whole_names(columns[:2])
    if ends.min() == -1:
        # An edge with a missing end becomes a loop, which is never cut.
        ends = np.where(ends == -1, ends[::-1], ends)
    names, numbered = number_integers(ends)
    if len(names) > 0 and names[0] == -1:
        names, numbered = names[1:], numbered - 1
    size = _numbered_vertex_count(names, is_by_column, reading.listed_vertex_count)
    if size is not None:
        return Input(size, Arcs(ends[0], ends[1], weights, model))
    return _named(names, Arcs(numbered[0], numbered[1], weights, model))


def _numbered_vertex_count(names: NDArray[Any], is_edge_index: bool, listed: int | None) -> int | None:
    """If the ends are the numbers of vertices, some of which may have no edge, how many vertices there are."""
    if len(names) == 0 or names[0] < 0:
        return None
    size = int(names[-1]) + 1
    if listed is not None:
        return listed if listed >= size else None
    return size if is_edge_index and size <= 2 * len(names) else None


def _from_incidences(array: NDArray[Any], reading: Reading) -> Input:
    order, is_by_column = reading.take("columns"), array.shape[1] != 2
    columns = array if is_by_column else array.T
    if len(columns) != 2:
        raise InputError(f'the array has the shape {array.shape}, but model="incidence" needs two rows or two columns')
    if order is None and is_by_column:
        raise OptionError(
            "say which row holds the nets: columns=[1, 2] if it is the first, "
            "or columns=[2, 1] if it is the second, as in a `hyperedge_index`"
        )
    if order is not None and sorted(order) != [1, 2]:
        raise OptionError("for an array, `columns` is [1, 2] or [2, 1]")
    nets, vertices = _whole_names(columns if order is None or order[0] == 1 else columns[::-1])
    names, pins = number_integers(vertices[vertices != -1])
    nets = nets[vertices != -1]
    net_names, net_of = number_integers(nets[nets != -1])
    net_ids = net_names.tolist()
    found = _named(names, Nets.of_pins(net_of.astype(np.int64), pins[nets != -1]))
    found.net_ids, found.nets.weights = net_ids, reading.take_net_weights(len(net_ids), net_ids)
    return found


def _named(names: NDArray[Any], nets: Nets | Arcs) -> Input:
    ids = names.tolist()
    return Input(len(ids), nets, ids, doubt_about_order=doubt_about_order(ids))


def _entries(array: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The row and the value of each entry that is no padding."""
    entries = _whole_names(array).ravel()
    rows = np.repeat(np.arange(len(array), dtype=np.int32), array.shape[1])
    return (rows[entries != -1], entries[entries != -1]) if entries.min() < 0 else (rows, entries)


def _are_whole(array: NDArray[Any]) -> bool:
    return array.dtype.kind != "f" or bool(((array == np.floor(array)) | np.isnan(array)).all())


def _whole_names(array: NDArray[Any]) -> NDArray[Any]:
    """The array as integers, with -1 for NaN."""
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind != "f" or not _are_whole(array):
        raise InputError("the array must name vertices or nodes by whole numbers")
    array = np.where(np.isnan(array), -1, array)
    if np.abs(array).max() > 2.0 ** (np.finfo(array.dtype).nmant + 1):
        raise InputError(f"the array's names are too large for {array.dtype}, which has rounded them: use integers")
    return array.astype(np.int64)
