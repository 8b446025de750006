"""Shards the items of a query log: python parquet_shards.py LOG.parquet QUERY_COLUMN ITEM_COLUMN K

It needs `pip install polars`. It writes LOG.shards.parquet, which has the shard of each item.
"""

import sys
from pathlib import Path

import polars as pl

import flowpart


def shard(path: Path, query: str, item: str, k: int) -> None:
    log = pl.read_parquet(path, columns=[query, item])
    # Each query is a net of its items, so km1 counts the shards that the queries visit beyond their first.
    result = flowpart.partition(log, k, model="incidence", columns=[query, item])
    if not result.balanced:
        sys.exit(f"error: {result.cause}")
    result.to_frame().rename({"id": item, "block": "shard"}).write_parquet(path.with_suffix(".shards.parquet"))
    print(f"a query visits {1 + result.km1 / result.input['nets']:.2f} shards on average")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    shard(Path(sys.argv[1]), sys.argv[2], sys.argv[3], int(sys.argv[4]))
