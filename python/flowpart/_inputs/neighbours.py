"""Adjacency lists, in which row v holds the neighbours of vertex v."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .reading import Arcs, Input

#: Rows that list their own vertex are a stencil's nets, but a graph may have a loop at one vertex in this many.
_VERTICES_PER_LOOP = 10


def are_mutual(size: int, tails: NDArray[Any], heads: NDArray[Any]) -> bool:
    """Whether the arcs list each edge of a graph of `size` vertices at both of its ends."""
    if len(heads) == 0 or heads.min() < 0 or heads.max() >= size:
        return False
    tails, heads = tails.astype(np.int64), heads.astype(np.int64)
    if _VERTICES_PER_LOOP * np.count_nonzero(tails == heads) >= size:
        return False
    # Most other inputs fail here, and are spared the sorting.
    if not np.array_equal(np.bincount(tails, minlength=size) > 0, np.bincount(heads, minlength=size) > 0):
        return False
    return np.array_equal(np.unique(tails * size + heads), np.unique(heads * size + tails))


def list_each_other(size: int, rows: NDArray[Any], entries: NDArray[Any]) -> bool:
    """Whether the rows are mutual neighbours, counted from 0 or, as in METIS's files, from 1."""
    return are_mutual(size, rows, entries - _base(size, entries))


def from_neighbours(size: int, rows: NDArray[Any], entries: NDArray[Any], model: str | None) -> Input:
    """From the row and the value of each entry."""
    base = _base(size, entries)
    heads = entries - base
    if (outside := (heads < 0) | (heads >= size)).any():
        found = f"row {rows[outside.argmax()]} lists the neighbour {entries[outside.argmax()]}"
        raise InputError(f"{found}, but there are {size} rows: each vertex needs one, even if it is empty")
    return Input(size, Arcs(rows, heads, model=model), list(range(1, size + 1)) if base else None)


def _base(size: int, entries: NDArray[Any]) -> int:
    return int(len(entries) > 0 and entries.min() >= 1 and entries.max() == size)
