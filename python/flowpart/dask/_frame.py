"""The search of a Dask data frame: a start from a sample of its nets, and then rounds over groups of blocks."""

import math
from typing import Any

import numpy as np

from .._errors import OptionError
from .._partitioner import evaluate
from .._results import Result, Score
from ._columns import chosen_columns
from ._groups import draw_groups, refine_group
from ._job import Job, amount, call_engine, whole_number
from ._nets import Array, Nets, Tally, strongest
from ._rows import added, read_log, reduced, task
from ._vertices import Vertices, hypergraph_of, read_vertices, tied_to_anchors

_LIMITS = ("epsilon", "shares", "ub_factor", "max_weights", "min_weights", "allow_empty")
_SEARCH = ("preset", "no_flows", "flow", "deterministic", "backend", "threads")
_OTHERS = ("k", "model", "columns", "objective", "vertex_weights", "fixed", "initial", "move_cost")
#: The engine's share of this is about a quarter. The rest is for the task's arrays and the shards that Dask keeps.
_BYTES_PER_PIN = 256
#: Blocks are balanced by weight, so some have more pins than the mean.
_BLOCK_PINS_MARGIN = 1.1
_SAMPLE_EPSILON = 0.03
_MOST_PLACING_PASSES = 8
#: The rounds end once this many in a row have together gained less than this part of the objective.
_PATIENCE, _LEAST_GAIN = 3, 0.002


class FrameSearch:
    def __init__(self, job: Job, frame: Any, options: dict[str, Any], max_pins: int | None) -> None:
        _refuse_what_cannot_work(options)
        self._job, self._options = job, options
        self._k = whole_number("k", options["k"]) or 1
        self._move_cost = amount("move_cost", options.get("move_cost")) or 0
        self._limits = {name: options[name] for name in _LIMITS if name in options}
        # Dask runs a task on each of a worker's threads.
        self._search = {"threads": 1, **{name: options[name] for name in _SEARCH if name in options}}
        self._max_pins = max_pins or _pins_that_fit(job)
        is_log = options.get("model") == "incidence"
        frame = frame[chosen_columns(frame, options.get("columns"), is_log)]
        job.report("reading")
        self._log = read_log(job, frame, options.get("model"), self._max_pins)
        self._vertices = read_vertices(job, self._log.names, options, self._k)
        self._shared_vertices = job.share("vertices", self._vertices)
        self._shared_degrees = job.share("degrees", self._log.degrees)
        #: What each vertex brings to a group's task: its pins, and the edge that prices its move.
        self._pins = self._log.degrees + (2 if self._move_cost else 0)
        total = int(self._pins.sum())
        if self._max_pins < (needed := min(total, math.ceil(2 * _BLOCK_PINS_MARGIN * total / self._k))):
            raise OptionError(
                f"`max_pins` is {self._max_pins}, which is too small for two of {self._k} blocks with {total} pins "
                f"in all: give at least {needed}, or a larger k"
            )
        self._best: tuple[Array, Tally] | None = None
        self._rounds, self._is_cut_short = 0, False

    def run(self) -> None:
        vertices, job = self._vertices, self._job
        blocks = np.where(vertices.fixed >= 0, vertices.fixed, vertices.initial)
        # Limits that contradict each other are refused here, before the search.
        limits = self._judge(np.maximum(blocks, 0))
        if "initial" not in self._options:
            job.report("sample")
            blocks = self._partition_sample(limits)
        job.report("placing")
        blocks = self._balance(self._place(blocks))
        together = np.zeros((self._k, self._k))
        costs: list[float] = []
        while True:
            shared = job.share("blocks", blocks)
            tallies = [task("score", Nets.tally, shard, shared, self._k) for shard in self._log.shards]
            (tally,) = job.gather(job.start([reduced("add-scores", added, tallies)]))
            self._best = blocks, tally
            costs.append(tally.km1 + self._move_cost * vertices.moved_weight(blocks))
            job.report("groups", self._rounds, costs[-1])
            if len(costs) > _PATIENCE and costs[-1] >= costs[-1 - _PATIENCE] * (1 - _LEAST_GAIN):
                break
            self._is_cut_short = job.seconds_left() <= 0
            # Blocks that have often met make way for other pairs.
            groups = self._draw(blocks, tally.affinity.toarray() / (1 + together))
            if self._is_cut_short or not groups:
                break
            for group in groups:
                together[np.ix_(group, group)] += 1
            blocks = self._refine(blocks, shared, groups, limits)
            self._rounds += 1
        self._tell_of_large_blocks(blocks)

    def has_result(self) -> bool:
        return self._best is not None

    def result(self) -> Result:
        assert self._best is not None
        (blocks, tally), log, shared = self._best, self._log, self._best[1].shared
        fields = {
            **vars(self._judge(blocks)),
            "blocks": blocks,
            "vertex_ids": log.names.tolist(),
            "km1": tally.km1,
            "cut": tally.cut,
            "soed": tally.km1 + tally.cut,
            "block_cut_nets": tally.block_cut_nets.tolist(),
            "block_neighbours": ((shared > 0).sum(axis=1) - (shared.diagonal() > 0)).tolist(),
            "input": {"vertices": len(blocks), "nets": log.net_count, "pins": int(log.degrees.sum())},
            "objective": "km1",
            "preset": self._search.get("preset", "quality"),
            "seed": self._job.seed,
            "runs": self._rounds,
            "cut_short": self._is_cut_short,
            "seconds": {"total": self._job.seconds()},
        }
        if "initial" in self._options:
            fields.update(moved=len(self._vertices.moved(blocks)), moved_weight=self._vertices.moved_weight(blocks))
        return Result(fields)

    def _judge(self, blocks: Array) -> Score:
        constraints = {**self._limits, "fixed": self._vertices.fixed, "on_notice": self._job.notify}
        return evaluate(self._vertices.without_nets(), blocks, self._k, **constraints)

    def _partition_sample(self, limits: Score) -> Array:
        job, share = self._job, self._max_pins / max(1, self._log.degrees.sum())
        samples = [task("sample", Nets.sample, shard, share, job.next_seed()) for shard in self._log.shards]
        # The sample has only a part of the weight, so it gets the proportions of the limits.
        shares = np.clip(limits.max_weights, 1e-9, max(1, sum(limits.block_weights)))
        options = {**self._search, "k": self._k, "shares": shares, "allow_empty": True, "seed": job.next_seed()}
        problem = self._shared_vertices, self._shared_degrees, options
        return self._blocks_from(task("partition-sample", _partition_sample, *problem, *samples))

    def _place(self, blocks: Array) -> Array:
        for _ in range(_MOST_PLACING_PASSES):
            if blocks.min() >= 0:
                break
            shared = self._job.share("blocks", blocks)
            votes = [task("place", Nets.votes, shard, shared, self._k) for shard in self._log.shards]
            ((placed, chosen, _),) = self._job.gather(self._job.start([reduced("merge-votes", _merge_votes, votes)]))
            if len(placed) == 0:
                break
            blocks[placed] = chosen
        return blocks

    def _balance(self, blocks: Array) -> Array:
        if blocks.min() >= 0 and self._judge(blocks).balanced:
            return blocks
        options = {**self._search, **self._limits, "k": self._k, "seed": self._job.next_seed()}
        shared = self._job.share("blocks", blocks)
        return self._blocks_from(
            task("balance", _balance, self._shared_vertices, self._shared_degrees, shared, options)
        )

    def _blocks_from(self, search: Any) -> Array:
        ((blocks, notices),) = self._job.gather(self._job.start([search]))
        self._job.notify(*notices)
        return np.array(blocks, np.int32)

    def _draw(self, blocks: Array, affinity: Array) -> list[Array]:
        threads = sum(worker["nthreads"] for worker in self._job.workers().values())
        most_blocks = self._k if self._search.get("deterministic") else max(2, math.ceil(self._k / threads))
        pins = np.bincount(blocks, self._pins, self._k)
        return draw_groups(affinity, pins, self._max_pins, most_blocks, self._job.next_seed())

    def _refine(self, blocks: Array, shared: Any, groups: list[Array], limits: Score) -> Array:
        job, group_of_block = self._job, np.full(self._k, -1, np.int32)
        for index, group in enumerate(groups):
            group_of_block[group] = index
        pieces = [task("split", Nets.split, shard, shared, group_of_block, len(groups)) for shard in self._log.shards]
        lower, upper = self._limits_around(blocks, limits)
        searches = []
        for index, group in enumerate(groups):
            options = {**self._search, "seed": job.next_seed(), "allow_empty": self._limits.get("allow_empty")}
            options.update(min_weights=lower[group], max_weights=upper[group])
            problem = group, shared, self._shared_vertices, self._move_cost, options
            searches.append(task("refine-group", refine_group, *problem, *(split[index] for split in pieces)))
        refined = blocks.copy()
        for moved, targets, notices in job.gather(job.start(searches)):
            refined[moved] = targets
            job.notify(*notices)
        return refined

    def _limits_around(self, blocks: Array, limits: Score) -> tuple[Array, Array]:
        """Blocks by weights. A block that is past a limit may stay there, so that its group has a solution."""
        loads = np.column_stack([np.bincount(blocks, weights, self._k) for weights in self._vertices.weights.T])
        lower, upper = (np.array([each[side] for each in limits.weights]).T for side in ("min_weights", "max_weights"))
        may_stay_empty = (np.bincount(blocks, minlength=self._k) == 0)[:, None] & bool(self._limits.get("allow_empty"))
        return np.where(may_stay_empty, lower, np.minimum(lower, loads)), np.maximum(upper, loads)

    def _tell_of_large_blocks(self, blocks: Array) -> None:
        pins = np.sort(np.bincount(blocks, self._pins, self._k))
        if self._k > 1 and (count := np.count_nonzero(pins[1:] + pins[0] > self._max_pins)):
            self._job.notify(
                f"{count} of the blocks have too many pins to be refined with any other: "
                f"a `max_pins` of {int(pins[-2:].sum())} would hold any two"
            )


def _refuse_what_cannot_work(options: dict[str, Any]) -> None:
    for name, value in options.items():
        if name not in (*_LIMITS, *_SEARCH, *_OTHERS) and value is not False:
            raise OptionError(f"`{name}` does not work on a Dask data frame", name)
    if options.get("objective", "km1") != "km1":
        raise OptionError("on a Dask data frame, `objective` can only be km1")
    if options.get("model", "graph") not in ("graph", "incidence"):
        raise OptionError('on a Dask data frame, `model` can only be "graph" or "incidence"')
    if "k" not in options:
        raise OptionError("`k`, the number of blocks, is required")
    if "move_cost" in options and "initial" not in options:
        raise OptionError("`move_cost` needs `initial`", "move_cost")


def _pins_that_fit(job: Job) -> int:
    room = [each["memory_limit"] // each["nthreads"] for each in job.workers().values() if each["memory_limit"]]
    if not room:
        raise OptionError("`max_pins` is required, since the workers have no limit on their memory", "max_pins")
    return int(min(room)) // _BYTES_PER_PIN


def _partition_sample(
    vertices: Vertices, degrees: Array, options: dict[str, Any], *samples: Nets
) -> tuple[Array, list[str]]:
    """A vertex that the sample lacks gets -1, unless it is fixed."""
    nets, blocks = Nets.joined(samples), vertices.fixed.copy()
    if len(nets.pins) == 0:
        return blocks, []
    present, nets.pins = np.unique(nets.pins, return_inverse=True)
    sample = hypergraph_of(nets, vertices.weights[present])
    # Vertices with few pins can fill any block later. So the sample gets its share of the room by its vertices' pins.
    weight_share = max(vertices.weights[present].sum(axis=0) / np.maximum(vertices.weights.sum(axis=0), 1e-300))
    room = max(1, degrees[present].sum() / degrees.sum() / weight_share) if weight_share else 1
    epsilon = float(room * (1 + _SAMPLE_EPSILON) - 1)
    result, notices = call_engine(sample, {**options, "epsilon": epsilon, "fixed": blocks[present]})
    blocks[present] = result.blocks
    return blocks, notices


def _merge_votes(*votes: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
    return strongest(*map(np.concatenate, zip(*votes, strict=True)))


def _balance(vertices: Vertices, degrees: Array, blocks: Array, options: dict[str, Any]) -> tuple[Array, list[str]]:
    """Without nets, the price of a move is all that the engine minimizes. It grows with a vertex's pins."""
    k, count = options["k"], len(blocks)
    ties, weights = tied_to_anchors(blocks, degrees.astype(np.float64), vertices.weights, k)
    anchored = {"initial": np.append(blocks, np.arange(k)), "fixed": np.append(vertices.fixed, np.arange(k))}
    result, notices = call_engine(hypergraph_of(ties, weights), {**options, **anchored})
    balanced = np.asarray(result.blocks)[:count]
    # An anchor hides from the engine that its block is empty.
    if options.get("allow_empty") or len(np.unique(balanced)) == k:
        return balanced, notices
    start = {"initial": balanced, "move_cost": 1, "fixed": vertices.fixed}
    result, notices = call_engine(vertices.without_nets(), {**options, **start})
    return np.asarray(result.blocks), notices
