"""The calls, and the warm process that serves them."""

from __future__ import annotations

import os
import sys
import threading
import time
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._errors import FlowpartError, InputError, InterruptedError, OptionError, ResourceError, warn
from ._hypergraph import Hypergraph
from ._inputs.tables import FrameInput
from ._message import Message
from ._options import Backend, Blocks, Options
from ._process import Process, ProcessEnded
from ._request import Request
from ._results import Progress, Result, Score
from ._spelling import snake_case

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

_ERRORS = {error.__name__: error for error in (InputError, InterruptedError, OptionError, ResourceError)}
#: A process that was killed just before a call still looks alive for up to this long, and the call is not to blame.
_DYING_SECONDS = 0.1
_TURN_POLL_SECONDS = 0.02
_PER_VERTEX_OR_NET = ("blocks", "vertexIds", "netIds", "netBlocks")

_partitioners: weakref.WeakSet[Partitioner] = weakref.WeakSet()


class Partitioner:
    """A warm process of its own, which starts with the first call. Calls from several threads take turns.

    >>> with Partitioner(threads=1) as partitioner:
    ...     [partitioner.partition([(v, (v + 1) % 6) for v in range(6)], k).km1 for k in (2, 3)]
    [2, 3]
    """

    def __init__(
        self, *, threads: int | None = None, workers: int | None = None, backend: Backend | None = None
    ) -> None:
        self._settings = {"threads": threads, "workers": workers, "backend": backend}
        self._process: Process | None = None
        self._is_closed = False
        self._free_turn()
        _partitioners.add(self)

    def partition(self, source: object, /, k: int | None = None, **options: Unpack[Options]) -> Result:
        """Splits the vertices into `k` blocks. If no balanced partition is found, the result says why.

        `source` is a data frame, an array or a tensor, a SciPy sparse matrix, a NetworkX graph, an iterable of nets or
        edges, a mapping, a path, or a `Hypergraph`. The options are the command's flags in snake_case.
        """
        if "blocks" in options:
            raise OptionError("`blocks` is for `evaluate`. To start from a partition, give it as `initial`", "blocks")
        request, reply = self._call(source, {**self._settings, "k": k, **options})
        if "error" not in reply:
            return _result_of(request, reply)
        error = _error_of(reply)
        if isinstance(error, InterruptedError) and "blocks" in reply:
            error.best = _result_of(request, {**reply, "interrupted": True})
        raise error

    def evaluate(self, source: object, /, blocks: Blocks, k: int | None = None, **options: Unpack[Options]) -> Score:
        """Scores a partition from any tool under the given constraints. `blocks` may map each name to its block."""
        if blocks is None:
            raise OptionError("`blocks`, the partition to score, is required")
        _, reply = self._call(source, {"k": k, **options, "blocks": blocks})
        if "error" in reply:
            raise _error_of(reply)
        reply.pop("blocks", None)
        return Score(reply)

    def warm_up(self) -> None:
        """Starts the process now, and builds the native kernel if that has yet to be done."""
        self.partition(Hypergraph(2, [[0, 1]]), 2)

    @property
    def pid(self) -> int | None:
        """The id of the process, while there is one."""
        process = self._process
        return process.child.pid if process and process.is_alive() else None

    def close(self) -> None:
        """Ends the process. A call that is still running raises `InterruptedError`."""
        self._is_closed = True
        if process := self._process:
            process.child.kill()
        # The pipes are in use until a running call has noticed.
        if self._caller != threading.get_ident():
            with self._turn:
                self._end_process()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _free_turn(self) -> None:
        self._turn = threading.Lock()
        self._caller: int | None = None

    def _end_process(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()

    def _call(self, source: object, options: dict[str, Any]) -> tuple[Request, dict[str, Any]]:
        """The request and its reply, which may be an error."""
        on_progress, notify = _take_callback(options, "on_progress"), _take_callback(options, "on_notice") or warn
        signal = options.pop("signal", None)
        if signal is not None and not hasattr(signal, "is_set"):
            raise OptionError("`signal` must be a threading.Event", "signal")

        def on_event(event: dict[str, Any]) -> None:
            if "notice" in event:
                notify(event["notice"])
            elif on_progress:
                on_progress(Progress(event["progress"]))

        request = Request(source, options, lambda question: self._ask(question, signal=signal))
        if on_progress:
            request.fields["features"].append("progress")
        reply = self._in_turn(lambda: self._exchange(request, on_event, signal), signal)
        del reply["id"]
        if "km1" in reply:
            request.complete(reply)
        return request, reply

    def _ask(
        self,
        question: Message,
        *,
        signal: threading.Event | None = None,
        notify: Callable[[str], None] = lambda _: None,
    ) -> dict[str, Any]:
        """The answer to any other request. Its notices are dropped by default, since they repeat those of a call."""
        reply = self._in_turn(lambda: self._exchange(question, lambda event: notify(event["notice"]), signal), signal)
        if "error" in reply:
            raise _error_of(reply)
        return reply

    def _in_turn(self, exchange: Callable[[], dict[str, Any]], signal: threading.Event | None = None) -> dict[str, Any]:
        if self._caller == threading.get_ident():
            raise FlowpartError("a callback cannot use the Partitioner that is calling it: give it one of its own")
        turn = self._turn
        while not turn.acquire(timeout=_TURN_POLL_SECONDS if signal else -1):
            if signal and signal.is_set():
                raise InterruptedError("the call was interrupted")
        try:
            if self._is_closed:
                raise OptionError("this Partitioner has been closed")
            self._caller = threading.get_ident()
            return exchange()
        except BaseException:
            # After Ctrl-C or a callback's error, the next call would take this one's reply for its own.
            self._end_process()
            raise
        finally:
            self._caller = None
            turn.release()

    def _exchange(
        self, request: Message, on_event: Callable[[dict[str, Any]], None], signal: threading.Event | None
    ) -> dict[str, Any]:
        if signal and signal.is_set():
            raise InterruptedError("the call was interrupted")
        if self._process and not self._process.is_alive():
            self._end_process()
        was_warm, began = self._process is not None, time.monotonic()
        process = self._process = self._process or Process()
        try:
            # `close` may have looked for the process before there was one.
            if self._is_closed:
                raise ProcessEnded
            process.send(request.pieces())
            with process.stopping_on(signal):
                while "notice" in (message := process.receive()) or "progress" in message:
                    on_event(message)
            return message
        except ProcessEnded:
            was_dying = was_warm and time.monotonic() - began < _DYING_SECONDS
            self._end_process()
        if self._is_closed:
            raise InterruptedError("the call was interrupted: its Partitioner was closed")
        if was_dying:
            return self._exchange(request, on_event, signal)
        raise ResourceError(
            f"flowpart's process ended with status {process.child.returncode}, as when memory runs out. "
            "Any message of its own is on standard error, and the next call starts a new process"
        )


def _take_callback(options: dict[str, Any], name: str) -> Callable[[Any], object] | None:
    callback: Callable[[Any], object] | None = options.pop(name, None)
    if callback is not None and not callable(callback):
        raise OptionError(f"`{name}` must be a function", name)
    return callback


def _error_of(reply: dict[str, Any]) -> FlowpartError:
    details = reply.pop("errorDetails")
    del reply["error"]
    error = _ERRORS.get(details["type"], FlowpartError)(details["message"])
    if isinstance(error, InputError):
        error.file, error.line = details.get("file"), details.get("line")
    if isinstance(error, OptionError) and details.get("option"):
        error.option = snake_case(details["option"])
    return error


def _result_of(request: Request, reply: dict[str, Any]) -> Result:
    def draw() -> str:
        question = request.copy()
        question.fields["evaluate"] = question.attach(reply["blocks"])
        question.fields["report"] = {key: value for key, value in reply.items() if key not in _PER_VERTEX_OR_NET}
        # The call's own Partitioner may have been closed.
        page: str = _shared._ask(question)["report"]
        return page

    if isinstance(request.input, FrameInput):
        return Result(reply, library=request.input.implementation.value, id_type=request.input.id_type, draw=draw)
    return Result(reply, draw=draw)


def _after_fork() -> None:
    """The thread that had the turn does not exist in the child."""
    for partitioner in list(_partitioners):
        partitioner._free_turn()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)

_shared = Partitioner()


def partition(source: object, /, k: int | None = None, **options: Unpack[Options]) -> Result:
    """`Partitioner.partition`, on one warm process that serves all calls of this module.

    >>> partition([(0, 1), (1, 2), (2, 3)], 2, fixed=[0, -1, -1, -1]).blocks.tolist()
    [0, 0, 1, 1]
    """
    return _shared.partition(source, k, **options)


def evaluate(source: object, /, blocks: Blocks, k: int | None = None, **options: Unpack[Options]) -> Score:
    """`Partitioner.evaluate`, on the same process as `partition`.

    >>> evaluate([(0, 1), (1, 2), (2, 3)], [0, 1, 1, 0], 2).km1
    2
    """
    return _shared.evaluate(source, blocks, k, **options)
