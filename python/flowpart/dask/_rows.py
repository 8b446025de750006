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
from .._partitioner import partition
from ._job import Job, key
from ._nets import Array, Nets

#: A shard gets this part of `max_pins` on average, which leaves room for an uneven shuffle.
_SHARD_SHARE = 1 / 4
_FAN_IN = 4


@dataclass
class Log:
    names: Any
    shards: list[Future]
    degrees: Array
    net_count: int


def task(name: str, function: Callable[..., Any], *args: Any) -> Any:
    return delayed(function)(*args, dask_key_name=key(name))


def reduced(name: str, merge: Callable[..., Any], tasks: Sequence[Any]) -> Any:
    """Merges in a tree, so that no task holds the results of all."""
    while len(tasks) > 1:
        tasks = [task(name, merge, *tasks[at : at + _FAN_IN]) for at in range(0, len(tasks), _FAN_IN)]
    return tasks[0]


def added(first: Any, *others: Any) -> Any:
    return sum(others, first)


def chosen_columns(frame: Any, columns: Any, is_log: bool) -> list[Any]:
    titles = list(frame.columns)
    if columns is None and len(titles) == 2:
        return titles[::-1] if is_log and _are_vertices_first(titles) else titles
    if not isinstance(columns, list | tuple) or len(columns) not in (2, 3) or len(set(columns)) < len(columns):
        raise OptionError(f"`columns` must list two of the frame's columns {titles}, and may add one of weights")
    if unknown := [column for column in columns if column not in titles]:
        raise OptionError(f"`columns` names {unknown[0]!r}, but the frame has {titles}")
    return list(columns)


def _are_vertices_first(titles: list[Any]) -> bool:
    """The engine knows which titles stand for nets, so it is shown a table with these."""
    table = pd.DataFrame([["first", "second"]], columns=titles)
    result = partition(table, 1, model="incidence", on_notice=lambda _: None)
    return "first" in result.by_id


def read_log(job: Job, frame: Any, is_log: bool, max_pins: int) -> Log:
    """`frame` has only the chosen columns, in their order."""
    parts = frame.to_delayed()
    found = reduced("merge-names", _merge_names, [task("find-names", _find_names, part, is_log) for part in parts])
    (found,) = job.start([found])
    ((names, row_count),) = job.gather([found])
    if row_count == 0:
        raise InputError("the frame has no rows")
    numbered = [task("number-rows", _number, part, found, is_log) for part in parts]
    meta = _number(frame._meta, (names, 0), is_log)
    count = math.ceil(row_count * (1 if is_log else 2) / (max_pins * _SHARD_SHARE))
    rows = dd.from_delayed(numbered, meta, verify_meta=False)
    rows = rows.shuffle("net", npartitions=count, ignore_index=True)
    shards = job.start([task("merge-rows", _incidences if is_log else _edges, part) for part in rows.to_delayed()])
    counts = [task("count-pins", _count, shard, len(names), max_pins) for shard in shards]
    (totals,) = job.gather(job.start([reduced("add-counts", added, counts)]))
    return Log(names, shards, totals[:-1], int(totals[-1]))


def _plain(column: Any) -> Any:
    """Each part of a frame may have categories of its own."""
    return column.astype(column.cat.categories.dtype) if isinstance(column.dtype, pd.CategoricalDtype) else column


def _find_names(part: Any, is_log: bool) -> tuple[Any, int]:
    for title in part.columns:
        column = _plain(part[title].dropna())
        if len(column) < len(part) or (pd.api.types.is_string_dtype(column) and (column == "").any()):
            raise InputError(f"the column {title!r} has an empty cell: drop such rows, or fill them")
    columns = [1] if is_log else [0, 1]
    names, _ = _merge_names(*((pd.Index(_plain(part.iloc[:, at]).unique()), 0) for at in columns))
    return names, len(part)


def _merge_names(*found: tuple[Any, int]) -> tuple[Any, int]:
    names = found[0][0].append([names for names, _ in found[1:]]).unique()
    try:
        return names.sort_values(), sum(rows for _, rows in found)
    except TypeError:
        raise InputError("the names of the vertices are of several types: give them one, as with `astype`") from None


def _number(part: Any, found: tuple[Any, int], is_log: bool) -> Any:
    """The rows of one net get the same `net`. For an edge, that holds both ends, and `vertex` is the row's head."""
    names, first = found[0], _plain(part.iloc[:, 0]).reset_index(drop=True)
    heads = names.get_indexer(_plain(part.iloc[:, 1])).astype(np.int64)
    weights = {"weight": _weights(part.iloc[:, 2])} if part.shape[1] == 3 else {}
    if is_log:
        return pd.DataFrame({"net": first, "vertex": heads.astype(np.int32), **weights}).drop_duplicates()
    tails = names.get_indexer(first).astype(np.int64)
    ends = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
    rows = pd.DataFrame({"net": ends, "vertex": heads.astype(np.int32), "weight": np.ones(len(ends)), **weights})
    return rows[tails != heads].groupby(["net", "vertex"], as_index=False).sum()


def _weights(column: Any) -> Array:
    weights: Array = pd.to_numeric(_plain(column), errors="coerce").to_numpy(np.float64, na_value=np.nan)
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


def _edges(rows: Any) -> Nets:
    """As in a file, rows in one direction add up, and an edge weighs as much as its heavier direction."""
    weights = rows.groupby(["net", "vertex"])["weight"].sum().groupby(level="net").max()
    ends = weights.index.to_numpy(np.int64)
    pins = np.column_stack([ends >> 32, ends & 0xFFFFFFFF]).astype(np.int32).ravel()
    return Nets(np.full(len(ends), 2, np.int32), pins, weights.to_numpy(np.float64))


def _count(shard: Nets, vertex_count: int, max_pins: int) -> Array:
    """The degree of each vertex, and then the number of nets."""
    if len(shard.pins) > max_pins:
        cure = f"give at least {2 * len(shard.pins)}, or drop the largest nets"
        raise OptionError(f"`max_pins` is {max_pins}, which is too small beside a net of {shard.sizes.max()}: {cure}")
    return np.append(np.bincount(shard.pins, minlength=vertex_count), len(shard.sizes))
