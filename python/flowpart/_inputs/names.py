"""Numbers the vertices in the order that a file with the same names would give them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._values import as_scalar, is_missing

#: Up to this many numbers for each entry, a table over their whole range is quicker than sorting.
_DENSE_RANGE = 4


def number_names(entries: Sequence[Any], first: Iterable[Any] = ()) -> tuple[list[Any], NDArray[np.int32]]:
    """The vertices' names, and the vertex of each entry, which is -1 if it is missing. `first` are vertices too."""
    try:
        plain = {name: as_scalar(name) for name in dict.fromkeys([*first, *entries])}
        names = list(dict.fromkeys(name for name in plain.values() if not is_missing(name)))
    except (TypeError, ValueError) as error:
        raise InputError(f"a net holds something that cannot name a vertex: {error}") from None
    # Whoever numbers the vertices 0 to n - 1 expects `blocks[v]` to be the block of v.
    if all(isinstance(name, int) or (isinstance(name, float) and name.is_integer()) for name in names):
        names = sorted(map(int, names))
    vertex_of = {name: vertex for vertex, name in enumerate(names)}
    vertex_of = {given: vertex_of.get(name, -1) for given, name in plain.items()}
    return names, np.fromiter(map(vertex_of.__getitem__, entries), np.int32, len(entries))


def number_integers(entries: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The different entries in ascending order, and the place of each entry among them."""
    if entries.min(initial=0) < 0 or entries.max(initial=0) > _DENSE_RANGE * entries.size:
        names, places = np.unique(entries, return_inverse=True)
        return names, places.reshape(entries.shape)
    occurs = np.zeros(int(entries.max(initial=0)) + 1, np.bool_)
    occurs[entries] = True
    return np.flatnonzero(occurs), entries if occurs.all() else (np.cumsum(occurs, dtype=np.int32) - 1)[entries]


def counts_up(names: Sequence[Any]) -> bool:
    """Whether the names are 0 to n - 1 or 1 to n, in that order."""
    return any(list(names) == list(range(base, base + len(names))) for base in (0, 1))


def doubt_about_order(names: Sequence[Any]) -> str | None:
    """For names that flowpart has put in order, which the caller has not seen."""
    return None if counts_up(names) else "the vertices have names"
