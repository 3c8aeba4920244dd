"""A graph in the core's form, with the caller's own nodes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._labels import distinct_labels
from ._progress import Progress
from ._runner import Runner
from ._sources import Arcs, Path, arcs_of, check_readable, is_from, is_path, weighted_arcs_of

Node = Any
Weight = Hashable

_FILE_OPTIONS = ("format", "encoding", "separator", "header", "comments", "min_weight")


class Graph:
    """An immutable, simple, undirected graph. Make one to use a graph more than once.

    `source` is a NetworkX or igraph graph, a SciPy sparse matrix, an array or list of edges, a
    pandas frame or a path. Self-loops and repeats are dropped. An edge takes an arc either way
    ("union") or both ways ("reciprocal"). `columns` names the two ends in a frame or a file.
    A file also takes `format`, `encoding`, `separator`, `header`, `comments` and `min_weight`.

    Weights are dropped too, unless `weight` names their attribute or column. True takes the usual
    one: "weight", a matrix's entries, or the third value of each edge. Those of repeats and of arcs
    both ways add up. Whatever is given a weighted graph uses its weights.
    """

    notes: list[str]
    """What was assumed about a file, and what was dropped from it."""
    _networkx: object = None
    _igraph: object = None

    def __init__(
        self,
        source: object,
        *,
        directed: Literal["union", "reciprocal"] = "union",
        columns: Sequence[Hashable] | None = None,
        weight: Weight = None,
        threads: int | None = None,
        progress: Progress = None,
        **reading: str | float | None,
    ) -> None:
        if directed not in ("union", "reciprocal"):
            raise ValueError(f'directed is "union" or "reciprocal", not {directed!r}')
        run = Runner(threads, progress)
        self.notes = []
        is_weighted = weight is not None and weight is not False
        if is_path(source):
            check_readable(source)
            options = read_options(reading)
            options.directed, options.weighted = directed, is_weighted
            if is_weighted and weight is not True and weight != "weight":
                options.weight_name = str(weight)
            options.columns = joined(columns or ())
            self._core, self.notes = run(partial(_core.read_graph, source, options))
        elif reading:
            raise TypeError(f"{', '.join(reading)} applies only to a file, if at all")
        elif isinstance(source, Graph):
            if is_weighted and source.edge_count and not source.is_weighted:
                raise ValueError(
                    "this pcma.Graph was made without weights; pass `weight` when making it"
                )
            vars(self).update(vars(source))
        else:
            arcs = (
                weighted_arcs_of(source, columns, weight)
                if is_weighted
                else arcs_of(source, columns)
            )
            self._build(arcs, directed == "reciprocal", run)
            if is_from("networkx", "Graph", source):
                self._networkx = source
            if is_from("igraph", "Graph", source):
                self._igraph = source

    def _build(self, arcs: Arcs, reciprocal: bool, run: Runner) -> None:
        pairs = np.ascontiguousarray(arcs.pairs, np.uint32)
        reciprocal = reciprocal and not arcs.are_edges
        weights = np.empty(0) if arcs.weights is None else arcs.weights
        if arcs.nodes is None:
            self._core = run(
                partial(_core.graph_of_numbers, pairs, weights, arcs.count, reciprocal)
            )
            return
        labels = distinct_labels(arcs.nodes)
        self._core = run(partial(_core.graph_of_labels, pairs, weights, labels, reciprocal))
        by_label = dict(zip(labels, arcs.nodes, strict=True))
        self.nodes = tuple(by_label[label] for label in self._core.labels())

    @classmethod
    def _adopt(cls, core: _core.Graph) -> Graph:
        graph = cls.__new__(cls)
        graph._core, graph.notes = core, []
        return graph

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """In the order of their labels. A file's are ints if all are numbers, and else strings."""
        numbers = self._core.numbers()
        return tuple(self._core.labels() if numbers is None else numbers.values.tolist())

    @property
    def vertex_count(self) -> int:
        return len(self._core.offsets) - 1

    @property
    def edge_count(self) -> int:
        return len(self._core.neighbours) // 2

    @property
    def is_weighted(self) -> bool:
        return len(self._core.weights) != 0

    def neighbours(self, node: Node) -> list[Node]:
        return self._nodes_at(self._neighbours(self._place(node)))

    def edges(self) -> NDArray[np.uint32]:
        """Each edge once, as two places in `nodes`."""
        sources = self._sources()
        is_first = sources < self._core.neighbours
        return np.column_stack([sources[is_first], self._core.neighbours[is_first]])

    def weights(self) -> NDArray[np.float64]:
        """One for each of `edges()`. Without weights, each is 1."""
        if not self.is_weighted:
            return np.ones(self.edge_count)
        return self._core.weights[self._sources() < self._core.neighbours]

    def stats(self, *, threads: int | None = None, progress: Progress = None) -> dict[str, float]:
        """Degrees, triangles and clustering, under the names that `pcma stats --json` uses."""
        stats = Runner(threads, progress)(partial(_core.graph_stats, self._core))
        names = [name for name in dir(stats) if not name.startswith("_")]
        return {
            "vertices": self.vertex_count,
            "edges": self.edge_count,
            "mean_degree": 2 * self.edge_count / max(self.vertex_count, 1),
            **{
                name: getattr(stats, name)
                for name in names
                if self.is_weighted or not name.endswith("_weight")
            },
        }

    def write(self, path: Path, *, format: str = "auto") -> list[str]:
        """Returns notes on what the format could not hold."""
        return Runner()(partial(_core.write_graph, path, self._core, format))

    @cached_property
    def _places(self) -> dict[Node, int]:
        return {node: place for place, node in enumerate(self.nodes)}

    def _place(self, node: Node) -> int:
        if node not in self._places:
            raise KeyError(f"the graph has no node {node!r}")
        return self._places[node]

    def _sources(self) -> NDArray[np.uint32]:
        degrees = np.diff(self._core.offsets).astype(np.int64)
        return np.repeat(np.arange(self.vertex_count, dtype=np.uint32), degrees)

    def _neighbours(self, place: int) -> NDArray[np.uint32]:
        return self._core.neighbours[self._core.offsets[place] : self._core.offsets[place + 1]]

    def _nodes_at(self, places: NDArray[Any]) -> list[Node]:
        nodes = self.nodes
        return [nodes[place] for place in places.tolist()]

    def __repr__(self) -> str:
        kind = "weighted edges" if self.is_weighted else "edges"
        return f"<pcma.Graph: {self.vertex_count:,} vertices, {self.edge_count:,} {kind}>"

    def __getstate__(self) -> tuple[Any, ...]:
        state = self.edges(), self._core.labels(), self.nodes, self.notes
        return (*state, self.weights()) if self.is_weighted else state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        edges, labels, self.nodes, self.notes, *rest = state
        weights = rest[0] if rest else np.empty(0)
        self._core = Runner()(partial(_core.graph_of_labels, edges, weights, labels, False))


def as_graph(source: object, run: Runner, weight: Weight = None) -> Graph:
    if isinstance(source, Graph) and (source.is_weighted or weight is None):
        return source
    return Graph(source, weight=weight, threads=run.threads, progress=run.progress)


def read_options(given: dict[str, str | float | None]) -> _core.ReadOptions:
    options = _core.ReadOptions()
    for name, value in given.items():
        if name not in _FILE_OPTIONS:
            raise TypeError(f"a file has no option {name}; it has: {' '.join(_FILE_OPTIONS)}")
        if name == "header" and isinstance(value, bool):
            value = "yes" if value else "no"
        try:
            setattr(options, name, value)
        except TypeError:
            raise TypeError(f"{name} cannot be {value!r}") from None
    return options


def joined(columns: Sequence[Hashable]) -> str:
    return columns if isinstance(columns, str) else ",".join(map(str, columns))
