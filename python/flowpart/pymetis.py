"""The partitioning calls of pymetis, answered by flowpart: `from flowpart import pymetis`.

>>> part_graph(2, [[1], [0, 2], [1, 3], [2]]).edge_cuts
1
"""

import array
import enum
import itertools
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, OptionError, warn
from ._message import Message
from ._partitioner import _shared

#: The options that state the problem. The others only tune METIS's heuristics or its orderings.
_SENT = ("ptype", "objtype", "ncuts", "seed", "minconn", "contig", "ufactor")
_IGNORED = ("ctype", "iptype", "rtype", "dbglvl", "niter", "no2hop", "compress", "ccorder", "pfactor", "nseps")
#: Up to this many blocks, pymetis bisects recursively unless it is told otherwise.
_MOST_BISECTED_BLOCKS = 8

GType = enum.IntEnum("GType", ["DUAL", "NODAL"], start=0)
PType = enum.IntEnum("PType", ["RB", "KWAY"], start=0)
ObjType = enum.IntEnum("ObjType", ["CUT", "VOL", "NODE"], start=0)
CType = enum.IntEnum("CType", ["RM", "SHEM"], start=0)
IPType = enum.IntEnum("IPType", ["GROW", "RANDOM", "EDGE", "NODE", "METISRB"], start=0)
RType = enum.IntEnum("RType", ["FM", "GREEDY", "SEP2SIDED", "SEP1SIDED"], start=0)


class Options:
    """METIS's options as attributes, such as `Options(ufactor=50, contig=True)`. -1 stands for the default."""

    __slots__ = (*_SENT, *_IGNORED, "numbering")

    def __init__(self, **values: int) -> None:
        for name, value in {**dict.fromkeys(self.__slots__, -1), **values}.items():
            setattr(self, name, value)

    def __setattr__(self, name: str, value: int) -> None:
        super().__setattr__(name, int(operator.index(value)))


@dataclass(frozen=True)
class CSRAdjacency:
    """The neighbours of vertex v are `adjacent[adj_starts[v]:adj_starts[v + 1]]`."""

    adj_starts: ArrayLike
    adjacent: ArrayLike


class GraphPartition(NamedTuple):
    edge_cuts: int
    vertex_part: Sequence[int]


class MeshPartition(NamedTuple):
    edge_cuts: int
    element_part: Sequence[int]
    vertex_part: Sequence[int]


def part_graph(
    nparts: int,
    adjacency: CSRAdjacency | Sequence[Any] | Mapping[int, Any] | None = None,
    xadj: ArrayLike | None = None,
    adjncy: ArrayLike | None = None,
    *,
    vweights: ArrayLike | None = None,
    eweights: ArrayLike | None = None,
    tpwgts: ArrayLike | None = None,
    recursive: bool | None = None,
    contiguous: bool | None = None,
    options: Options | None = None,
    warn_on_copies: bool = False,
) -> GraphPartition:
    """Splits a graph in which `adjacency[v]` lists the neighbours of v. `eweights` has a weight for each listed one."""
    if (adjacency is None) == (xadj is None) or (xadj is None) != (adjncy is None):
        raise TypeError("give either adjacency, or xadj and adjncy")
    if isinstance(adjacency, CSRAdjacency):
        xadj, adjncy = adjacency.adj_starts, adjacency.adjacent
    elif adjacency is not None:
        xadj, adjncy = _compressed([adjacency[vertex] for vertex in range(len(adjacency))])
    bisects = nparts <= _MOST_BISECTED_BLOCKS if recursive is None else recursive
    fields = _fields("PartGraphRecursive" if bisects else "PartGraphKway", nparts, options)
    if contiguous:
        fields["contig"] = 1
    arrays = {"xadj": np.asarray(xadj), "adjncy": np.asarray(adjncy)}
    arrays |= _those_given(vwgt=vweights, adjwgt=eweights, tpwgts=_shares(tpwgts))
    cut, blocks = _call(fields, arrays)
    return GraphPartition(cut, blocks)


def part_mesh(
    n_parts: int,
    connectivity: Sequence[Any],
    options: Options | None = None,
    tpwgts: ArrayLike | None = None,
    gtype: GType | None = None,
    ncommon: int = 1,
) -> MeshPartition:
    """Splits a mesh in which `connectivity[e]` lists the nodes of element e. The nodal graph is the default."""
    eptr, eind = _compressed(connectivity)
    is_dual = gtype is not None and int(gtype) == GType.DUAL
    fields = _fields("PartMeshDual" if is_dual else "PartMeshNodal", n_parts, options)
    fields.update(nn=int(eind.max(initial=-1)) + 1, ncommon=operator.index(ncommon))
    cut, blocks = _call(fields, {"eptr": eptr, "eind": eind, **_those_given(tpwgts=_shares(tpwgts))})
    return MeshPartition(cut, blocks[: len(connectivity)], blocks[len(connectivity) :])


def zero_copy_dtype() -> "np.dtype[np.int32]":
    """The type of the arrays that are sent without a conversion."""
    return np.dtype(np.int32)


def _fields(call: str, nparts: int, options: Options | None) -> dict[str, object]:
    if getattr(options, "numbering", 0) > 0:
        raise OptionError("`numbering` must be 0 or the default, since Python counts from 0", "numbering")
    return {"call": call, "nparts": operator.index(nparts), **{name: getattr(options, name, -1) for name in _SENT}}


def _compressed(rows: Sequence[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    return np.cumsum([0, *map(len, rows)]), np.array(list(itertools.chain.from_iterable(rows)))


def _those_given(**arrays: ArrayLike | None) -> dict[str, NDArray[Any]]:
    return {name: np.asarray(values) for name, values in arrays.items() if values is not None and np.size(values) > 0}


def _shares(tpwgts: ArrayLike | None) -> NDArray[Any] | None:
    """pymetis takes them in any unit."""
    shares = np.asarray([] if tpwgts is None else tpwgts, float)
    return shares / shares.sum() if shares.sum() > 0 else shares


def _call(fields: dict[str, object], arrays: dict[str, NDArray[Any]]) -> tuple[int, "array.array[int]"]:
    for name, values in arrays.items():
        if values.ndim != 1 or values.dtype.kind not in "biuf":
            raise InputError(f"METIS's {name} must be a flat sequence of numbers")
    message = Message()
    message.fields["metis"] = {**fields, **{name: message.attach(values) for name, values in arrays.items()}}
    reply = _shared._ask(message, notify=warn)
    return reply["objval"], array.array("q", reply["blocks"].astype(np.int64).tobytes())
