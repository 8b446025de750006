"""Iterables of rows, which may be nets, edges, lists of neighbours or cells."""

import itertools
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._values import as_array, as_scalar, is_array, is_collection, is_missing, is_number
from .edges import attribute_weights, from_named_edges, third_column_weights, weights_or_ones
from .meshes import from_cells
from .names import doubt_about_order, number_names
from .neighbours import from_neighbours, list_each_other
from .reading import GRAPH_MODELS, Arcs, Input, Nets, Reading

MODELS = ("nets", *GRAPH_MODELS, "adjacency", "mesh", "incidence")
_NUMERAL = re.compile(r"\s*-?\d*\.?\d+(e[-+]?\d+)?\s*", re.IGNORECASE)


class Rows:
    """Rows whose entries have been numbered. A missing entry, or -1 as padding, is left out."""

    def __init__(self, rows: list[Sequence[Any]]) -> None:
        self.count = len(rows)
        sizes = np.fromiter(map(len, rows), np.int64, len(rows))
        #: The length of all rows, if they have the same.
        self.width = int(sizes[0]) if len(rows) > 0 and (sizes == sizes[0]).all() else None
        self.names, entries = number_names(list(itertools.chain.from_iterable(rows)))
        self.are_numbered = all(isinstance(name, int) and abs(name) < 2**63 for name in self.names)
        if self.are_numbered and self.width and self.names[:1] == [-1]:
            is_padding = (entries <= 0).reshape(-1, self.width)
            if (is_padding[:, 1:] >= is_padding[:, :-1]).all():
                self.names, entries = self.names[1:], np.maximum(entries - 1, -1)
        #: The row of each entry, and its place in `names`.
        self.rows: NDArray[Any] = np.repeat(np.arange(len(rows), dtype=np.int32), sizes)[entries >= 0]
        self.entries: NDArray[Any] = entries[entries >= 0]

    def numbers(self, model: str) -> NDArray[np.int64]:
        if not self.are_numbered:
            raise InputError(f'model="{model}" needs rows of whole numbers. Give names as a mapping from each vertex')
        return np.take(np.array(self.names, np.int64), self.entries)

    def are_neighbours(self) -> bool:
        return self.are_numbered and list_each_other(self.count, self.rows, self.numbers("adjacency"))

    def count_with_repeats(self) -> int:
        pins, counts = np.unique(self.rows.astype(np.int64) * len(self.names) + self.entries, return_counts=True)
        return len(np.unique(pins[counts > 1] // max(len(self.names), 1)))


def from_rows(source: Iterable[Any], reading: Reading, net_ids: Sequence[Hashable] | None = None) -> Input:
    model = reading.take_model("a list of rows", *MODELS)
    if model is None and reading.options.get("common_nodes") is not None:
        model = "mesh"
    given = _in_order(source) if isinstance(source, set | frozenset) else list(source)
    lists = [members(f"net {index}", row) if type(row) not in (list, tuple) else row for index, row in enumerate(given)]
    # A set has no third item that could be a weight.
    are_ordered = not any(isinstance(row, set | frozenset) for row in given)
    if model == "incidence":
        return _from_incidences(lists, reading)
    if model in (None, *GRAPH_MODELS) and are_ordered and _have_edge_data(lists, model):
        return _from_edges_with_data(lists, model, reading)
    rows = Rows(lists)
    if model == "mesh":
        if rows.are_numbered:
            return from_cells(rows.count, rows.rows, rows.numbers(model))
        return Input(rows.count, Nets.of_pins(rows.entries, rows.rows), net_ids=rows.names)
    if model == "adjacency" or (model != "nets" and net_ids is None and rows.are_neighbours()):
        return from_neighbours(rows.count, rows.rows, rows.numbers("adjacency"), model)
    if model is None:
        _refuse_other_readings(lists, rows, are_ordered)
    nets = Nets.of_pins(rows.rows, rows.entries, rows.count)
    nets.weights = None if model == "volume" else reading.take_net_weights(rows.count, net_ids)
    found = _as_arcs(nets, model) if model in GRAPH_MODELS or (model is None and rows.width == 2) else nets
    return Input(len(rows.names), found, rows.names, net_ids, doubt_about_order=doubt_about_order(rows.names))


def members(place: str, row: Any) -> Sequence[Any]:
    if isinstance(row, set | frozenset):
        return _in_order(row)
    if not is_collection(row):
        raise InputError(f"{place} is {row!r}: expected a collection of vertices, such as a set or a list")
    return list(as_array(place, row).tolist() if is_array(row) else row)


def _in_order(items: Iterable[Any]) -> list[Any]:
    """A set of strings has another order in each process, and the same seed should give the same partition."""
    return sorted(items, key=lambda item: repr(_in_order(item) if isinstance(item, frozenset) else item))


def _have_edge_data(lists: list[Sequence[Any]], model: str | None) -> bool:
    """Whether each row is two names and perhaps a weight or attributes, which cannot be taken for a third name."""
    longer = [row for row in lists if len(row) != 2]
    if not longer or not all(len(row) in (3, 4) for row in longer):
        return False
    if all(isinstance(row[-1], Mapping) for row in longer):
        return True
    thirds = [as_scalar(row[2]) for row in longer if not is_missing(row[2])]
    if not thirds or any(len(row) == 4 for row in longer) or not all(map(is_number, thirds)):
        return False
    ends = [as_scalar(end) for row in lists for end in row[:2]]
    if model is not None:
        return len(longer) == len(lists) or not all(map(is_number, ends))
    if not any(is_number(end) and not is_missing(end) for end in ends):
        return True
    return all(not is_number(end) or end % 1 == 0 for end in ends) and any(third % 1 != 0 for third in thirds)


def _from_edges_with_data(lists: list[Sequence[Any]], model: str | None, reading: Reading) -> Input:
    data = [as_scalar(row[-1]) if len(row) > 2 else None for row in lists]
    if model == "volume":
        weights = None
    elif any(isinstance(entry, Mapping) for entry in data):
        weights = attribute_weights([entry or {} for entry in data], reading)
    else:
        weights = weights_or_ones("the edges' third item", data)
        weights = third_column_weights(np.ones(len(data)) if weights is None else weights, reading)
    return from_named_edges([end for row in lists for end in row[:2]], weights, model)


def _as_arcs(nets: Nets, model: str | None) -> Arcs:
    sizes = np.diff(nets.start)
    if sizes.max(initial=0) > 2:
        found = f'row {sizes.argmax()} has {sizes.max()} names, but model="{model}" needs two, and perhaps a weight'
        raise InputError(f'{found}. For lists of neighbours, give model="adjacency"')
    # A row with one name becomes a loop, and one with none a loop at -1.
    pins = np.append(nets.pins, -1)
    tails, heads = (np.where(sizes > 0, pins[at], -1) for at in (nets.start[:-1], nets.start[1:] - 1))
    return Arcs(tails, heads, nets.weights, model)


def _from_incidences(lists: list[Sequence[Any]], reading: Reading) -> Input:
    if any(len(row) != 2 for row in lists):
        raise InputError('under model="incidence" each row is a net and one of its vertices. A frame may have more')
    (net_ids, nets), (names, pins) = (number_names([row[column] for row in lists]) for column in (0, 1))
    is_pin = (nets >= 0) & (pins >= 0)
    found = Nets.of_pins(nets[is_pin], pins[is_pin], len(net_ids))
    found.weights = reading.take_net_weights(len(net_ids), net_ids)
    return Input(len(names), found, names, net_ids, doubt_about_order=doubt_about_order(names))


def _refuse_other_readings(lists: list[Sequence[Any]], rows: Rows, are_ordered: bool) -> None:
    """Rows are nets, and pairs are edges, unless they have the shape of something else as well."""
    other = _other_reading_in_order(lists, rows) if are_ordered else None
    are_row_numbers = rows.are_numbered and rows.names and rows.names[0] >= 0 and rows.names[-1] == rows.count - 1
    if other is None and rows.width != 2 and are_row_numbers and not (rows.numbers("adjacency") == rows.rows).any():
        other = 'model="adjacency" if row v lists the neighbours of vertex v'
    if other:
        own = 'model="graph" if each row is an edge' if rows.width == 2 else 'model="nets" if each row is a net'
        raise InputError(f"the rows can be read in two ways: give {own}, or {other}")


def _other_reading_in_order(lists: list[Sequence[Any]], rows: Rows) -> str | None:
    width = rows.width or 0
    if width > 1 and rows.names and all(map(is_number, rows.names)) and any(name % 1 for name in rows.names):
        return "an array if they are a matrix. Points need the graph of their nearest neighbours"
    if width == 2:
        # A star or a matching has two columns that share no name, too.
        firsts, seconds = ({as_scalar(row[end]) for row in lists} for end in (0, 1))
        is_log = firsts.isdisjoint(seconds) and all(1 < len(side) < rows.count for side in (firsts, seconds))
        return 'model="incidence" if it is a net and one of its vertices' if is_log else None
    if rows.count in (2, 3) and (rows.count_with_repeats() > 0 or (rows.count == 2 and width > 3)):
        return "an array, or `zip(*rows)`, if they are the columns of a list of edges. For CSR arrays, give a matrix"
    if width == 3 and all(_may_be_weight(row[2]) for row in lists) and not all(is_missing(row[2]) for row in lists):
        return 'model="graph" if it is an edge and its weight as a number, or model="mesh" if it is a triangle'
    if width > 2 and rows.are_numbered and 2 * rows.count_with_repeats() > rows.count:
        return "an array if they are a matrix"
    if width > 2 and {True} in (kinds := [_kinds(lists, column) for column in range(width)]) and {False} in kinds:
        return "a data frame if they are a table's records, with names in some columns and numbers in others"
    return None


def _may_be_weight(value: Any) -> bool:
    return (
        is_missing(value) or is_number(as_scalar(value)) or (isinstance(value, str) and bool(_NUMERAL.fullmatch(value)))
    )


def _kinds(lists: list[Sequence[Any]], column: int) -> set[bool]:
    """Whether the column's entries are text."""
    return {isinstance(row[column], str) for row in lists if not is_missing(row[column])}
