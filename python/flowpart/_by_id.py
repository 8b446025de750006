"""The options that give a value to each vertex: `vertex_weights`, `fixed`, `initial`, `groups`, and the blocks to score.

Whatever goes by name crosses as a frame of ids and values, so the library has the one rule for ids that miss.
"""

import functools
import sys
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import OptionError
from ._frames import Column, Frame, column_of, is_frame
from ._inputs.reading import Input
from ._message import Message
from ._results import Result, ids_of_blocks
from ._values import as_scalar, is_array, is_collection, is_mapping, is_missing, is_number, numbers

#: The title of each option's values in a frame.
TITLES = {"vertex_weights": "weight", "fixed": "block", "initial": "block", "blocks": "block", "groups": "group"}


class VertexValues:
    """Attaches such options to a message. `known` is the input, unless only the library knows its vertices."""

    def __init__(self, message: Message, known: Input | None, by_position: bool) -> None:
        self._message, self._known, self._by_position = message, known, by_position
        #: Whether any option was a list in vertex order.
        self.has_list = False

    def attach(self, name: str, values: Any) -> object:
        if name == "initial" and _are_several(values):
            return [self.attach(name, blocks) for blocks in values]
        if isinstance(values, Result):
            values = values.by_id
        if is_frame(values):
            frame = Frame(values, keeps_index=True)
            self.has_list = True
            return self._frame(name, [frame.column(at) for at in range(len(frame.series))])
        if is_mapping(values) or _is_view_of_pairs(values):
            return self._pairs(name, list(values.items() if is_mapping(values) else values))
        if name == "groups":
            return self._groups(values)
        if is_collection(values) and not is_array(values):
            values = _in_order(name, values)
            if self._are_pairs(name, values):
                return self._pairs(name, values)
        return self._list(name, values)

    def _are_pairs(self, name: str, rows: list[Any]) -> bool:
        """Whether the rows are pairs of an id and its value, as `items()` gives them."""
        if not rows or not all(isinstance(row, tuple | list) and len(row) == 2 for row in rows):
            return False
        firsts = [as_scalar(row[0]) for row in rows]
        if name != "vertex_weights" or not all(map(is_number, firsts)):
            return True
        known = self._known
        ids = set(known.vertex_ids or range(known.vertex_count) if known else firsts)
        if len(set(firsts)) == len(rows) > 2 and ids.issubset(firsts) and not self._by_position:
            raise OptionError(
                "`vertex_weights` has pairs whose first items name the vertices: "
                "give a dict if they are ids, or an array if each vertex has two weights"
            )
        return False

    def _list(self, name: str, values: Any) -> object:
        known = self._known
        if (known is None or known.doubt_about_order) and not self._by_position and (ids := ids_of_blocks(values)):
            return self._pairs(name, list(zip(ids, values.tolist(), strict=True)))
        self.has_list = True
        array = numbers(name, values, rows=name == "vertex_weights", error=OptionError)
        if known is None:
            columns = array.T if array.ndim == 2 else [array]
            return self._frame(name, [Column(TITLES[name], column) for column in columns])
        # Weights cross as one flat array, in which the library could not see that they are too many or transposed.
        if len(array) != known.vertex_count:
            found = f"{len(array)} {'rows' if array.ndim == 2 else 'entries'}"
            raise OptionError(f"`{name}` has {found}, but there are {known.vertex_count} vertices", name)
        if known.doubt_about_order and not self._by_position:
            cure = "give a mapping from names, or by_position=True if it follows the order of `vertex_ids`"
            raise OptionError(f"`{name}` is a list without names, but {known.doubt_about_order}: {cure}", name)
        return self._message.attach(array if name == "vertex_weights" else _free_where_missing(array))

    def _groups(self, groups: Any) -> object:
        collections = list(groups) if is_collection(groups) else [groups]
        if not all(map(is_collection, collections)):
            raise OptionError(
                "`groups` must hold collections of vertices, or map each vertex to the name of its group", "groups"
            )
        members = [[as_scalar(vertex) for vertex in group if not is_missing(vertex)] for group in collections]
        if self._by_position:
            self.has_list = True
            return members
        return self._pairs("groups", _joined(members))

    def _pairs(self, name: str, pairs: list[Any]) -> object:
        pairs = [(vertex_id, value) for vertex_id, value in pairs if not is_missing(value)]
        values = [value for _, value in pairs]
        if name == "groups":
            labels: dict[Any, int] = {}
            codes = np.array([labels.setdefault(as_scalar(value), len(labels)) for value in values], np.int32)
            columns = [Column("group", codes, [f"group {code}" for code in range(len(labels))])]
        else:
            array = numbers(name, values, rows=name == "vertex_weights", error=OptionError)
            columns = [Column(TITLES[name], column) for column in (array.T if array.ndim == 2 else [array])]
        if not pairs and name in ("fixed", "groups"):
            return None
        return self._frame(name, [column_of("id", [vertex_id for vertex_id, _ in pairs]), *columns])

    def _frame(self, name: str, columns: list[Column]) -> object:
        fields: dict[str, Any] = {"byPosition": self._by_position}
        if self._known and self._known.vertex_ids is not None:
            ids = self._ids
            if ids.names is not None and self._labels is not None:
                columns = [
                    self._labelled(column) if at == _id_place(columns) else column for at, column in enumerate(columns)
                ]
            fields["vertexIds"] = ids.attached_to(self._message)
        return {"$frame": [column.attached_to(self._message) for column in columns], **fields}

    @functools.cached_property
    def _labels(self) -> dict[Any, str] | None:
        """A different text for each name, if the names are not all numbers or all text."""
        assert self._known and self._known.vertex_ids is not None
        ids = self._known.vertex_ids
        if all(isinstance(name, str) and name for name in ids) or all(
            isinstance(name, int | np.integer) for name in ids
        ):
            return None
        labels = {name: repr(name) for name in ids}
        is_clear = len(set(labels.values())) == len(labels)
        return labels if is_clear else {name: f"{name!r} (vertex {vertex})" for vertex, name in enumerate(ids)}

    @functools.cached_property
    def _ids(self) -> Column:
        assert self._known and self._known.vertex_ids is not None
        return column_of(None, self._known.vertex_ids if self._labels is None else list(self._labels.values()))

    def _labelled(self, column: Column) -> Column:
        assert self._labels is not None and column.values is not None
        names = column.values.tolist() if column.names is None else column.names
        codes = np.arange(len(names)) if column.names is None else column.values
        return Column(column.title, codes, [self._labels.get(name) or repr(name) for name in names])


def _id_place(columns: list[Column]) -> int | None:
    """Names that are neither numbers nor text can only be in a mapping's keys or in an index."""
    return 0 if columns[0].title in ("id", "") and columns[0].values is not None else None


def listed_vertex_count(options: dict[str, Any]) -> int | None:
    """The length of an array in vertex order, which also counts the vertices that have no edge."""
    for name in ("vertex_weights", "fixed", "initial", "blocks"):
        values = options.get(name)
        if is_mapping(values) or is_frame(values) or (name == "initial" and _are_several(values)):
            continue
        if (is_array(values) and is_collection(values)) or (
            isinstance(values, list) and values and is_number(values[0])
        ):
            return len(values)  # type: ignore[arg-type]
    return None


def _are_several(initial: Any) -> bool:
    if is_array(initial):
        return not is_frame(initial) and getattr(initial, "ndim", 1) == 2
    if not isinstance(initial, list | tuple) or not initial:
        return False
    is_pair = isinstance(initial[0], tuple) and len(initial[0]) == 2
    return not is_pair and (is_collection(initial[0]) or isinstance(initial[0], Result) or is_frame(initial[0]))


def _is_view_of_pairs(values: object) -> bool:
    """Such as `mapping.items()`, `graph.degree` or `graph.nodes(data="load")`."""
    networkx = sys.modules.get("networkx")
    is_networkx = networkx is not None and type(values).__module__ == networkx.reportviews.__name__
    return is_networkx or isinstance(values, type({}.items()) | enumerate)


def _in_order(name: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, set | frozenset):
        raise OptionError(f"`{name}` is a set, which has no order: give a mapping from each vertex to its value", name)
    return list(values)


def _free_where_missing(blocks: NDArray[Any]) -> NDArray[Any]:
    return np.where(np.isnan(blocks), -1, blocks) if blocks.dtype.kind == "f" else blocks


def _joined(groups: Sequence[Sequence[Any]]) -> list[tuple[Any, int]]:
    """Each vertex with the number of its group, where groups that share a vertex are one."""
    parents = list(range(len(groups)))

    def root(group: int) -> int:
        while parents[group] != group:
            parents[group] = group = parents[parents[group]]
        return group

    group_of: dict[Any, int] = {}
    for group, members in enumerate(groups):
        for vertex_id in members:
            parents[root(group_of.setdefault(vertex_id, group))] = root(group)
    return [(vertex_id, root(group)) for vertex_id, group in group_of.items()]
