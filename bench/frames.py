"""Times how long a large data frame takes to become a hypergraph: `deno task figures frames`."""

import time
from typing import Any

import numpy as np
import polars as pl

import flowpart

ROWS = 20_000_000


def seconds_to_cross(frame: Any, model: str) -> float:
    """All of a call but its search: the library's reading, and what Python does before and after."""
    began = time.perf_counter()
    seconds = flowpart.partition(frame, 1, model=model, columns=["a", "b"], preset="instant", on_notice=id).seconds
    return time.perf_counter() - began - (seconds["total"] - seconds["read"])


def text(column: str) -> pl.Expr:
    return pl.format("v{}", column)


def main(rows: int) -> None:
    numbers = pl.DataFrame(np.random.default_rng(1).integers(0, rows // 20, (rows, 2)), schema=["a", "b"])
    flowpart.partition([(0, 1)], 2)
    for names, frame in (("numbers", numbers), ("text", numbers.select(a=text("a"), b=text("b")))):
        for library, convert in (("Polars", frame.clone), ("Arrow", frame.to_arrow), ("pandas", frame.to_pandas)):
            times = (f"{model} {seconds_to_cross(convert(), model):.2f} s" for model in ("graph", "incidence"))
            print(f"{rows:,} rows of {names} from {library}: {', '.join(times)}", flush=True)


if __name__ == "__main__":
    main(ROWS)
