"""One `flowpart --batch` process, and the pipes to it."""

import contextlib
import io
import json
import os
import subprocess
import sys
import threading
import weakref
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from _flowpart import command, environment

from ._errors import ResourceError

#: Linux's default of 64 KiB makes both sides wait for each other hundreds of times for a large hypergraph.
_PIPE_BYTES = 2**20
_SIGNAL_POLL_SECONDS = 0.02
#: On Windows, Ctrl-C does not end a read from a pipe, so another thread waits there.
_READS_ARE_DEAF = sys.platform == "win32"

_living: "weakref.WeakSet[Process]" = weakref.WeakSet()
#: A fork during a start would inherit pipes that no `Process` knows of yet, and keep them open.
_starting = threading.RLock()


class ProcessEnded(Exception):
    """The process has closed its pipes."""


class Process:
    """It ends with `close`, with this object or with the program. If the program is killed, it sees its input end."""

    def __init__(self) -> None:
        # In a group of its own, it is spared the Ctrl-C that a terminal sends while no call is running.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
        with _starting:
            try:
                pipe = subprocess.PIPE
                child = subprocess.Popen(command("--batch"), 0, stdin=pipe, stdout=pipe, env=environment(), **apart)
            except OSError as error:
                raise ResourceError(f"Deno cannot be started ({error}). Run: pip install deno") from error
            assert isinstance(child.stdin, io.FileIO) and isinstance(child.stdout, io.FileIO)
            self.child, self._requests, self._replies = child, child.stdin, io.BufferedReader(child.stdout)
            self._finalizer = weakref.finalize(self, _end, child)
            _living.add(self)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.fcntl(self._requests, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def is_alive(self) -> bool:
        return self.child.poll() is None

    def close(self) -> None:
        self._finalizer()

    def send(self, pieces: Iterable[bytes | memoryview]) -> None:
        try:
            for piece in pieces:
                rest = memoryview(piece)
                while rest:
                    rest = rest[self._requests.write(rest) :]
        except OSError as error:
            raise ProcessEnded from error

    def receive(self) -> dict[str, Any]:
        """The next line, with the blocks that follow it."""
        if not _READS_ARE_DEAF:
            return self._read_message()
        message: Future[dict[str, Any]] = Future()

        def read() -> None:
            try:
                message.set_result(self._read_message())
            except (ProcessEnded, OSError, ValueError, MemoryError) as error:
                message.set_exception(error)

        threading.Thread(target=read, daemon=True).start()
        while not message.done():
            wait([message], _SIGNAL_POLL_SECONDS)
        return message.result()

    def _read_message(self) -> dict[str, Any]:
        line = self._replies.readline()
        if not line.endswith(b"\n"):
            raise ProcessEnded
        message: dict[str, Any] = json.loads(line)
        for array in message.pop("arrays", []):
            message["blocks"] = blocks = np.empty(array["length"], "<i4")
            if self._replies.readinto(blocks.data) != blocks.nbytes:
                raise ProcessEnded
        return message

    @contextlib.contextmanager
    def stopping_on(self, signal: threading.Event | None) -> Iterator[None]:
        """Sends the blank line that stops the running call, once the signal is set."""
        if signal is None:
            yield
            return
        is_over = threading.Event()

        def watch() -> None:
            while not signal.is_set():
                if is_over.wait(_SIGNAL_POLL_SECONDS):
                    return
            with contextlib.suppress(ProcessEnded):
                self.send([b"\n"])

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            is_over.set()
            watcher.join()

    def _disown(self) -> None:
        """Leaves the process to the parent of a fork. Pipes that stayed open here would hide the parent's death."""
        self.child.returncode = 0
        self.close()


def _end(child: "subprocess.Popen[bytes]") -> None:
    # The process has nothing to save, and may be in the middle of a search.
    child.kill()
    child.wait()
    for pipe in (child.stdin, child.stdout):
        if pipe:
            pipe.close()


def _after_fork() -> None:
    global _starting
    _starting = threading.RLock()
    for process in list(_living):
        process._disown()


if sys.platform != "win32":
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_after_fork
    )
