"""What the columns of a Dask data frame mean. The engine has the rules, so it is shown small tables like the frame."""

from typing import Any

import pandas as pd

from .._errors import OptionError
from .._partitioner import partition

_SHOWN_NAMES = 1000


def chosen_columns(frame: Any, columns: Any, is_log: bool) -> list[Any]:
    titles = list(frame.columns)
    if columns is None and len(titles) == 2:
        return titles[::-1] if is_log and _are_vertices_first(titles) else titles
    if not isinstance(columns, list | tuple) or len(columns) not in (2, 3) or len(set(columns)) < len(columns):
        raise OptionError(
            f"`columns` must list two of the frame's columns {titles}, and may add one of weights", "columns"
        )
    if unknown := [column for column in columns if column not in titles]:
        raise OptionError(f"`columns` names {unknown[0]!r}, but the frame has {titles}", "columns")
    return list(columns)


def _are_vertices_first(titles: list[Any]) -> bool:
    """The titles alone say so."""
    table = pd.DataFrame([["first", "second"]], columns=titles)
    result = partition(table, 1, model="incidence", on_notice=lambda _: None)
    return "first" in result.by_id


def check_one_kind(titles: list[Any], tails: Any, heads: Any, has_loop: bool) -> None:
    """Refuses columns that may hold two kinds of things, by their titles and by how far their names overlap."""
    names, shared = tails.union(heads), tails.intersection(heads)[:1]
    shown = names[:: 1 + len(names) // _SHOWN_NAMES].append([shared, tails[:2], heads[:2]]).unique()
    tails, heads = tails.intersection(shown), heads.intersection(shown)
    places = ((at, at + shift) for at in range(len(shown)) for shift in (0, 1))
    rows = {(tails[first % len(tails)], heads[second % len(heads)]) for first, second in places}
    rows = {(tail, head) for tail, head in rows if tail != head}
    if has_loop and len(shared):
        rows.add((shared[0], shared[0]))
    partition(pd.DataFrame(sorted(rows), columns=titles), 1, on_notice=lambda _: None)


def plain(column: Any) -> Any:
    """Each part of a frame may have categories of its own."""
    is_categorical = isinstance(column.dtype, pd.CategoricalDtype)
    return column.astype(column.dtype.categories.dtype) if is_categorical else column
