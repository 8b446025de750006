"""The search of an input that fits a worker: islands that pass on their best partitions after each slice of time."""

import math
import os
from collections.abc import Iterator
from typing import Any

from distributed import Future, get_worker

from .._results import Result
from ._job import Job, call_engine

#: The last slice recombines this many of the best partitions, since no later one could spread them.
_FINALISTS = 4
_LEAST_SLICE_SECONDS = 0.01


class IslandSearch:
    def __init__(self, job: Job, source: object, options: dict[str, Any], count: int | None) -> None:
        self._job, self._options = job, options
        if isinstance(source, str | bytes | os.PathLike):
            source = os.path.join(os.getcwd(), os.fsdecode(source))
        self._problem = job.share("input", (_listed(source), {name: _listed(v) for name, v in options.items()}))
        self._count = count or len(job.workers())
        self._bests: dict[int, Result] = {}
        self._running: list[Future] = []
        self._runs = 0

    def run(self) -> None:
        # The distance to an island's partner doubles, so that every find can reach every island before the last slice.
        slices = 2 + max(1, math.ceil(math.log2(self._count)))
        for index in range(slices):
            if self._bests and self._job.seconds_left() <= 0:
                break
            self._run_slice(index, slices - index)
            self._job.report("islands", index + 1, self._cost(self._ranking()[0]))

    def has_result(self) -> bool:
        self._collect()
        return bool(self._bests)

    def result(self) -> Result:
        best = self._ranking()[0]
        best.seed, best.runs = self._job.seed, self._runs
        best.seconds = {**best.seconds, "total": self._job.seconds()}
        return best

    def _run_slice(self, index: int, slices_left: int) -> None:
        job, workers = self._job, list(self._job.workers())
        seconds = job.seconds_left() / slices_left / math.ceil(self._count / len(workers))
        for island in range(self._count):
            own: dict[str, Any] = {"seed": job.next_seed()}
            if math.isfinite(seconds):
                own["time_limit"] = max(seconds, _LEAST_SLICE_SECONDS)
            # A move is priced against the caller's partition, so no other can take its place.
            if index > 0 and "move_cost" not in self._options:
                own["initial"] = [self._as_initial(parent) for parent in self._parents(island, index, slices_left)]
            home = {"workers": [workers[island % len(workers)]], "allow_other_workers": True}
            self._running.append(job.submit("island", _Slice(own), self._problem, **home))
        job.gather(self._running)
        self._collect(waits=True)

    def _collect(self, waits: bool = False) -> None:
        running, self._running = self._running, []
        for island, future in enumerate(running):
            if waits or future.status == "finished":
                found, notices = future.result()
                # A slice that overruns only shortens the next ones.
                is_late = self._job.seconds_left() < 0
                self._job.notify(*(notice for notice in notices if is_late or "`time_limit`" not in notice))
                self._runs += found.runs
                self._bests[island] = min(found, self._bests.get(island, found), key=self._rank)

    def _parents(self, island: int, index: int, slices_left: int) -> list[Result]:
        own = self._bests[island]
        partner = self._bests[(island + 2 ** (index - 1)) % self._count]
        others = self._ranking()[:_FINALISTS] if slices_left == 1 else [partner]
        return [own, *(other for other in others if other is not own)]

    def _as_initial(self, parent: Result) -> object:
        return parent.blocks if parent.vertex_ids is None or self._options.get("by_position") else parent.by_id

    def _ranking(self) -> list[Result]:
        return sorted(self._bests.values(), key=self._rank)

    def _rank(self, result: Result) -> tuple[int, float, float]:
        if result.balanced:
            return 0, 0, self._cost(result)
        return max(1, len(result.violations or ())), result.imbalance, self._cost(result)

    def _cost(self, result: Result) -> float:
        moves = self._options.get("move_cost", 0) * (result.moved_weight or 0)
        return float(getattr(result, result.objective) + moves)


class _Slice:
    """Dask would search each entry of a plain argument for futures, and a partition has one for each vertex."""

    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options

    def __call__(self, problem: tuple[object, dict[str, Any]]) -> tuple[Result, list[str]]:
        source, options = problem
        cores = {} if "workers" in options else {"threads": get_worker().state.nthreads}
        return call_engine(source, {**cores, **options, **self._options})


def _listed(value: object) -> object:
    """An iterator can be neither sent nor read twice."""
    return list(value) if isinstance(value, Iterator) else value
