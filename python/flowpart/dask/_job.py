"""One call's dealings with the cluster, and a task's call of the engine."""

import asyncio
import contextlib
import math
import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Sequence
from numbers import Integral, Real
from typing import Any

import cloudpickle
import numpy as np
from distributed import Client, Future, Status, get_worker, wait

from .._errors import InterruptedError, OptionError, warn
from .._partitioner import Partitioner
from .._results import Progress, Result

_POLL_SECONDS = 0.2
#: Dask repeats the tasks of a lost worker by itself. These are for an engine that was killed under a living worker.
_RETRIES = 2

#: On a worker. Starting and warming up an engine takes longer than refining a small group.
_idle_engines: list[Partitioner] = []


def whole_number(name: str, value: Any, least: int = 1) -> int | None:
    if value is not None and (isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least):
        raise OptionError(f"`{name}` must be a whole number of at least {least}, but is {value!r}", name)
    return None if value is None else int(value)


def amount(name: str, value: Any) -> float | None:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) < math.inf):
        raise OptionError(f"`{name}` must be a finite number of at least 0, but is {value!r}", name)
    return None if value is None else float(value)


class Job:
    """Takes from `options` those that concern the whole call, and cannot go to a task."""

    def __init__(self, client: Client, options: dict[str, Any]) -> None:
        self.client = client
        self._began = time.monotonic()
        self._time_limit = amount("time_limit", options.pop("time_limit", None))
        self.seed = whole_number("seed", options.pop("seed", None), 0) or 0
        self._random = np.random.default_rng(self.seed)
        self._on_progress = options.pop("on_progress", None)
        self._on_notice = options.pop("on_notice", warn)
        self._signal = options.pop("signal", None)
        self._notices: set[str] = set()
        self._awaited: Sequence[Future] = []
        if self._time_limit is not None and options.get("deterministic"):
            raise OptionError(
                "`deterministic` does not go with `time_limit`, since the clock would decide the result",
                "deterministic",
            )

    def close(self) -> None:
        self.client.cancel([future for future in self._awaited if not future.done()])
        self.client.run(_end_idle_engines, on_error="ignore")

    def workers(self) -> dict[str, dict[str, Any]]:
        """Waits for the first, since a batch system may still hold them all in its queue."""
        while not (workers := self.client.scheduler_info(n_workers=-1)["workers"]):
            self._heed_signal()
            time.sleep(_POLL_SECONDS)
        return dict(workers)

    def seconds(self) -> float:
        return time.monotonic() - self._began

    def seconds_left(self) -> float:
        return math.inf if self._time_limit is None else self._time_limit - self.seconds()

    def next_seed(self) -> int:
        return int(self._random.integers(2**31))

    def submit(self, name: str, task: Callable[..., Any], *args: Any, **placement: Any) -> Future:
        """The dashboard shows the task as `flowpart-NAME`."""
        return self.client.submit(task, *args, key=key(name), retries=_RETRIES, **placement)

    def share(self, name: str, value: object) -> Future:
        """Scattered data would be lost with its workers. The argument of a task is not, as the scheduler keeps it."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self.submit(name, pickle.loads, cloudpickle.dumps(value))

    def start(self, tasks: Sequence[Any]) -> list[Future]:
        """Starts delayed tasks, whose intermediate results Dask frees as it goes."""
        return list(self.client.compute(list(tasks), retries=_RETRIES))

    def gather(self, futures: Sequence[Future]) -> list[Any]:
        self._awaited = futures
        while True:
            self._heed_signal()
            with contextlib.suppress(asyncio.TimeoutError):
                wait(futures, _POLL_SECONDS)
                return list(self.client.gather(list(futures)))

    def notify(self, *notices: str) -> None:
        """Many tasks give the same notice, and the caller gets it once."""
        for notice in notices:
            if notice not in self._notices:
                self._notices.add(notice)
                self._on_notice(notice)

    def report(self, phase: str, run: int = 0, objective: float | None = None) -> None:
        if self._on_progress:
            fields = {"phase": phase, "run": run, "level": 0, "objective": objective, "seconds": self.seconds()}
            self._on_progress(Progress(fields))

    def _heed_signal(self) -> None:
        if self._signal is not None and self._signal.is_set():
            raise InterruptedError("the call was interrupted")


def key(name: str) -> str:
    return f"flowpart-{name}-{uuid.uuid4().hex}"


class _Cancellation:
    """A `signal` that is set once nobody waits for the running task, which Dask itself cannot stop."""

    def __init__(self) -> None:
        self._worker = worker = get_worker()
        self._task = worker.state.tasks.get(worker.get_current_task())

    def is_set(self) -> bool:
        is_closing = self._worker.status in (Status.closing, Status.closed)
        return is_closing or self._task is None or self._task.state == "cancelled"


def call_engine(source: object, options: dict[str, Any]) -> tuple[Result, list[str]]:
    """Runs in a task, on an idle engine of its worker or else a new one."""
    notices: list[str] = []
    call = {**options, "on_notice": notices.append, "signal": _Cancellation()}
    try:
        engine = _idle_engines.pop()
    except IndexError:
        engine = Partitioner()
    try:
        result = engine.partition(source, **call)
    except BaseException:
        engine.close()
        raise
    _idle_engines.append(engine)
    return result, notices


def _end_idle_engines() -> None:
    """They hold memory that Dask does not know of."""
    with contextlib.suppress(IndexError):
        while True:
            _idle_engines.pop().close()
