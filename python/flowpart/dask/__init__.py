"""Partitioning on a Dask cluster, which docs/clusters.md describes. It needs the extra `dask`."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

from .._errors import InterruptedError, OptionError
from .._options import Options
from .._results import Result

try:
    import dask.dataframe as dd
    from distributed import Client, get_client

    from ._frame import FrameSearch
    from ._islands import IslandSearch
    from ._job import Job, whole_number
except ImportError as error:
    raise ImportError(f"flowpart.dask needs the extra `dask`: pip install './python[dask]' ({error})") from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["partition"]


def partition(
    source: object,
    /,
    k: int | None = None,
    *,
    max_pins: int | None = None,
    islands: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """`flowpart.partition` on the current Dask client, or on a local cluster if there is none.

    A Dask data frame is partitioned in tasks of at most `max_pins` pins. Any other input is searched whole by
    `islands` islands, one per worker by default. Ctrl-C returns the best partition so far, marked as `interrupted`.
    """
    given = {name: value for name, value in {**options, "k": k}.items() if value is not None}
    is_frame = isinstance(source, dd.DataFrame)
    if is_frame and islands is not None:
        raise OptionError(
            "`islands` does not apply to a Dask data frame: give `frame.compute()` if it fits a worker", "islands"
        )
    if not is_frame and max_pins is not None:
        raise OptionError(
            "`max_pins` applies only to a Dask data frame, since each island holds the whole input", "max_pins"
        )
    with _client() as client, contextlib.closing(Job(client, given)) as job:
        search = (
            FrameSearch(job, source, given, whole_number("max_pins", max_pins))
            if is_frame
            else IslandSearch(job, source, given, whole_number("islands", islands))
        )
        try:
            search.run()
        except (KeyboardInterrupt, InterruptedError) as interruption:
            if not search.has_result():
                raise
            best = search.result()
            best.interrupted = best.cut_short = True
            if isinstance(interruption, KeyboardInterrupt):
                return best
            interruption.best = best
            raise
        return search.result()


def _client() -> contextlib.AbstractContextManager[Client]:
    try:
        return contextlib.nullcontext(get_client())
    except ValueError:
        local: contextlib.AbstractContextManager[Client] = Client(dashboard_address="127.0.0.1:0")
        return local
