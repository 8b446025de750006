"""Measures flowpart.dask on a local cluster. Each part prints a table, and `--help` lists the parts."""

import argparse
import logging
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, get_client

import flowpart
import flowpart.dask

ROWS_PER_FILE = 1_000_000
ROWS_PER_QUERY, ROWS_PER_ITEM, ITEMS_PER_TOPIC, STRAY_SHARE = 10, 200, 100, 0.05


@contextmanager
def cluster(arguments: argparse.Namespace) -> Iterator[None]:
    size = {"n_workers": arguments.workers, "threads_per_worker": 1, "memory_limit": arguments.memory}
    with Client(dashboard_address="127.0.0.1:0", silence_logs=logging.ERROR, **size):
        yield


def show(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def rows_of(path: Path) -> Any:
    """The pins of an hMETIS file. Its weights are left out, on both sides of the comparison."""
    with path.open() as file:
        lines = (line.split() for line in file if line.strip() and not line.startswith("%"))
        header = next(lines)
        skipped = int(header[2]) % 10 if len(header) > 2 else 0
        nets = [np.unique(np.array(next(lines)[skipped:], np.int32)) for _ in range(int(header[0]))]
    queries = np.repeat(np.arange(len(nets)), [len(net) for net in nets])
    return pd.DataFrame({"query": queries, "item": np.concatenate(nets)})


def natural(arguments: argparse.Namespace) -> None:
    """Each .hgr file of a folder as a Parquet log, with an eighth of its pins to a task, against one whole run."""
    show("input", "pins per vertex", "whole km1", "km1", "ratio", "balanced", "rounds", "seconds")
    for path in sorted(arguments.folder.glob("*.hgr")):
        rows = rows_of(path)
        items, pins = np.unique(rows["item"], return_inverse=True)
        starts = np.append(0, np.cumsum(np.bincount(rows["query"])))
        whole = flowpart.partition(flowpart.Hypergraph(len(items), net_start=starts, pins=pins), arguments.k)
        with tempfile.TemporaryDirectory() as folder:
            dd.from_pandas(rows.sample(frac=1, random_state=0, ignore_index=True), npartitions=16).to_parquet(folder)
            frame = dd.read_parquet(folder)
            found = flowpart.dask.partition(frame, arguments.k, model="incidence", max_pins=len(rows) // 8)
        figures = whole.km1, found.km1, found.km1 / whole.km1, found.balanced, found.runs, found.seconds["total"]
        show(path.stem, len(rows) / len(items), *figures)


def write_log(folder: str, row_count: int) -> None:
    """Each query asks for items of one topic, and a few rows stray to any item."""
    random, topics = np.random.default_rng(0), max(1, row_count // ROWS_PER_ITEM // ITEMS_PER_TOPIC)
    names = random.permutation(topics * ITEMS_PER_TOPIC)
    for first in range(0, row_count, ROWS_PER_FILE):
        queries = np.arange(first, min(row_count, first + ROWS_PER_FILE)) // ROWS_PER_QUERY
        topic = random.integers(topics, size=queries[-1] - queries[0] + 1)[queries - queries[0]]
        items = topic * ITEMS_PER_TOPIC + random.integers(ITEMS_PER_TOPIC, size=len(queries))
        items = np.where(random.random(len(items)) < STRAY_SHARE, random.integers(len(names), size=len(items)), items)
        pd.DataFrame({"query": queries, "item": names[items]}).to_parquet(Path(folder, f"{first}.parquet"))


def generated(arguments: argparse.Namespace) -> None:
    """Generated logs of the given numbers of rows, with the `max_pins` that the workers' memory allows."""
    show("rows", "km1", "balanced", "rounds", "seconds", "seconds per million rows")
    for row_count in arguments.rows:
        with tempfile.TemporaryDirectory() as folder:
            write_log(folder, row_count)
            began = time.monotonic()
            found = flowpart.dask.partition(
                dd.read_parquet(folder), arguments.k, model="incidence", preset=arguments.preset
            )
            seconds = time.monotonic() - began
        show(row_count, found.km1, found.balanced, found.runs, seconds, seconds / row_count * 1e6)


def islands(arguments: argparse.Namespace) -> None:
    """Islands in turn on each .hgr file of a folder, against one island, and against runs that meet only at the end."""
    show("input", "one island", "combined at the end", "islands", "against one", "against the end")
    k, count, seconds, ratios = arguments.k, arguments.islands, arguments.seconds, []
    for path in sorted(arguments.folder.glob("*.hgr")):
        single = partial(flowpart.partition, path, k, threads=1, time_limit=seconds)
        runs = get_client().gather([get_client().submit(single, seed=seed) for seed in range(count)])
        one = statistics.geometric_mean(run.km1 for run in runs)
        end = single(initial=[run.blocks for run in runs]).km1
        turns = -(-count // arguments.workers)
        found = flowpart.dask.partition(path, k, islands=count, time_limit=seconds * turns).km1
        ratios.append((found / one, found / end))
        show(path.stem, one, end, found, *ratios[-1])
    show("geometric mean", "", "", "", *map(statistics.geometric_mean, zip(*ratios, strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_subparsers(required=True)
    for measure, k in ((natural, 64), (generated, 64), (islands, 16)):
        part = parts.add_parser(measure.__name__, help=measure.__doc__)
        part.set_defaults(measure=measure)
        part.add_argument("--k", type=int, default=k)
        part.add_argument("--workers", type=int, default=2)
        part.add_argument("--memory", default="2GiB", help="of each worker")
        if measure is generated:
            part.add_argument("rows", type=int, nargs="+")
            part.add_argument("--preset", default="fast")
        else:
            part.add_argument("folder", type=Path)
        if measure is islands:
            part.add_argument("--islands", type=int, default=16)
            part.add_argument("--seconds", type=float, default=30, help="of each island")
    arguments = parser.parse_args()
    with cluster(arguments):
        arguments.measure(arguments)


if __name__ == "__main__":
    main()
