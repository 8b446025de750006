"""The process behind the calls is never the caller's concern."""

import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import grid, has_ended, km1, posix_only, run_python, start_python

import flowpart

#: A call that would outlast any test.
ENDLESS = {"k": 2, "time_limit": 3600}
PROGRAM = """
import os, sys, flowpart
ring = [(v, (v + 1) % 3000) for v in range(3000)]
partitioner = flowpart.Partitioner(backend="ts")
def endless(on_progress):
    partitioner.partition(ring, 2, time_limit=3600, on_progress=on_progress)
said = []
def say_pid(_):
    if not said:
        said.append(print(partitioner.pid, flush=True))
"""


def test_one_process_serves_all_calls_also_after_an_error(partitioner):
    partitioner.warm_up()
    pid = partitioner.pid
    with pytest.raises(flowpart.OptionError):
        partitioner.partition(grid(4), 17)
    assert (partitioner.partition(grid(4), 2).km1, partitioner.pid) == (4, pid)


def test_each_thread_gets_its_own_answer():
    sides = list(range(4, 20, 2)) * 4
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda side: flowpart.partition(grid(side), 2), sides))
    for side, result in zip(sides, results, strict=True):
        assert (len(result.blocks), result.km1) == (side * side, km1(grid(side), result.blocks))


def test_a_signal_stops_a_call_with_its_best_partition(partitioner):
    stop = threading.Event()
    with pytest.raises(flowpart.InterruptedError) as caught:
        partitioner.partition(grid(30), **ENDLESS, signal=stop, on_progress=lambda now: now.run > 2 and stop.set())
    best = caught.value.best
    assert (best.balanced, best.interrupted, best.km1) == (True, True, km1(grid(30), best.by_id))
    assert partitioner.partition(grid(4), 2).km1 == 4


def test_a_signal_stops_a_call_that_waits_for_its_turn(partitioner):
    is_running, stop = threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(partitioner.partition, grid(30), **ENDLESS, on_progress=lambda _: is_running.set())
        is_running.wait()
        stop.set()
        with pytest.raises(flowpart.InterruptedError):
            partitioner.partition(grid(4), 2, signal=stop)
        partitioner.close()


def test_a_callback_that_raises_ends_its_call_and_no_other(partitioner):
    with pytest.raises(ZeroDivisionError):
        partitioner.partition(grid(30), **ENDLESS, on_progress=lambda _: 1 / 0)
    with pytest.raises(flowpart.FlowpartError, match="a callback cannot use"):
        partitioner.partition(grid(30), **ENDLESS, on_progress=lambda _: partitioner.warm_up())
    assert partitioner.partition(grid(4), 2).km1 == 4


def test_closing_interrupts_a_running_call(partitioner):
    is_running = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(partitioner.partition, grid(30), **ENDLESS, on_progress=lambda _: is_running.set())
        is_running.wait()
        partitioner.close()
        assert isinstance(call.exception(), flowpart.InterruptedError)
    with pytest.raises(flowpart.OptionError, match="has been closed"):
        partitioner.warm_up()


@posix_only
def test_a_process_that_has_died_is_replaced(partitioner):
    with pytest.raises(flowpart.ResourceError, match="status -9"):
        partitioner.partition(grid(30), **ENDLESS, on_progress=lambda _: (pid := partitioner.pid) and os.kill(pid, 9))
    partitioner.warm_up()
    pid = partitioner.pid
    os.kill(pid, signal.SIGKILL)
    assert has_ended(pid)
    assert partitioner.partition(grid(4), 2).km1 == 4


@posix_only
def test_a_forgotten_partitioner_takes_its_process_with_it():
    forgotten = flowpart.Partitioner(backend="ts")
    forgotten.warm_up()
    pid = forgotten.pid
    del forgotten
    assert has_ended(pid)


@posix_only
def test_ctrl_c_stops_a_call_and_the_next_one_works():
    program = """
try:
    endless(say_pid)
except KeyboardInterrupt:
    print(partitioner.partition(ring, 2).km1)
"""
    heed_ctrl_c = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with start_python("-c", heed_ctrl_c + PROGRAM + program, start_new_session=True, stderr=subprocess.PIPE) as child:
        pid = int(child.stdout.readline())
        os.killpg(child.pid, signal.SIGINT)
        assert child.communicate(timeout=120) == ("2\n", "")
    assert has_ended(pid)


@posix_only
def test_a_killed_program_leaves_no_search_running_even_if_it_has_forked():
    program = """
partitioner.warm_up()
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
endless(say_pid)
"""
    with start_python("-W", "ignore", "-c", PROGRAM + program, stdin=subprocess.PIPE) as child:
        pid = int(child.stdout.readline())
        child.kill()
        assert has_ended(pid)


@posix_only
def test_a_fork_during_another_threads_call_gets_a_process_of_its_own():
    program = """
import threading
is_running = threading.Event()
threading.Thread(target=endless, args=[lambda _: is_running.set()], daemon=True).start()
is_running.wait()
parents = partitioner.pid
if os.fork() == 0:
    print(partitioner.partition(ring, 3).km1, partitioner.pid != parents)
    sys.exit()
os.wait()
print(partitioner.pid == parents, parents, flush=True)
"""
    *answers, pid = run_python("-W", "ignore", "-c", PROGRAM + program).split()
    assert answers == ["3", "True", "True"]
    assert has_ended(int(pid))
