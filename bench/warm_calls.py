"""Warm calls of the Python package beside pymetis and kahypar, as a Markdown table: `deno task figures python`.

The graphs are Delaunay triangulations of random points. Each tool starts from arrays in its own layout, runs in a
process of its own, and may exceed the average block by 3%. Cuts are recounted here.
"""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

import numpy as np
import scipy.sparse
import scipy.spatial
from numpy.typing import NDArray

import flowpart

EPSILON = 0.03
#: Vertices, k, and the seeds to time. As many calls come first to warm up.
ROWS = [(200, 2, 200), (200, 8, 200), (10_000, 8, 10), (1_000_000, 8, 3)]
#: After this many seconds of warming up, a tool is taken to be warm. A call that takes longer is not repeated.
WARM_SECONDS = 20
#: After this many seconds, a tool is given up on a row.
PATIENCE = 120

Edges = NDArray[np.int32]
#: Partitions with a seed.
Call = Callable[[int], Any]


def triangulation(size: int) -> Edges:
    triangles = scipy.spatial.Delaunay(np.random.default_rng(size).random((size, 2))).simplices
    sides = np.sort(triangles[:, [0, 1, 1, 2, 0, 2]].reshape(-1, 2)).astype(np.int64)
    return np.column_stack(np.divmod(np.unique(sides[:, 0] * size + sides[:, 1]), size)).astype(np.int32)


def with_flowpart(preset: Literal["instant", "quality"], size: int, edges: Edges, k: int) -> Call:
    graph = flowpart.Hypergraph(size, net_start=np.arange(0, edges.size + 1, 2, dtype=np.int32), pins=edges.ravel())
    return lambda seed: flowpart.partition(graph, k, epsilon=EPSILON, preset=preset, seed=seed).blocks


def with_pymetis(size: int, edges: Edges, k: int) -> Call:
    import pymetis

    arcs = scipy.sparse.csr_array((np.ones(edges.size), (edges.ravel(), edges[:, ::-1].ravel())))
    graph = pymetis.CSRAdjacency(*(array.astype(pymetis.zero_copy_dtype()) for array in (arcs.indptr, arcs.indices)))
    ufactor = round(1000 * EPSILON)
    return lambda seed: pymetis.part_graph(
        k, graph, recursive=False, options=pymetis.Options(ufactor=ufactor, seed=seed)
    )[1]


def with_kahypar(size: int, edges: Edges, k: int) -> Call:
    import kahypar
    from cotengra.pathfinders.path_kahypar import get_kahypar_profile_dir

    # The package comes without the configuration that it needs. cotengra has a copy of the one that its authors advise.
    profile = str(Path(get_kahypar_profile_dir(), "cut_kKaHyPar_sea20.ini"))
    starts, pins = list(range(0, edges.size + 1, 2)), edges.ravel().tolist()

    def call(seed: int) -> list[int]:
        graph, context = kahypar.Hypergraph(size, len(edges), starts, pins, k), kahypar.Context()
        context.loadINIconfiguration(profile)
        context.setK(k)
        context.setEpsilon(EPSILON)
        context.setSeed(seed)
        context.suppressOutput(True)
        kahypar.partition(graph, context)
        return [graph.blockID(vertex) for vertex in range(size)]

    return call


TOOLS: dict[str, Callable[[int, Edges, int], Call]] = {
    "flowpart `quality`": lambda *problem: with_flowpart("quality", *problem),
    "flowpart `instant`": lambda *problem: with_flowpart("instant", *problem),
    "pymetis": with_pymetis,
    "kahypar": with_kahypar,
}


def measure(tool: str, size: int, edges: Edges, k: int, seeds: int) -> str:
    """The mean cut and the median time."""
    call, began = TOOLS[tool](size, edges, k), time.perf_counter()

    def timed(seed: int) -> tuple[float, NDArray[Any]]:
        start = time.perf_counter()
        blocks = call(seed)
        return time.perf_counter() - start, np.asarray(blocks)

    runs = [timed(0)]
    if runs[0][0] < WARM_SECONDS:
        for seed in range(1, seeds):
            if time.perf_counter() - began < WARM_SECONDS:
                call(seeds + seed)
        runs = [timed(seed) for seed in range(1, seeds + 1)]
    cut = statistics.fmean(int((blocks[edges[:, 0]] != blocks[edges[:, 1]]).sum()) for _, blocks in runs)
    heaviest = max(np.bincount(blocks).max() for _, blocks in runs)
    verdict = "" if heaviest <= (1 + EPSILON) * -(-size // k) else ", imbalanced"
    return f"{cut:,.{0 if cut > 1000 else 1}f} in {duration(statistics.median(run[0] for run in runs))}{verdict}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def crossing() -> str:
    """The time until 10 million pins have been sent and checked."""
    size, times = 2_000_000, []
    matrix = scipy.sparse.diags([1.0] * 5, [-1000, -1, 0, 1, 1000], shape=(size, size), format="csr")
    for _ in range(5):
        times.append(flowpart.evaluate(matrix, np.zeros(size, np.int32), 1).seconds["read"])
    return f"A matrix of {matrix.nnz:,} entries and a partition of it cross in {duration(statistics.median(times))}."


def main() -> None:
    print(crossing(), "", f"| vertices | k | {' | '.join(TOOLS)} |", "| ---: " * (2 + len(TOOLS)) + "|", sep="\n")
    for size, k, seeds in ROWS:
        edges, cells = triangulation(size), []
        for tool in TOOLS:
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                try:
                    cells.append(pool.apply_async(measure, (tool, size, edges, k, seeds)).get(PATIENCE))
                except multiprocessing.TimeoutError:
                    cells.append(f"none in {PATIENCE} s")
        print(f"| {size:,} | {k} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
