"""Drawings of communities."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from .._cover import Cover
from .._graph import Node
from .._steps import Merged, Partials, find_partials
from ._canvas import Colour, Disc, draw, paler
from ._style import COLOURS, GREY


def ego_network(source: object, ego: Node, *, ax: Axes | None = None) -> Axes:
    """The neighbours of `ego` and their links, coloured by its partial communities.

    `source` is the result of `pcma.find_partials`, or a graph to run that on. The ego is left out,
    since it is linked to all.
    """
    partials = source if isinstance(source, Partials) else find_partials(source)
    place = partials.graph._place(ego)
    own = np.flatnonzero(partials._partials.egos == place).tolist()
    colours, legend = _colour_members(partials, own, "Partial community", "Partial communities")
    neighbours = partials.graph._neighbours(place).tolist()
    discs = {vertex: Disc(colours.get(vertex, [GREY])) for vertex in neighbours}
    if any(vertex not in colours for vertex in neighbours):
        legend["In none"] = GREY
    return draw(partials.graph, discs, legend, ax)


def community(
    cover: Cover,
    index: int,
    *,
    labels: Literal["memberships", "scores", "nodes"] | None = "memberships",
    ax: Axes | None = None,
) -> Axes:
    """One community, each member labelled by its number of communities, its S' or its name.

    In a result of `pcma.merge`, the members that Step 3 would drop are grey.
    """
    if labels not in ("memberships", "scores", "nodes", None):
        raise ValueError(f'labels is "memberships", "scores", "nodes" or None, not {labels!r}')
    span = cover._span(index)
    members = cover._members[span]
    counts = cover._membership_counts[members]
    texts = {
        "memberships": counts.tolist(),
        "scores": cover._core.scores[span].tolist(),
        "nodes": cover.graph._nodes_at(members),
        None: [""] * len(members),
    }[labels]
    if isinstance(cover, Merged):
        is_marked = np.isin(members, cover._sifted_members(index))
        kinds = {"Dropped by Step 3": GREY, "Kept": COLOURS[0]}
    else:
        is_marked = counts > 1
        kinds = {"In this community alone": COLOURS[0], "In others too": COLOURS[1]}
    names, colours = list(kinds), list(kinds.values())
    discs = {
        member: Disc([colours[kind]], **{"name" if labels == "nodes" else "number": str(text)})
        for member, kind, text in zip(members.tolist(), is_marked.tolist(), texts, strict=True)
    }
    legend = {names[kind]: colours[kind] for kind in sorted(set(is_marked.tolist()))}
    return draw(cover.graph, discs, legend, ax)


def vertex_communities(cover: Cover, node: Node, *, ax: Axes | None = None) -> Axes:
    """All communities of `node`, with its neighbours in deeper colours. It is left out itself."""
    place = cover.graph._place(node)
    own = cover._owners[cover._members == place].tolist()
    if not own:
        raise ValueError(f"{node!r} is in no community")
    colours, legend = _colour_members(cover, own, "Community", "Communities", by_index=True)
    del colours[place]
    neighbours = set(cover.graph._neighbours(place).tolist())
    discs = {
        vertex: Disc(shades if vertex in neighbours else [paler(shade) for shade in shades])
        for vertex, shades in colours.items()
    }
    return draw(cover.graph, discs, legend, ax)


def _colour_members(
    cover: Cover, communities: Iterable[int], one: str, many: str, by_index: bool = False
) -> tuple[dict[int, list[Colour]], dict[str, Colour]]:
    """The colours of each member, and their legend. The smallest communities share the last."""
    members = {c: cover._members[cover._span(c)].tolist() for c in communities}
    ranked = sorted(members, key=lambda c: -len(members[c]))
    named = ranked if len(ranked) <= len(COLOURS) else ranked[: len(COLOURS) - 1]
    legend: dict[str, Colour] = {
        f"{one} {c if by_index else rank + 1}": COLOURS[rank] for rank, c in enumerate(named)
    }
    if len(named) < len(ranked):
        legend[f"{len(ranked) - len(named)} smaller {many.lower()}"] = COLOURS[-1]
    colours: dict[int, list[Colour]] = defaultdict(list)
    for rank, c in enumerate(ranked):
        colour = COLOURS[min(rank, len(COLOURS) - 1)]
        for member in members[c]:
            if colour not in colours[member]:
                colours[member].append(colour)
    return dict(colours), legend
