"""Turns other libraries' graphs into arcs between nodes. None of those libraries is imported."""

import errno
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Arcs:
    """Pairs of places in `nodes`. Without `nodes` the ends are the nodes, as are 0..`count`."""

    pairs: NDArray[Any]
    nodes: Sequence[Hashable] | None = None
    count: int = 0
    are_edges: bool = False


def is_path(source: object) -> TypeGuard[Path]:
    return isinstance(source, str | os.PathLike)


def check_readable(path: Path) -> None:
    """Raises the `OSError` that `open` would. Opening would disturb a pipe."""
    if path == "-":
        return
    os.stat(path)
    if os.path.isdir(path) or not os.access(path, os.R_OK):
        code = errno.EISDIR if os.path.isdir(path) else errno.EACCES
        raise OSError(code, os.strerror(code), os.fspath(path))


def is_from(library: str, class_name: str, source: object) -> bool:
    return library in sys.modules and isinstance(source, getattr(sys.modules[library], class_name))


def arcs_of(source: Any, columns: Sequence[Hashable] | None) -> Arcs:
    if is_from("pandas", "DataFrame", source):
        return _of_frame(source, columns)
    if columns is not None:
        raise TypeError("columns applies only to a file or a pandas frame")
    if is_from("networkx", "Graph", source):
        return _of_pairs(source.edges(), source.nodes, are_edges=not source.is_directed())
    if is_from("igraph", "Graph", source):
        return _of_igraph(source)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return _of_matrix(source)
    if isinstance(source, np.ndarray):
        return _of_array(np.asarray(source))
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes):
        return _of_pairs(source)
    raise TypeError(
        "a graph is a NetworkX or igraph graph, a SciPy sparse matrix, an array or list of edges, "
        f"a pandas frame or a path, not {type(source).__name__}"
    )


def _of_pairs(
    pairs: Iterable[Any], nodes: Iterable[Hashable] = (), are_edges: bool = False
) -> Arcs:
    places = {node: place for place, node in enumerate(nodes)}

    def ends(pair: Any) -> tuple[int, int]:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(f"an edge is a pair of nodes, not {pair!r}")
        source, target = pair
        if source is None or target is None or source != source or target != target:
            raise ValueError(f"the edge {pair!r} lacks an end")
        return places.setdefault(source, len(places)), places.setdefault(target, len(places))

    flat = np.fromiter(chain.from_iterable(map(ends, pairs)), np.uint32)
    return Arcs(flat.reshape(-1, 2), list(places), are_edges=are_edges)


def _of_igraph(graph: Any) -> Arcs:
    pairs = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    if names is not None and len(set(names) - {None}) < len(names):
        raise ValueError('some vertices lack a name or share one; mend or delete vs["name"]')
    return Arcs(pairs, names, graph.vcount(), are_edges=not graph.is_directed())


def _of_matrix(matrix: Any) -> Arcs:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, not of shape {matrix.shape}")
    if matrix.shape[0] >= 2**31:
        raise ValueError(f"a graph has fewer than 2**31 vertices, not {matrix.shape[0]}")
    return Arcs(np.column_stack(matrix.nonzero()), count=matrix.shape[0])


def _of_array(array: NDArray[Any]) -> Arcs:
    if array.size == 0:
        return Arcs(np.empty((0, 2), np.uint32))
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"an edge array has the shape (edges, 2), not {array.shape}; transpose it, drop its "
            "weights, or pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        )
    if array.dtype.kind == "f" and np.all((np.abs(array) <= 2**53) & (array == np.round(array))):
        array = array.astype(np.int64)  # As numpy.loadtxt gives them.
    if array.dtype.kind in "iu" and array.min() >= 0 and array.max() < 2**31:
        return Arcs(array)
    return _of_pairs(array.tolist())


def _of_frame(frame: Any, columns: Sequence[Hashable] | None) -> Arcs:
    if columns is None:
        named = {str(name).lower(): name for name in frame.columns}
        has_names = "source" in named and "target" in named
        columns = [named["source"], named["target"]] if has_names else frame.columns[:2]
    elif isinstance(columns, str):
        columns = columns.split(",")
    if len(columns) != 2 or any(name not in frame.columns for name in columns):
        raise ValueError(
            f"edges need two of the frame's columns, {list(frame.columns)}, not {list(columns)}"
        )
    ends = frame[list(columns)]
    if (gaps := ends.isna().any(axis=1)).any():
        raise ValueError(f"row {gaps.idxmax()!r} of the frame lacks an end of its edge")
    # Columns of two types would be cast to a common one, which can round large ids.
    return _of_array(ends.to_numpy(None if ends.dtypes.nunique() == 1 else object))
