import signal

import pytest

import flowpart


@pytest.fixture(scope="session", autouse=True)
def _notices_about_the_machine():
    """Those about a first build or a slower kernel come once per process, and are no test's business."""
    flowpart.partition([(0, 1)], 2, on_notice=print)


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_interrupts():
    """A shell starts its background jobs with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def partitioner():
    with flowpart.Partitioner(backend="ts") as own:
        yield own
