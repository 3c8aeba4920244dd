"""Pictures of a whole result."""

from functools import partial
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from .. import _core
from .._cover import Cover
from ._canvas import Colour, Disc, add_discs, add_legend, add_links, blank_axes
from ._style import COLOURS, GREY, INK

# Beyond this, a vertex is a dot. Beyond the next two, so many names would hide the rest.
_MOST_VERTICES = 5000
_MOST_NAMES = 150
_MOST_NAMED_COMMUNITIES = 60


def overview(
    cover: Cover, *, kind: Literal["auto", "map", "graph"] = "auto", ax: Axes | None = None
) -> Axes:
    """The whole result.

    The "map" has a disc for each of the 200 largest communities, named after its best linked member
    and joined to those with which it shares most members and links. The "graph" has every vertex,
    with a pie for one in several communities. "auto" is the graph up to 5,000 vertices.
    """
    if kind not in ("auto", "map", "graph"):
        raise ValueError(f'kind is "auto", "map" or "graph", not {kind!r}')
    ax = blank_axes(ax)
    if kind == "graph" or (kind == "auto" and cover.graph.vertex_count <= _MOST_VERTICES):
        _draw_graph(cover, ax)
    else:
        _draw_map(cover, ax)
    return ax


def _draw_graph(cover: Cover, ax: Axes) -> None:
    graph = cover.graph
    if not graph.vertex_count:
        return
    circles = np.array(cover._run(partial(_core.lay_out, graph._core, cover._core.members)))
    communities, _, colours, *_ = cover._measure(_core.map_communities)
    slices: list[list[Colour]] = [[] for _ in graph.nodes]
    for community, colour in zip(communities, colours, strict=True):
        for member in cover._members[cover._span(community)].tolist():
            slices[member].append(COLOURS[colour])
    has_names = graph.vertex_count <= _MOST_NAMES
    discs = [
        Disc(own or [GREY], name=str(node) if has_names else "")
        for node, own in zip(graph.nodes, slices, strict=True)
    ]
    add_links(ax, circles, graph.edges())
    add_discs(ax, discs, circles)
    note = f"Only the {len(communities)} largest of {len(cover):,} communities have colours"
    add_legend(ax, [], note if len(communities) < len(cover) else None)


def _draw_map(cover: Cover, ax: Axes) -> None:
    communities, circles, colours, namesakes, ties = cover._measure(_core.map_communities)
    if not communities:
        return
    circles, ties = np.array(circles), np.array(ties, np.int64).reshape(-1, 4)
    overlaps = ties[:, 2] > 0
    keys = []
    for label, own, column, alpha in [
        ("Links", ties[~overlaps], 3, 0.2),
        ("Shared members", ties[overlaps], 2, 0.65),
    ]:
        widths = 0.3 + 2.5 * np.sqrt(own[:, column] / own[:, column].max(initial=1))
        segments = circles[own[:, :2], :2].tolist()
        ax.add_collection(LineCollection(segments, lw=widths, colors=INK, alpha=alpha, zorder=1))
        keys += [Line2D([], [], color=INK, alpha=alpha, label=label)] * bool(len(own))
    discs = [
        Disc(
            [COLOURS[colour]],
            name=str(cover.graph.nodes[vertex]) if place < _MOST_NAMED_COMMUNITIES else "",
        )
        for place, (colour, vertex) in enumerate(zip(colours, namesakes, strict=True))
    ]
    add_discs(ax, discs, circles)
    note = f"The {len(communities)} largest of {len(cover):,} communities"
    add_legend(ax, keys, note if len(communities) < len(cover) else None)
