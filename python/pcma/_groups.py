"""Plain groups of members, from lists or a file, and the packed rows that the core takes."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Node, joined, read_options
from ._runner import Runner
from ._sources import Path, check_readable


def rows_of(rows: _core.Cover) -> list[NDArray[np.uint32]]:
    return np.split(rows.values, rows.offsets[1:].astype(np.int64))[:-1]


def pack(groups: Iterable[Iterable[int]]) -> _core.Cover:
    offsets = [0]
    values: list[int] = []
    for group in groups:
        values += group
        offsets.append(len(values))
    return _core.make_cover(np.array(offsets, np.uint64), np.array(values, np.uint32))


def without_evidence(members: _core.Cover) -> _core.Communities:
    count = len(members.offsets) - 1
    scores = np.zeros(len(members.values), np.uint32)
    return _core.make_communities(
        members, scores, np.zeros(count, np.uint32), np.zeros(count), None
    )


def listed_groups(communities: Any) -> list[list[Node]]:
    groups = []
    for group in communities:
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise TypeError(f"a community is a collection of nodes, not {group!r}")
        groups.append(list(group))
    return groups


def read_levels(
    path: Path, reading: dict[str, Any]
) -> tuple[list[list[list[str]]], int, list[str]]:
    """The labels of each community of each level in a file, the chosen level, and the notes."""
    check_readable(path)
    options = read_options({name: value for name, value in reading.items() if name != "columns"})
    options.cover_columns = joined(reading.get("columns") or ())
    covers, chosen, notes = Runner()(partial(_core.read_levels, path, options))
    levels = [
        [[labels[member] for member in row.tolist()] for row in rows_of(members)]
        for members, labels in covers
    ]
    return levels, chosen, notes
