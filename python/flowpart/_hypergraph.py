"""The arrays of a hypergraph."""

import functools
import itertools
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._values import as_scalar, is_mapping, numbers


class Hypergraph:
    """A hypergraph whose vertices count from 0. Give either `nets`, or `net_start` and `pins`.

    Net e holds `pins[net_start[e]:net_start[e + 1]]`. `vertex_weights` has a number or a row of numbers for each
    vertex. With `vertex_ids`, options and results go by those names. Arrays are kept without a copy, and their values
    are checked by each call.

    >>> Hypergraph(4, [[0, 1], [1, 2, 3]], net_weights=[2, 0.5])
    Hypergraph(4 vertices, 2 nets, 5 pins)
    """

    def __init__(
        self,
        vertex_count: int,
        nets: Iterable[Collection[int]] | None = None,
        *,
        net_start: ArrayLike | None = None,
        pins: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
        net_weights: ArrayLike | None = None,
        vertex_ids: Iterable[Hashable] | None = None,
        net_ids: Sequence[Hashable] | None = None,
    ) -> None:
        if not isinstance(vertex_count, int | np.integer):
            raise InputError(f"`vertex_count` must be a whole number, but is a {type(vertex_count).__name__}")
        if [net_start is None, pins is None] != [nets is not None] * 2:
            raise InputError("give either `nets`, or `net_start` and `pins`")
        for name, values in {"nets": nets, "vertex_weights": vertex_weights, "net_weights": net_weights}.items():
            if is_mapping(values) or hasattr(values, "columns"):
                cure = "give a list or an array in order, or give it to `partition`, which goes by name"
                raise InputError(f"`{name}` has names, but a Hypergraph goes by position: {cure}")
        if nets is not None:
            rows = list(nets)
            net_start, pins = np.cumsum([0, *map(len, rows)]), list(itertools.chain.from_iterable(rows))
        self.vertex_count = int(vertex_count)
        self.net_start = numbers("net_start", net_start)
        self.pins = numbers("pins", pins)
        self.vertex_weights = None if vertex_weights is None else numbers("vertex_weights", vertex_weights, rows=True)
        self.net_weights = None if net_weights is None else numbers("net_weights", net_weights)
        self.vertex_ids = None if vertex_ids is None else list(map(as_scalar, vertex_ids))
        self.net_ids = net_ids
        if self.vertex_ids is not None and not len(self.vertex_ids) == len(self.vertex_of) == vertex_count:
            raise InputError(f"`vertex_ids` must have a different name for each of the {vertex_count} vertices")

    @property
    def net_count(self) -> int:
        return len(self.net_start) - 1

    @functools.cached_property
    def vertex_of(self) -> dict[Any, int]:
        """The number of the vertex that has each id. Without `vertex_ids`, a vertex's id is its number."""
        ids = range(self.vertex_count) if self.vertex_ids is None else self.vertex_ids
        return {name: vertex for vertex, name in enumerate(ids)}

    def __repr__(self) -> str:
        return f"Hypergraph({self.vertex_count} vertices, {self.net_count} nets, {len(self.pins)} pins)"
