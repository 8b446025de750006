"""What is known of each vertex of a frame, and the constraints on them, which need no nets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._errors import OptionError
from .._hypergraph import Hypergraph
from .._results import Result
from ._job import Job
from ._nets import Array, Nets


@dataclass
class Vertices:
    #: A row for each vertex.
    weights: Array
    #: A block for each vertex, or -1.
    fixed: Array
    initial: Array

    def __sizeof__(self) -> int:
        return self.weights.nbytes + self.fixed.nbytes + self.initial.nbytes

    def without_nets(self) -> Hypergraph:
        """On this, the engine works out the limits, judges the balance and restores it."""
        return Hypergraph(len(self.weights), [], vertex_weights=self.weights)

    def charged_weights(self) -> Array:
        """As on one machine, a move costs the first weight, or the lightest one above 0."""
        first = self.weights[:, 0]
        return np.where(first > 0, first, first[first > 0].min() if first.any() else 1)

    def moved_weight(self, blocks: Array) -> float:
        return float(self.charged_weights()[self.moved(blocks)].sum())

    def moved(self, blocks: Array) -> Array:
        return np.flatnonzero((self.initial >= 0) & (self.initial != blocks))


def hypergraph_of(nets: Nets, weights: Array) -> Hypergraph:
    return Hypergraph(
        len(weights), net_start=nets.starts(), pins=nets.pins, net_weights=nets.weights, vertex_weights=weights
    )


def tied_to_anchors(homes: Array, prices: Array, weights: Array, k: int) -> tuple[Nets, Array]:
    """An edge from each vertex with a home to that block's anchor, and the weights with k weightless anchors added."""
    tied = np.flatnonzero(homes >= 0)
    pins = np.column_stack([tied, len(homes) + homes[tied]]).ravel()
    return Nets(np.full(len(tied), 2), pins, prices[tied]), np.vstack([weights, np.zeros((k, weights.shape[1]))])


def read_vertices(job: Job, names: Any, options: dict[str, Any], k: int) -> Vertices:
    weights = np.ones((len(names), 1))
    if "vertex_weights" in options:
        weights = _in_order(job, names, "vertex_weights", options["vertex_weights"])
        if (lacks := np.isnan(weights).any(axis=1)).any():
            raise OptionError(
                f"`vertex_weights` lacks {lacks.sum()} of the vertices, such as {names[lacks][0]}", "vertex_weights"
            )
    return Vertices(weights, *(_blocks(job, names, name, options.get(name, {}), k) for name in ("fixed", "initial")))


def _blocks(job: Job, names: Any, name: str, given: Any, k: int) -> Array:
    blocks = np.nan_to_num(_in_order(job, names, name, given), nan=-1)
    if blocks.shape[1] != 1 or not np.isin(blocks, np.arange(-1, k)).all():
        raise OptionError(f"`{name}` must give each name one block from 0 to {k - 1}, or -1", name)
    return blocks[:, 0].astype(np.int32)


def _in_order(job: Job, names: Any, name: str, given: Any) -> Array:
    """A row for each vertex, of NaN if it is left out."""
    if isinstance(given, Result):
        given = given.by_id
    if not hasattr(given, "items") or getattr(given, "ndim", 1) != 1:
        raise OptionError(f"for a Dask data frame, `{name}` must be one mapping or pandas Series that goes by name")
    series = given if isinstance(given, pd.Series) else pd.Series(dict(given), dtype=object)
    if series.index.has_duplicates:
        raise OptionError(f"`{name}` has the name {series.index[series.index.duplicated()][0]} twice", name)
    series = series.dropna()
    try:
        values = np.array(series.tolist(), np.float64)
    except (TypeError, ValueError):
        raise OptionError(f"`{name}` must map names to numbers, or to equally long rows of numbers") from None
    values = values if values.ndim == 2 else values[:, None]
    vertices = names.get_indexer(series.index)
    if len(unknown := series.index[vertices < 0]):
        if name == "fixed" or (name == "initial" and 2 * len(unknown) > len(series)):
            examples = f"such as {unknown.tolist()[0]!r}, where the frame has {names[:1].tolist()[0]!r}"
            raise OptionError(f"`{name}` has {len(unknown)} ids that are not in the input, {examples}", name)
        job.notify(f"in `{name}`, ids that are not in the input are ignored: {len(unknown)}, such as {unknown[0]}")
    ordered = np.full((len(names), values.shape[1]), np.nan)
    ordered[vertices[vertices >= 0]] = values[vertices >= 0]
    return ordered
