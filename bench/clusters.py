"""Measures flowpart.dask on a local cluster, for `deno task figures`: python bench/clusters.py TABLE [FILE.hgr...]"""

import logging
import statistics
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, get_client

import flowpart
import flowpart.dask

WORKERS, WORKER_MEMORY = 2, "2GiB"
LOG_K, GENERATED_ROWS = 64, (10_000_000, 100_000_000)
ISLAND_K, ISLANDS, ISLAND_SECONDS = 16, 16, 2.5
ROWS_PER_FILE = 1_000_000
ROWS_PER_QUERY, ROWS_PER_ITEM, ITEMS_PER_TOPIC, STRAY_SHARE = 10, 200, 100, 0.05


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


def natural(paths: list[Path]) -> None:
    """Each file as a Parquet log, with an eighth of its pins to a task, against one whole run."""
    show("input", "pins per vertex", "whole km1", "km1", "ratio", "balanced", "rounds", "seconds")
    for path in paths:
        rows = rows_of(path)
        items, pins = np.unique(rows["item"], return_inverse=True)
        starts = np.append(0, np.cumsum(np.bincount(rows["query"])))
        whole = flowpart.partition(flowpart.Hypergraph(len(items), net_start=starts, pins=pins), LOG_K)
        with tempfile.TemporaryDirectory() as folder:
            dd.from_pandas(rows.sample(frac=1, random_state=0, ignore_index=True), npartitions=16).to_parquet(folder)
            frame = dd.read_parquet(folder)
            found = flowpart.dask.partition(frame, LOG_K, model="incidence", max_pins=len(rows) // 8)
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


def generated(_: list[Path]) -> None:
    """Generated logs with the `max_pins` that the workers' memory allows."""
    show("rows", "km1", "balanced", "rounds", "seconds", "seconds per million rows")
    for row_count in GENERATED_ROWS:
        with tempfile.TemporaryDirectory() as folder:
            write_log(folder, row_count)
            began = time.monotonic()
            found = flowpart.dask.partition(dd.read_parquet(folder), LOG_K, model="incidence", preset="fast")
            seconds = time.monotonic() - began
        show(row_count, found.km1, found.balanced, found.runs, seconds, seconds / row_count * 1e6)


def islands(paths: list[Path]) -> None:
    """Islands in turn on each file, against one island, and against runs that meet only at the end."""
    show("input", "one island", "combined at the end", "islands", "against one", "against the end")
    k, count, seconds, ratios = ISLAND_K, ISLANDS, ISLAND_SECONDS, []
    for path in paths:
        single = partial(flowpart.partition, path, k, threads=1, time_limit=seconds)
        runs = get_client().gather([get_client().submit(single, seed=seed) for seed in range(count)])
        one = statistics.geometric_mean(run.km1 for run in runs)
        end = single(initial=[run.blocks for run in runs]).km1
        turns = -(-count // WORKERS)
        found = flowpart.dask.partition(path, k, islands=count, time_limit=seconds * turns).km1
        ratios.append((found / one, found / end))
        show(path.stem, one, end, found, *ratios[-1])
    show("geometric mean", "", "", "", *map(statistics.geometric_mean, zip(*ratios, strict=True)))


if __name__ == "__main__":
    table = {"natural": natural, "generated": generated, "islands": islands}[sys.argv[1]]
    size = {"n_workers": WORKERS, "threads_per_worker": 1, "memory_limit": WORKER_MEMORY}
    with Client(dashboard_address="127.0.0.1:0", silence_logs=logging.ERROR, **size):
        table([Path(name) for name in sys.argv[2:]])
