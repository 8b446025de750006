"""flowpart.dask on a real cluster of two processes, against recounts."""

import contextlib
import os
import random
import signal
import threading
import time
from collections import Counter

import dask.dataframe as dd
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster
from support import grid, has_ended, km1, posix_only

import flowpart
import flowpart.dask

QUICK = {"preset": "fast", "backend": "ts"}
QUIET = {**QUICK, "on_notice": print}


@pytest.fixture(scope="module", autouse=True)
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**settings) as cluster, Client(cluster) as own:
        yield own


def planted_log():
    """Queries within eight topics of 15 items, and a few across them. Rows are shuffled, and some are repeated."""
    draw = random.Random(5)
    nets = [[f"item{15 * (q % 8) + v}" for v in draw.sample(range(15), draw.randint(2, 5))] for q in range(500)]
    nets += [[f"item{v}" for v in draw.sample(range(120), 3)] for _ in range(12)]
    rows = [(query, item) for query, net in enumerate(nets) for item in net]
    rows += draw.sample(rows, 200)
    draw.shuffle(rows)
    return nets, dd.from_pandas(pd.DataFrame(rows, columns=["query", "item"]), npartitions=3)


def kill_a_busy_worker(client, killed, is_over):
    """Kills the first worker that is seen with an engine running, and notes the engine's processes."""
    workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]

    def watch():
        while not is_over.wait(0.01):
            for worker in workers:
                if engines := worker.children(recursive=True):
                    os.kill(worker.pid, signal.SIGKILL)
                    killed.extend(engine.pid for engine in engines)
                    return

    threading.Thread(target=watch, daemon=True).start()


@pytest.fixture
def killed(client):
    client.wait_for_workers(2)
    engines, is_over = [], threading.Event()
    kill_a_busy_worker(client, engines, is_over)
    yield engines
    is_over.set()
    while len(client.nthreads()) < 2:
        time.sleep(0.05)


@posix_only
def test_islands_keep_the_constraints_and_their_best_although_a_worker_is_killed(killed):
    nets, seen = [(f"v{a}", f"v{b}") for a, b in grid(14)], []
    options = {"fixed": {"v0": 2}, "groups": [["v5", "v190"]], "max_weights": [50, 70, 85], **QUICK}
    result = flowpart.dask.partition(iter(nets), 3, on_progress=seen.append, **options)
    assert killed and all(map(has_ended, killed))
    assert result.km1 == km1(nets, result.by_id) == min(progress.objective for progress in seen)
    assert [progress.run for progress in seen] == [1, 2, 3]
    assert result.by_id["v0"] == 2 and result.by_id["v5"] == result.by_id["v190"]
    assert all(Counter(result.by_id.values())[block] <= most for block, most in enumerate([50, 70, 85]))


def test_ctrl_c_gives_the_best_of_the_islands_so_far():
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    result = flowpart.dask.partition(grid(9), 2, on_progress=press_ctrl_c, **QUICK)
    assert result.interrupted and result.balanced and result.km1 == km1(grid(9), result.by_id)


@posix_only
def test_a_signal_ends_the_engines_that_are_running(client):
    workers, engines = [psutil.Process(pid) for pid in client.run(os.getpid).values()], []

    class OnceAnEngineRuns:
        def is_set(self):
            engines.extend(engine.pid for worker in workers for engine in worker.children())
            return bool(engines)

    with pytest.raises(flowpart.InterruptedError):
        flowpart.dask.partition(grid(30), 4, time_limit=3600, signal=OnceAnEngineRuns(), backend="ts")
    assert all(map(has_ended, engines))


@posix_only
def test_a_frame_finds_the_planted_topics_although_a_worker_is_killed(killed):
    (nets, frame), seen = planted_log(), []
    options = {"max_pins": 900, "epsilon": 0.1, "fixed": {"item3": 6}, "on_progress": seen.append, **QUICK}
    result = flowpart.dask.partition(frame, 8, model="incidence", **options)
    assert killed and all(map(has_ended, killed))
    assert result.km1 == km1(nets, result.by_id) <= 1.5 * km1(nets, {f"item{v}": v // 15 for v in range(120)})
    assert result.balanced and max(Counter(result.by_id.values()).values()) <= 16 and result.by_id["item3"] == 6
    assert result.input == {"vertices": 120, "nets": len(nets), "pins": sum(map(len, nets))}
    whole = flowpart.evaluate(nets, result.by_id, 8, epsilon=0.1)
    for figure in ("cut", "soed", "block_cut_nets", "block_neighbours", "block_weights", "imbalance"):
        assert getattr(result, figure) == getattr(whole, figure)
    costs = [progress.objective for progress in seen if progress.phase == "groups"]
    assert costs == sorted(costs, reverse=True) and costs[-1] == result.km1


def test_the_popular_items_stay_together_although_the_sample_lacks_most_rare_ones():
    draw = random.Random(3)
    nets = [draw.sample(range(50), 4) for _ in range(1500)] + [[draw.randrange(50), rare] for rare in range(50, 400)]
    rows = pd.DataFrame([(query, item) for query, net in enumerate(nets) for item in net], columns=["query", "item"])
    result = flowpart.dask.partition(dd.from_pandas(rows, npartitions=2), 8, model="incidence", max_pins=1900, **QUIET)
    assert result.balanced and result.km1 <= 350


def test_a_frame_of_edges_moves_only_what_pays_within_two_weights():
    # Two rings of six. Vertex 0 gains 10 by going home, and vertex 20, which hangs on 1, would gain only 1.
    rings = [(base + v, base + (v + 1) % 6, 5) for base in (0, 6) for v in range(6)]
    rows = [*rings, (1, 0, 2), (3, 9, 1), (3, 9, 0.5), (4, 4, 9), (20, 1, 1), (30, 7, 1)]
    frame = dd.from_pandas(pd.DataFrame(rows, columns=["a", "b", "bytes"]), npartitions=2)
    initial = {v: v // 6 for v in range(12)} | {0: 1, 20: 1}
    weights = {v: [1, 1 + v % 2] for v in [*initial, 30]}
    options = {"initial": initial, "move_cost": 2, "vertex_weights": weights, "epsilon": 0.4, **QUICK}
    result = flowpart.dask.partition(frame, 2, columns=["a", "b", "bytes"], model="graph", **options)
    assert result.by_id == initial | {0: 0, 30: 1}
    assert (result.km1, result.moved, result.balanced) == (2.5, 1, True)


def test_a_signal_leaves_a_frame_balanced_where_the_sample_lacks_vertices():
    frame, stop = dd.from_pandas(pd.DataFrame(grid(12), columns=["a", "b"]), npartitions=2), threading.Event()
    options = {"signal": stop, "on_progress": lambda progress: progress.phase == "groups" and stop.set(), **QUICK}
    with pytest.raises(flowpart.InterruptedError) as raised:
        flowpart.dask.partition(frame, 12, max_pins=150, **options)
    best = raised.value.best
    assert best.km1 == km1(grid(12), best.by_id) and set(Counter(best.by_id.values()).values()) == {12}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"connected": True}, "`connected` does not work"),
        ({"objective": "cut"}, "`objective`"),
        ({"fixed": {"item3": 0, "itme4": 1}}, "`fixed` has 1 ids .*'itme4'"),
        ({"initial": {"item3": 0, 4: 1, 5: 1}}, "`initial` has 2 ids"),
        ({"columns": ["query", "thing"]}, "'thing'"),
        ({"max_pins": 900}, r"too small for two of 3 blocks .* give at least 1\d\d\d"),
    ],
)
def test_what_cannot_work_on_a_frame_is_refused_by_name(options, message):
    with pytest.raises(flowpart.OptionError, match=message):
        flowpart.dask.partition(planted_log()[1], 3, **{"model": "incidence", **options})


@pytest.mark.parametrize("back", [lambda weight: weight, lambda weight: weight + (weight == 5), lambda _: None])
def test_a_frame_weighs_the_directions_of_edges_as_one_machine_does(back):
    edges = [(a, b, 1 + (a + b) % 7) for a, b in grid(6)]
    rows = edges + [(b, a, back(weight)) for a, b, weight in edges if back(weight)]
    table = pd.DataFrame(rows, columns=["a", "b", "weight"]).sample(frac=1, random_state=1, ignore_index=True)
    reading = {"model": "graph", "columns": ["a", "b", "weight"]}
    result = flowpart.dask.partition(dd.from_pandas(table, npartitions=3), 4, max_pins=100, **reading, **QUICK)
    assert result.km1 == flowpart.evaluate(table, result.by_id, 4, on_notice=print, **reading).km1


@pytest.mark.parametrize(
    ("titles", "second", "is_refused"),
    [
        (["query", "item"], lambda v: (v + 1) % 3000, True),
        (["src", "dst"], lambda v: 5000 + v % 70, True),
        (["region", "part"], lambda v: 2900 + v, True),
        (["region", "part"], lambda v: (v + 1) % 3000, False),
        (["src", "dst"], lambda v: 2999 + v, False),
    ],
)
def test_columns_of_two_kinds_need_a_model_as_on_one_machine(titles, second, is_refused):
    table = pd.DataFrame([(v, second(v)) for v in range(3000)], columns=titles)
    for call, frame in ((flowpart.partition, table), (flowpart.dask.partition, dd.from_pandas(table, npartitions=3))):
        with pytest.raises(flowpart.InputError, match="two kinds") if is_refused else contextlib.nullcontext():
            call(frame, 1, **QUICK)


def test_large_ids_stay_apart_in_a_signed_and_an_unsigned_column():
    ids = [2**60 + 3 * v for v in range(12)]
    table = pd.DataFrame({"source": pd.array(ids, "uint64"), "target": pd.array(ids[1:] + ids[:1], "int64")})
    found = flowpart.dask.partition(dd.from_pandas(table, npartitions=3), 2, **QUICK)
    assert (sorted(found.by_id), found.km1) == (ids, 2)


def test_the_titles_say_which_column_holds_the_nets():
    frame = dd.from_pandas(pd.DataFrame({"item": ["x", "y", "z"], "query": ["p", "p", "q"]}), npartitions=1)
    whole = flowpart.partition(frame.compute(), 1, model="incidence", on_notice=print)
    assert flowpart.dask.partition(frame, 1, model="incidence", **QUICK).by_id == whole.by_id


def test_an_empty_cell_is_refused():
    frame = dd.from_pandas(pd.DataFrame({"a": ["x", None], "b": ["y", "x"]}), npartitions=1)
    with pytest.raises(flowpart.InputError, match="'a' has an empty cell"):
        flowpart.dask.partition(frame, 2)
