"""Finding Deno, and leaving a read from it, on systems that the tests can only imitate."""

import _thread
import os
import signal
import sys
import threading

import deno
import pytest
from support import ROOT, posix_only

import _flowpart
from flowpart import _process


def test_deno_is_found_under_a_prefix_that_is_only_on_the_path_of_python(tmp_path, monkeypatch):
    record = tmp_path / "lib/python3/site-packages/deno-2.9.0.dist-info/RECORD"
    record.parent.mkdir(parents=True)
    record.write_text("deno/__init__.py,,\n../../../bin/deno,,\n")
    (tmp_path / "lib/python3/site-packages/deno").mkdir()
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/deno").touch()
    monkeypatch.syspath_prepend(record.parents[1])
    # Neither this Python nor its user has the program among their scripts.
    monkeypatch.setattr(sys.modules[deno.find_deno_bin.__module__].sysconfig, "get_path", lambda *_, **__: str(ROOT))
    assert os.path.samefile(_flowpart.command()[0], tmp_path / "bin/deno")


@posix_only
def test_ctrl_c_ends_a_read_that_it_does_not_wake(partitioner, monkeypatch):
    """`interrupt_main` wakes no system call, just as Ctrl-C on Windows."""
    monkeypatch.setattr(_process, "_READS_ARE_DEAF", True)
    assert partitioner.partition([(0, 1), (1, 2), (2, 3)], 2).km1 == 1
    pid, was_deaf = partitioner.pid, threading.Event()
    os.kill(pid, signal.SIGSTOP)
    rescue = threading.Timer(30, lambda: (was_deaf.set(), os.kill(pid, signal.SIGCONT)))
    rescue.start()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, _thread.interrupt_main).start()
        partitioner.partition([(0, 1)], 2)
    rescue.cancel()
    assert not was_deaf.is_set() and partitioner.partition([(0, 1), (1, 2)], 3).km1 == 2
