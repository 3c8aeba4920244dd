"""Finds heavily overlapping communities in large networks.

`detect` is the place to start. `pcma.plot` draws the result, and needs matplotlib.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import _core
from ._cover import Cover
from ._generate import Benchmark, generate_lfr, generate_planted
from ._graph import Graph
from ._score import Scores, score
from ._steps import Merged, Partials, detect, find_partials, merge, refine, select, sift

__version__: str = _core.version()
__all__ = [
    "Benchmark",
    "Cover",
    "Graph",
    "Merged",
    "Partials",
    "Scores",
    "detect",
    "find_partials",
    "generate_lfr",
    "generate_planted",
    "merge",
    "refine",
    "score",
    "select",
    "sift",
]

if TYPE_CHECKING:
    from . import plot as plot
else:

    def __getattr__(name: str) -> object:
        if name == "plot":
            return import_module("pcma.plot")
        raise AttributeError(f"module 'pcma' has no attribute {name!r}")
