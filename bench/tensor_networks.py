"""cotengra's contraction cost with flowpart beside that with its `kahypar` method, in equal processor time.

Usage: python bench/tensor_networks.py SECONDS SEEDS FILE_OR_FOLDER..., or `deno task figures cotengra`.
It needs Linux, the flowpart package, cotengra and kahypar. cotengrust speeds up what cotengra itself does on both sides.
Our time includes that of the flowpart process, but not its start.
"""

import json
import math
import os
import random
import statistics
import sys
import time
from pathlib import Path

from cotengra import HyperOptimizer

from flowpart.cotengra import partitioner

METHODS = ("flowpart", "kahypar")


def processor_seconds() -> float:
    fields = Path(f"/proc/{partitioner().pid}/stat").read_text().rpartition(")")[2].split()
    user, system = fields[11:13]
    return time.process_time() + (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def search(path: Path, method: str, seconds: float, seed: int) -> float:
    """log10 of the least cost among the trials that begin in time, as under cotengra's `max_time`."""
    network = json.loads(path.read_text())
    random.seed(seed)
    optimizer = HyperOptimizer(methods=[method], max_repeats=1, parallel=False, on_trial_error="raise")
    began, cost, trials = processor_seconds(), math.inf, 0
    while (spent := processor_seconds() - began) < seconds:
        tree = optimizer.search(network["inputs"], network["output"], network["size_dict"])
        cost, trials = math.log10(tree.contraction_cost()), trials + 1
    print(f"{path.stem} seed={seed} {method}: log10 cost {cost:.2f} in {trials} trials and {spent:.0f} s", flush=True)
    return cost


def compare(seconds: float, seeds: int, paths: list[Path]) -> None:
    partitioner().warm_up()
    table = ["", "| network | flowpart | cotengra's `kahypar` method |", "| --- | ---: | ---: |"]
    for path in paths:
        costs = [[search(path, method, seconds, seed) for method in METHODS] for seed in range(1, seeds + 1)]
        ours, theirs = map(statistics.median, zip(*costs, strict=True))
        table.append(f"| {path.stem} | 10^{ours:.2f} | 10^{theirs:.2f} |")
    print(*table, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    places = [Path(name) for name in sys.argv[3:]]
    files = [file for place in places for file in (sorted(place.glob("*.json")) if place.is_dir() else [place])]
    compare(float(sys.argv[1]), int(sys.argv[2]), files)
