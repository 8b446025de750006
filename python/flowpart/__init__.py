"""flowpart splits the vertices of a hypergraph into k balanced blocks while cutting as few nets as it can.

>>> import flowpart
>>> result = flowpart.partition([{"a", "b"}, {"b", "c"}, {"c", "d"}], 2, fixed={"a": 1})
>>> result.km1, result.by_id
(1, {'a': 1, 'b': 1, 'c': 0, 'd': 0})
"""

from ._errors import FlowpartError, FlowpartWarning, InputError, InterruptedError, OptionError, ResourceError
from ._hypergraph import Hypergraph
from ._options import Options
from ._partitioner import Partitioner, evaluate, partition
from ._report import Report
from ._results import Progress, Result, Score

__version__ = "0.1.0"

__all__ = [
    "FlowpartError",
    "FlowpartWarning",
    "Hypergraph",
    "InputError",
    "InterruptedError",
    "OptionError",
    "Options",
    "Partitioner",
    "Progress",
    "Report",
    "ResourceError",
    "Result",
    "Score",
    "evaluate",
    "partition",
]
