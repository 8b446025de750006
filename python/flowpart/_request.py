"""Turns the arguments of a call into a request of the batch protocol, which docs/batch.md describes."""

import json
import math
import os
from collections.abc import Iterable, Iterator
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._by_id import in_vertex_order, is_mapping, numbered_groups
from ._errors import OptionError
from ._hypergraph import Hypergraph, numbers
from ._inputs import Notify, is_sparse_matrix, to_hypergraph
from ._spelling import camel_case

_FILE_OPTIONS = ("format", "model", "columns", "header", "encoding")
#: The options that have a value for each vertex, and the value of a vertex that a mapping leaves out.
_ABSENT = {"fixed": -1, "initial": -1, "vertex_weights": None, "blocks": None}
_MOST_LINE_BYTES = 64 * 2**20
#: An array of another type is converted this many entries at a time, so that there is never a whole copy of it.
_PIECE_ENTRIES = 2**17
_WIRE_TYPES = {"int32": "<i4", "float64": "<f8"}


class Request:
    """A line of JSON, and the arrays that follow it. With `blocks`, it asks for their score."""

    def __init__(
        self, source: object, given: dict[str, Any], features: list[str], notify: Notify, blocks: object = None
    ) -> None:
        self._arrays: list[tuple[NDArray[Any], str]] = []
        self._notify = notify
        options = dict(given)
        #: None if the input is a file, whose names only the process knows.
        self.hypergraph, described = self._describe(source, options)
        fields: dict[str, object] = {"hypergraph": described, "options": self._options(options), "features": features}
        if blocks is not None:
            fields["evaluate"] = self._per_vertex("blocks", blocks)
        fields["arrays"] = [{"type": kind, "length": len(array)} for array, kind in self._arrays]
        self._line = json.dumps(fields, separators=(",", ":")).encode() + b"\n"
        if len(self._line) > _MOST_LINE_BYTES:
            raise OptionError("the options take more than 64 MiB as text: give arrays in place of mappings")

    def pieces(self) -> Iterator[bytes | memoryview]:
        yield self._line
        for array, kind in self._arrays:
            for start in range(0, len(array), _PIECE_ENTRIES):
                yield np.ascontiguousarray(array[start : start + _PIECE_ENTRIES], _WIRE_TYPES[kind]).data.cast("B")

    def _describe(self, source: object, options: dict[str, Any]) -> tuple[Hypergraph | None, dict[str, Any]]:
        if isinstance(source, str | bytes | os.PathLike):
            reading = {name: _plain(name, options.pop(name)) for name in _FILE_OPTIONS if options.get(name) is not None}
            # The process keeps the working folder that it started in.
            return None, {"file": _absolute(source), "name": os.fsdecode(source), **reading}
        hypergraph = to_hypergraph(source, options, self._notify)
        fields: dict[str, Any] = {
            "vertexCount": hypergraph.vertex_count,
            "netStart": self._attach(hypergraph.net_start),
            "pins": self._attach(hypergraph.pins),
        }
        if (weights := hypergraph.vertex_weights) is not None:
            fields["weightCount"] = weights.shape[1] if weights.ndim == 2 else 1
            fields["vertexWeights"] = self._attach(weights.ravel(), "float64")
        if hypergraph.net_weights is not None:
            fields["netWeights"] = self._attach(hypergraph.net_weights, "float64")
        return hypergraph, fields

    def _options(self, options: dict[str, Any]) -> dict[str, Any]:
        """Whatever is not known here is passed on as it is, for the library to take or refuse."""
        return {camel_case(name): self._option(name, value) for name, value in options.items() if value is not None}

    def _option(self, name: str, value: Any) -> object:
        if name in (*_FILE_OPTIONS, "weight"):
            raise OptionError(f"`{name}` does not apply to this kind of input")
        if name == "target":
            return self._describe(value, {"model": "graph", "weight": True} if is_sparse_matrix(value) else {})[1]
        if name == "initial" and _is_several(value):
            return [self._per_vertex(name, blocks) for blocks in value]
        if name in _ABSENT:
            return self._per_vertex(name, value)
        if name == "groups" and self.hypergraph:
            return numbered_groups(self.hypergraph, value, self._notify)
        if name == "flow" and is_mapping(value):
            return {camel_case(str(key)): _plain(name, entry) for key, entry in value.items()}
        if name == "dump_networks" and isinstance(value, str | os.PathLike):
            return _absolute(value)
        return _plain(name, value)

    def _per_vertex(self, name: str, values: Any) -> object:
        if is_mapping(values):
            if not self.hypergraph:
                return _plain(name, values)
            values = in_vertex_order(self.hypergraph, name, values, _ABSENT[name], self._notify)
        array = numbers(name, values, rows=name == "vertex_weights", error=OptionError)
        # Rows cross as one flat array, in which the library could no longer see that they are the wrong way round.
        if array.ndim == 2 and self.hypergraph and len(array) != self.hypergraph.vertex_count:
            raise OptionError(f"`{name}` has {len(array)} rows, but there are {self.hypergraph.vertex_count} vertices")
        return self._attach(array.ravel())

    def _attach(self, array: NDArray[Any], kind: str | None = None) -> dict[str, int]:
        # What does not fit crosses as doubles, so that the library refuses the true value and not a wrapped one.
        self._arrays.append((array, kind or ("int32" if _fits_int32(array) else "float64")))
        return {"$array": len(self._arrays) - 1}


def _fits_int32(array: NDArray[Any]) -> bool:
    if np.can_cast(array.dtype, np.int32):
        return True
    return array.dtype.kind in "iu" and -(2**31) <= int(array.min(initial=0)) and int(array.max(initial=0)) < 2**31


def _is_several(initial: Any) -> bool:
    if isinstance(initial, np.ndarray):
        return initial.ndim == 2
    return isinstance(initial, list | tuple) and len(initial) > 0 and isinstance(initial[0], Iterable)


def _absolute(path: str | bytes | os.PathLike[Any]) -> str:
    # `abspath` would take "link/.." for the folder that holds the link.
    name = os.fsdecode(path)
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)


def _plain(name: str, value: Any) -> object:
    """The value as JSON can hold it."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else json.dumps(float(value))
    if is_mapping(value):
        return {str(key): _plain(name, entry) for key, entry in value.items()}
    if isinstance(value, Iterable):
        return [_plain(name, entry) for entry in value]
    raise OptionError(f"`{name}` cannot take a value of type {type(value).__name__}")
