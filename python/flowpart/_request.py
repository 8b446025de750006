"""Turns the arguments of a call into a request, and puts into the reply what only this side knows."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._by_id import TITLES, VertexValues, listed_vertex_count
from ._errors import InputError, OptionError
from ._inputs import read
from ._inputs.edges import net_blocks_as_listed
from ._inputs.reading import Arcs, File, Input, Reading
from ._inputs.tables import FrameInput, as_given
from ._message import Message, plain
from ._spelling import camel_case
from ._values import is_mapping

#: What is left of these after reading has had no effect.
_READING_OPTIONS = ("format", "model", "columns", "header", "encoding", "weight", "net_weights")


class Request(Message):
    """With `blocks` among the options, it asks for their score. `ask` puts a question to the library meanwhile."""

    def __init__(self, source: object, given: dict[str, Any], ask: Callable[[Message], dict[str, Any]]) -> None:
        super().__init__()
        options = {name: value for name, value in given.items() if value is not None}
        self._ask = ask
        self._by_position = options.pop("by_position", False)
        if not isinstance(self._by_position, bool | np.bool_):
            raise OptionError("`by_position` must be True or False", "by_position")
        self.input = read(source, Reading(options, ask, listed_vertex_count(options)))
        known = self.input if isinstance(self.input, Input) else None
        self._values = VertexValues(self, known, bool(self._by_position))
        self.fields["hypergraph"] = self._describe(self.input)
        if "blocks" in options:
            self.fields["evaluate"] = self._values.attach("blocks", options.pop("blocks"))
        values = {camel_case(name): self._option(name, value) for name, value in options.items()}
        self.fields["options"] = {name: value for name, value in values.items() if value is not None}
        if self._by_position and not self._values.has_list and "target" not in options:
            raise OptionError(
                "`by_position` has no effect, since no option is a list in the order of the vertices", "by_position"
            )
        # A result keeps its request for the report, and must not keep the Partitioner's process alive through it.
        del self._ask, self._values

    def complete(self, reply: dict[str, Any]) -> None:
        """Gives the vertices and nets the names that the caller knows them by."""
        source = self.input
        if isinstance(source, FrameInput):
            reply["vertexIds"] = as_given(reply.get("vertexIds"), source.vertex_columns)
            reply["netIds"] = as_given(reply.get("netIds"), source.net_columns)
        elif isinstance(source, Input):
            reply.update(vertexIds=source.vertex_ids, netIds=source.net_ids)
            if "netBlocks" in reply and isinstance(source.nets, Arcs) and source.nets.model != "volume":
                reply["netBlocks"] = net_blocks_as_listed(source.nets, reply["netBlocks"], reply["blocks"])

    def _describe(self, source: Input | FrameInput | File) -> dict[str, Any]:
        if isinstance(source, File):
            reading = {name: plain(name, value) for name, value in source.options.items()}
            # The process keeps the working folder that it started in.
            return {"file": _absolute(source.path), "name": os.fsdecode(source.path), **reading}
        if isinstance(source, FrameInput):
            reading = {name: plain(name, value) for name, value in source.options.items()}
            return {"frame": [column.attached_to(self) for column in source.columns], **reading}
        fields: dict[str, Any] = {"vertexCount": source.vertex_count}
        nets, weights = source.nets, _checked("net_weights", source.nets.weights)
        if isinstance(nets, Arcs):
            kept: slice | NDArray[np.bool_] = nets.tails >= 0 if nets.tails.min(initial=0) < 0 else slice(None)
            fields.update(tails=self.attach(nets.tails[kept]), heads=self.attach(nets.heads[kept]))
            fields["model"] = "volume" if nets.model == "volume" else "graph"
            if weights is not None:
                fields["weights"] = self.attach(weights[kept], "float64")
        else:
            fields.update(netStart=self.attach(nets.start), pins=self.attach(nets.pins))
            if weights is not None:
                fields["netWeights"] = self.attach(weights, "float64")
        if (weights := _checked("vertex_weights", source.vertex_weights)) is not None:
            if len(weights) != source.vertex_count and weights.ndim == 2:
                raise OptionError(
                    f"`vertex_weights` has {len(weights)} rows for {source.vertex_count} vertices", "vertex_weights"
                )
            fields["weightCount"] = weights.shape[1] if weights.ndim == 2 else 1
            fields["vertexWeights"] = self.attach(weights, "float64")
        return fields

    def _option(self, name: str, value: Any) -> object:
        """Whatever is not known here is passed on as it is, for the library to take or refuse."""
        if name in _READING_OPTIONS:
            raise OptionError(f"`{name}` does not apply to this kind of input, or to this `model`", name)
        if name == "target":
            return self._target(value)
        if name in TITLES:
            return self._values.attach(name, value)
        if name == "flow" and is_mapping(value):
            return {camel_case(str(key)): plain(name, entry) for key, entry in value.items()}
        if name == "dump_networks" and isinstance(value, str | os.PathLike):
            return _absolute(value)
        return plain(name, value)

    def _target(self, value: Any) -> object:
        shape: tuple[int, ...] = getattr(value, "shape", ())
        is_square = len(shape) == 2 and shape[0] == shape[1] > 2
        is_matrix = hasattr(value, "tocsr") or (is_square and not hasattr(value, "columns"))
        target = read(value, Reading({"model": "graph"} if is_matrix else {}, self._ask))
        if isinstance(target, Input) and target.is_numbered_otherwise() and not self._by_position:
            cure = "add its nodes in ascending order, or give by_position=True if block b is its node in place b"
            raise OptionError(f"the nodes of `target` are numbers, and it holds them in another order: {cure}")
        return self._describe(target)


def _checked(name: str, weights: NDArray[Any] | None) -> NDArray[Any] | None:
    """The library would refuse the same weights, but under the names of its own fields."""
    if weights is not None and not (is_fit := weights >= 0).all():
        place = np.argwhere(~is_fit)[0].tolist()
        raise InputError(f"{name}{place} is {weights[tuple(place)]}: expected a weight of 0 or more")
    return weights


def _absolute(path: str | bytes | os.PathLike[Any]) -> str:
    # `abspath` would take "link/.." for the folder that holds the link.
    name = os.fsdecode(path)
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)
