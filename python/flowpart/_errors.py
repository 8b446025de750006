"""The errors of the TypeScript library, and its notices as warnings."""

import sys
import warnings
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class FlowpartError(Exception):
    """The base of every error that flowpart raises on purpose."""


class InputError(FlowpartError, ValueError):
    """A file or an object cannot be used as a hypergraph. `file` and `line` give the place, if it is in a file."""

    file: str | None = None
    line: int | None = None


class OptionError(FlowpartError, ValueError):
    """An option is unknown, out of range, or contradicts another option or the hypergraph."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        #: The option's name, where the fault lies with one option.
        self.option = option


class ResourceError(FlowpartError):
    """Memory or the native kernel cannot be had, or the process has died."""


class InterruptedError(FlowpartError):
    """`signal` was set, or the `Partitioner` was closed. `best` is the best complete partition, if there is one."""

    best: "Result | None" = None


class FlowpartWarning(UserWarning):
    """What the command line prints as a notice."""


def warn(notice: str) -> None:
    """Warns in the name of the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and str(frame.f_globals.get("__package__")).partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(notice, FlowpartWarning, stacklevel=level)
