"""Turns the rows of a Dask data frame into numbered vertices, and shards of whole nets that stay on the cluster."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import delayed
from distributed import Future

from .._errors import InputError, OptionError
from ._columns import check_one_kind, plain
from ._job import Job, key
from ._nets import Array, Nets

#: A shard gets this part of `max_pins` on average, which leaves room for an uneven shuffle.
_SHARD_SHARE = 1 / 4
_FAN_IN = 4
#: Sums of the same weights differ by so much at most, if they are added in another order.
_ROUNDING = 1e-12


@dataclass
class Log:
    names: Any
    shards: list[Future]
    degrees: Array
    net_count: int


@dataclass
class _Columns:
    """The distinct names in each column of some rows. The first column of a log holds nets, and is left out."""

    tails: Any
    heads: Any
    row_count: int
    has_loop: bool


def task(name: str, function: Callable[..., Any], *args: Any) -> Any:
    return delayed(function)(*args, dask_key_name=key(name))


def reduced(name: str, merge: Callable[..., Any], tasks: Sequence[Any]) -> Any:
    """Merges in a tree, so that no task holds the results of all."""
    while len(tasks) > 1:
        tasks = [task(name, merge, *tasks[at : at + _FAN_IN]) for at in range(0, len(tasks), _FAN_IN)]
    return tasks[0]


def added(first: Any, *others: Any) -> Any:
    return sum(others, first)


def read_log(job: Job, frame: Any, model: str | None, max_pins: int) -> Log:
    """`frame` has only the chosen columns, in their order."""
    parts, is_log = frame.to_delayed(), model == "incidence"
    merged = reduced("merge-names", _merge_names, [task("find-names", _find_names, part, is_log) for part in parts])
    found, shared_names = job.start([merged, task("sort-names", _sorted_names, merged)])
    columns, names = job.gather([found, shared_names])
    if (row_count := columns.row_count) == 0:
        raise InputError("the frame has no rows")
    if model is None:
        check_one_kind(list(frame.columns[:2]), columns.tails, columns.heads, columns.has_loop)
    numbered = [task("number-rows", _number, part, shared_names, is_log) for part in parts]
    meta = _number(frame._meta, names, is_log)
    count = math.ceil(row_count * (1 if is_log else 2) / (max_pins * _SHARD_SHARE))
    rows = dd.from_delayed(numbered, meta, verify_meta=False)
    rows = rows.shuffle("net", npartitions=count, ignore_index=True)
    if is_log:
        shards = job.start([task("merge-rows", _incidences, part) for part in rows.to_delayed()])
    else:
        edges = [task("merge-rows", _edges, part) for part in rows.to_delayed()]
        one_sided = reduced("add-counts", added, [each[1] for each in edges])
        shards = job.start([task("weigh-edges", _counted_once, each[0], one_sided) for each in edges])
    counts = [task("count-pins", _count, shard, len(names), max_pins) for shard in shards]
    (totals,) = job.gather(job.start([reduced("add-counts", added, counts)]))
    return Log(names, shards, totals[:-1], int(totals[-1]))


def _find_names(part: Any, is_log: bool) -> _Columns:
    for title in part.columns:
        column = plain(part[title].dropna())
        if len(column) < len(part) or (pd.api.types.is_string_dtype(column) and (column == "").any()):
            raise InputError(f"the column {title!r} has an empty cell: drop such rows, or fill them")
    tails, heads = plain(part.iloc[:, 0]), plain(part.iloc[:, 1])
    if is_log:
        return _Columns(pd.Index(heads.iloc[:0]), pd.Index(heads.unique()), len(part), False)
    has_loop = bool((tails.to_numpy() == heads.to_numpy()).any())
    return _Columns(pd.Index(tails.unique()), pd.Index(heads.unique()), len(part), has_loop)


def _merge_names(first: _Columns, *others: _Columns) -> _Columns:
    return _Columns(
        first.tails.append([other.tails for other in others]).unique(),
        first.heads.append([other.heads for other in others]).unique(),
        sum(each.row_count for each in (first, *others)),
        any(each.has_loop for each in (first, *others)),
    )


def _sorted_names(columns: _Columns) -> Any:
    tails, heads = columns.tails, columns.heads
    # Signed and unsigned numbers would meet as floats, which round large ids.
    if {tails.dtype.kind, heads.dtype.kind} == {"i", "u"}:
        tails, heads = tails.astype(object), heads.astype(object)
    try:
        return tails.append(heads).unique().sort_values()
    except TypeError:
        raise InputError("the names of the vertices are of several types: give them one, as with `astype`") from None


def _number(part: Any, names: Any, is_log: bool) -> Any:
    """The rows of one net get the same `net`. For an edge, that holds both ends, and `vertex` is the row's head."""
    first = plain(part.iloc[:, 0]).reset_index(drop=True)
    heads = names.get_indexer(plain(part.iloc[:, 1])).astype(np.int64)
    weights = {"weight": _weights(part.iloc[:, 2])} if part.shape[1] == 3 else {}
    if is_log:
        return pd.DataFrame({"net": first, "vertex": heads.astype(np.int32), **weights}).drop_duplicates()
    tails = names.get_indexer(first).astype(np.int64)
    ends = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
    rows = pd.DataFrame({"net": ends, "vertex": heads.astype(np.int32), "weight": np.ones(len(ends)), **weights})
    return rows[tails != heads].groupby(["net", "vertex"], as_index=False).sum()


def _weights(column: Any) -> Array:
    weights: Array = pd.to_numeric(plain(column), errors="coerce").to_numpy(np.float64, na_value=np.nan)
    if (is_bad := ~np.isfinite(weights) | (weights < 0)).any():
        raise InputError(f"the column {column.name!r} holds {column[is_bad].iloc[0]}, but a weight is a number from 0")
    return weights


def _incidences(rows: Any) -> Nets:
    nets, names = pd.factorize(rows["net"], sort=True)
    pairs = np.sort(pd.unique(nets.astype(np.int64) << 32 | rows["vertex"].to_numpy(np.int64)))
    weights = np.ones(len(names))
    if "weight" in rows:
        given = rows["weight"].to_numpy()
        weights[nets] = given
        if (differs := weights[nets] != given).any():
            raise InputError(f"the rows of the net {names[nets[differs][0]]} disagree on its weight")
    return Nets(np.bincount(pairs >> 32).astype(np.int32), (pairs & 0xFFFFFFFF).astype(np.int32), weights)


def _edges(rows: Any) -> tuple[Nets, int]:
    """All rows of a pair add up. Also counts the edges that are not listed both ways with equal weights."""
    directions = rows.groupby(["net", "vertex"])["weight"].sum().groupby(level="net").agg(["sum", "max", "size"])
    is_mirrored = (directions["size"] == 2) & np.isclose(directions["sum"], 2 * directions["max"], _ROUNDING, 0)
    ends = directions.index.to_numpy(np.int64)
    pins = np.column_stack([ends >> 32, ends & 0xFFFFFFFF]).astype(np.int32).ravel()
    nets = Nets(np.full(len(ends), 2, np.int32), pins, directions["sum"].to_numpy(np.float64))
    return nets, int((~is_mirrored).sum())


def _counted_once(edges: Nets, one_sided: int) -> Nets:
    """As in a file, a frame that lists every edge both ways with equal weights holds one graph twice."""
    return edges if one_sided else Nets(edges.sizes, edges.pins, edges.weights / 2)


def _count(shard: Nets, vertex_count: int, max_pins: int) -> Array:
    """The degree of each vertex, and then the number of nets."""
    if len(shard.pins) > max_pins:
        cure = f"give at least {2 * len(shard.pins)}, or drop the largest nets"
        raise OptionError(
            f"`max_pins` is {max_pins}, which is too small beside a net of {shard.sizes.max()}: {cure}", "max_pins"
        )
    return np.append(np.bincount(shard.pins, minlength=vertex_count), len(shard.sizes))
