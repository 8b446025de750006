"""What the readers of all kinds of input take, and what they give."""

import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import OptionError
from .._message import Message
from .._values import is_mapping, numbers
from .names import counts_up

GRAPH_MODELS = ("graph", "volume")


@dataclass
class Nets:
    """Net e holds `pins[start[e]:start[e + 1]]`."""

    start: NDArray[Any]
    pins: NDArray[Any]
    weights: NDArray[Any] | None = None

    @classmethod
    def of_pins(cls, nets: NDArray[Any], vertices: NDArray[Any], net_count: int = 0) -> "Nets":
        """From the net and the vertex of each pin, in any order."""
        start = np.append(0, np.cumsum(np.bincount(nets, minlength=net_count)))
        return cls(start, vertices[np.argsort(nets, kind="stable")])


@dataclass
class Arcs:
    """The edges of a graph, as they were listed. The library merges them into nets, as it does the rows of a file."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any] | None = None
    model: str | None = None


@dataclass
class Input:
    """An object whose vertices have been numbered from 0."""

    vertex_count: int
    nets: Nets | Arcs
    vertex_ids: Sequence[Hashable] | None = None
    net_ids: Sequence[Hashable] | None = None
    vertex_weights: NDArray[Any] | None = None
    #: Why a list without names may not be in the order of the vertices, if there is reason to doubt it.
    doubt_about_order: str | None = None

    def is_numbered_otherwise(self) -> bool:
        """Whether the names are 0 to n - 1 or 1 to n, in another order than that."""
        names: list[Any] = list(self.vertex_ids or ())
        return (
            all(isinstance(name, int | np.integer) for name in names)
            and not counts_up(names)
            and counts_up(sorted(names))
        )


@dataclass
class File:
    """A file, which only the library opens."""

    path: str | bytes | os.PathLike[Any]
    options: dict[str, Any]


@dataclass
class Reading:
    """The options of a call. A reader takes those that it heeds, and any other option about reading is refused."""

    options: dict[str, Any]
    #: Sends a question to the library, and returns the answer.
    ask: Callable[[Message], dict[str, Any]]
    #: The length of the call's lists in vertex order, if it has any.
    listed_vertex_count: int | None = None

    def take(self, name: str) -> Any:
        return self.options.pop(name, None)

    def take_model(self, kind: str, *models: str) -> str | None:
        model: str | None = self.take("model")
        if model is not None and model not in models:
            raise OptionError(f"`model` is {model!r}, but {kind} takes one of {', '.join(models)}", "model")
        return model

    def take_net_weights(self, count: int, ids: Sequence[Hashable] | None = None) -> NDArray[Any] | None:
        """The weights of `count` nets or edges, which may go by their `ids`, or else by their numbers."""
        given = self.take("net_weights")
        if given is None:
            return None
        if is_mapping(given):
            try:
                given = [given[name] for name in (range(count) if ids is None else ids)]
            except KeyError as error:
                raise OptionError(f"`net_weights` has no entry for the net {error}") from None
        weights = numbers("net_weights", given, error=OptionError)
        if len(weights) != count:
            raise OptionError(
                f"`net_weights` has {len(weights)} entries, but the input lists {count} nets or edges", "net_weights"
            )
        return weights
