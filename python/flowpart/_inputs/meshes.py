"""A mesh, whose cells are the vertices and whose nodes are the nets."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .names import number_integers
from .reading import Input, Nets

#: A mesh whose highest node is this many times its pins has its nodes renumbered, since each number takes a net.
_SPARSE_NODE_IDS = 16
#: A surface may branch, so one shared side in this many may have more than two triangles.
_SIDES_PER_BRANCH = 100


def from_cells(cell_count: int, cells: NDArray[Any], nodes: NDArray[Any]) -> Input:
    """From the cell and the node of each corner. Node i is net i, and -1 is padding."""
    if nodes.min(initial=0) < -1:
        raise InputError(f"cell {cells[nodes.argmin()]} has the node {nodes.min()}: nodes count from 0")
    nodes, cells, net_ids = nodes[nodes >= 0], cells[nodes >= 0], None
    if nodes.max(initial=0) > _SPARSE_NODE_IDS * len(nodes):
        ids, nodes = number_integers(nodes)
        net_ids = ids.tolist()
    return Input(cell_count, Nets.of_pins(nodes.astype(np.int64), cells), net_ids=net_ids)


def repeats_an_entry(rows: NDArray[Any]) -> NDArray[np.bool_]:
    """For each row, whether it holds a number twice that is no padding."""
    ordered = np.sort(rows, axis=1)
    return np.asarray(((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != -1)).any(axis=1))


def are_triangles(rows: NDArray[Any]) -> bool:
    """Whether rows of three form a surface. Edges with weights share no sides, or share each among many rows."""
    names, corners = number_integers(rows)
    if repeats_an_entry(rows).any() or np.isin(np.unique(corners[:, 2]), corners[:, :2]).mean() < 0.5:
        return False
    ordered = np.sort(corners, axis=1).astype(np.int64)
    counts = np.unique(ordered[:, [0, 0, 1]] * len(names) + ordered[:, [1, 2, 2]], return_counts=True)[1]
    shared = np.count_nonzero(counts == 2)
    return bool(shared >= len(rows) - 1 and _SIDES_PER_BRANCH * np.count_nonzero(counts > 2) <= shared)
