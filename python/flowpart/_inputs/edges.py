"""Lists of edges, from whichever object held them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import OptionError
from .._frames import SAMPLE_ROWS, Column, choose_columns
from .._values import is_missing, numbers
from .names import doubt_about_order, number_names
from .reading import Arcs, Input, Reading


def from_named_edges(
    ends: Sequence[Any], weights: NDArray[Any] | None, model: str | None, vertices: Sequence[Any] = ()
) -> Input:
    """`ends` has the two ends of one edge after another. `vertices` may have no edge."""
    names, numbered = number_names(ends, vertices)
    tails, heads = numbered[0::2], numbered[1::2]
    # An edge with a missing end becomes a loop, which keeps its place in the list and is never cut.
    arcs = Arcs(np.where(tails < 0, heads, tails), np.where(heads < 0, tails, heads), weights, model)
    return Input(len(names), arcs, names, doubt_about_order=doubt_about_order(names))


def attribute_weights(attributes: Sequence[Mapping[Any, Any]], reading: Reading) -> NDArray[Any] | None:
    """From the attribute that `weight` names, or else from "weight". An edge without one weighs 1."""
    given = reading.take("weight")
    if given is False:
        return None
    name = "weight" if given in (None, True) else given
    values = [edge.get(name) for edge in attributes]
    if given is not None and values and all(map(is_missing, values)):
        known = ", ".join(sorted({repr(key) for edge in attributes for key in edge})) or "none"
        raise OptionError(
            f"`weight` names the attribute {name!r}, which no edge has. Their attributes are: {known}", "weight"
        )
    return weights_or_ones(str(name), values)


def weights_or_ones(name: str, values: Sequence[Any]) -> NDArray[Any] | None:
    weights = numbers(name, [1 if is_missing(value) else value for value in values])
    return None if (weights == 1).all() else weights


def third_column_weights(values: NDArray[Any], reading: Reading) -> NDArray[Any] | None:
    """A third column without a title holds weights unless it holds times, which the library tells as for a file."""
    weight = reading.take("weight")
    if weight not in (None, True, False):
        raise OptionError("the edges have no attributes, so `weight` is True or False")
    if weight is None:
        sample = values[:SAMPLE_ROWS]
        path = np.arange(len(sample))
        names = [f"v{vertex}" for vertex in range(len(sample) + 1)]
        columns = [Column(None, path, names), Column(None, path + 1, names), Column(None, sample)]
        weight = len(choose_columns(columns, {"model": "graph"}, reading.ask)) == 3
    return values if weight else None


def net_blocks_as_listed(arcs: Arcs, net_blocks: list[list[int]], blocks: NDArray[Any]) -> list[list[int]]:
    """The blocks of each edge in the caller's list. The library's nets go by their lower end, and then as listed."""
    lower, upper = np.minimum(arcs.tails, arcs.heads).astype(np.int64), np.maximum(arcs.tails, arcs.heads)
    is_edge = lower != upper
    keys = (lower * len(blocks) + upper)[is_edge]
    _, first, pair_of = np.unique(keys, return_index=True, return_inverse=True)
    net_of_pair = np.argsort(np.lexsort((first, lower[is_edge][first])))
    listed = np.where(lower < 0, -1, blocks[lower])[:, None].tolist()
    for edge, net in zip(np.flatnonzero(is_edge).tolist(), net_of_pair[pair_of].tolist(), strict=True):
        listed[edge] = net_blocks[net]
    return list(listed)
