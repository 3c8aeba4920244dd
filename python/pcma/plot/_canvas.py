"""Draws discs, the lines between them and their names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Wedge
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from .. import _core
from .._graph import Graph
from .._groups import pack
from .._runner import Runner
from ._style import INK, axes_or_new

Colour = str | tuple[float, float, float]
Reals = NDArray[np.float64]

_MOST_VERTICES = 1500
_NAME_POINTS = 7
_MOST_LETTERS = 20


@dataclass(frozen=True)
class Disc:
    colours: Sequence[Colour]
    number: str = ""
    """It stands inside, and a name beside."""
    name: str = ""


def paler(colour: Colour, share: float = 0.6) -> tuple[float, float, float]:
    red, green, blue = (value + share * (1 - value) for value in to_rgb(colour))
    return red, green, blue


def draw(
    graph: Graph, discs: Mapping[int, Disc], legend: Mapping[str, Colour], ax: Axes | None
) -> Axes:
    """Draws the vertices at the keys of `discs`. A disc's area grows with its links to the rest."""
    ax = blank_axes(ax)
    if not discs:
        return ax
    vertices, links = _best_linked(graph, np.array(sorted(discs)))
    loops = np.repeat(np.arange(len(vertices)), 2).reshape(-1, 2)  # They keep the unlinked.
    part = Graph(np.concatenate([links, loops]))
    circles = np.array(Runner()(partial(_core.lay_out, part._core, pack([]))))
    add_links(ax, circles, links)
    add_discs(ax, [discs[vertex] for vertex in vertices.tolist()], circles)
    note = f"The {len(vertices):,} best linked of {len(discs):,} vertices"
    keys = [Line2D([], [], marker="o", ls="", color=c, label=name) for name, c in legend.items()]
    add_legend(ax, keys, note if len(vertices) < len(discs) else None)
    return ax


def blank_axes(ax: Axes | None) -> Axes:
    ax = axes_or_new(ax, 6.4, 5.6)
    ax.set_axis_off()
    ax.set_aspect("equal")
    return ax


def add_links(ax: Axes, circles: Reals, links: NDArray[np.integer[Any]]) -> None:
    """`circles` has a row of x, y and radius for each disc."""
    faintness = float(np.clip(7 / np.sqrt(len(links) + 1), 0.02, 0.6))
    lines = LineCollection(circles[links, :2].tolist(), colors=INK, alpha=faintness, zorder=1)
    lines.set_linewidth(0.2 + 0.6 * faintness)
    lines.set_rasterized(len(links) > 5000)
    ax.add_collection(lines)


def add_legend(ax: Axes, keys: Sequence[Line2D], title: str | None) -> None:
    if keys or title:
        ax.legend(
            handles=keys,
            title=title,
            title_fontsize="small",
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=max(1, min(len(keys), 4)),
            frameon=False,
            fontsize="small",
            handletextpad=0.3,
            columnspacing=1,
        )


def _links_among(graph: Graph, vertices: NDArray[np.int64]) -> NDArray[np.int64]:
    """Each link once, as places in the ascending `vertices`."""
    links = [np.empty((0, 2), np.int64)]
    for place, vertex in enumerate(vertices.tolist()):
        neighbours = graph._neighbours(vertex)
        neighbours = neighbours[neighbours < vertex]
        others = np.searchsorted(vertices, neighbours)
        others = others[vertices[others] == neighbours]
        links.append(np.column_stack([others, np.full_like(others, place)]))
    return np.concatenate(links)


def _best_linked(
    graph: Graph, vertices: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    links = _links_among(graph, vertices)
    if len(vertices) <= _MOST_VERTICES:
        return vertices, links
    degrees = np.bincount(links.ravel(), minlength=len(vertices))
    kept = np.sort(vertices[np.argsort(-degrees, kind="stable")[:_MOST_VERTICES]])
    return kept, _links_among(graph, kept)


def add_discs(ax: Axes, discs: Sequence[Disc], circles: Reals) -> None:
    """Also fits the axes to them."""
    places, radii = circles[:, :2], circles[:, 2]
    low, high = places.min(axis=0) - 1.5, places.max(axis=0) + 1.5
    slack = np.maximum(0, 12 - (high - low)) / 2
    low, high = low - slack, high + slack
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    patches: list[Circle | Wedge | PathPatch] = []
    rim = float(np.clip(6 / np.sqrt(len(discs)), 0.1, 0.6))
    for disc, centre, radius in zip(discs, places.tolist(), radii.tolist(), strict=True):
        turn = 360 / len(disc.colours)
        for i, colour in enumerate(disc.colours):
            patches.append(
                Wedge(centre, radius, 90 + i * turn, 90 + (i + 1) * turn, fc=colour, lw=0)
            )
        patches.append(Circle(centre, radius, fill=False, ec="#2b3138", lw=rim))
        if disc.number:
            patches.append(_lettering(disc, centre, radius))
    ax.add_collection(PatchCollection(patches, match_original=True, zorder=2))
    inches = np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size) / ax.figure.dpi
    _add_names(ax, discs, circles, _NAME_POINTS / 72 * float(np.max((high - low) / inches)))


def _add_names(ax: Axes, discs: Sequence[Disc], circles: Reals, size: float) -> None:
    """Each name goes where it hides no disc and no other name, if there is such a place.

    `size` is the height of the letters, in the axes' units.
    """
    taken = circles[:, [0, 1, 2, 2]] * (1, 1, 0.8, 0.8)  # Centres, half widths and half heights.
    for place in np.argsort(-circles[:, 2], kind="stable").tolist():
        name, (x, y, radius) = discs[place].name, circles[place]
        if not name:
            continue
        name = name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "…"
        width, height = 0.3 * size * len(name), 0.55 * size
        across, down = radius + width + height / 3, radius + height
        for centre in [(x + across, y), (x - across, y), (x, y - down), (x, y + down)]:
            if (np.abs(taken[:, :2] - centre) >= taken[:, 2:] + (width, height)).any(axis=1).all():
                taken = np.vstack([taken, (*centre, width, height)])
                text = ax.text(*centre, name, size=_NAME_POINTS, ha="center", va="center_baseline")
                text.set(parse_math=False, path_effects=[withStroke(linewidth=1.6, foreground="w")])
                break


def _lettering(disc: Disc, centre: Sequence[float], radius: float) -> PathPatch:
    """The number as outlines, so that it fits its disc at any size of the figure."""
    text = TextPath((0, 0), disc.number, size=1, prop=FontProperties())
    corners = np.asarray(text.vertices)[np.asarray(text.codes) != text.CLOSEPOLY]
    low, high = corners.min(axis=0), corners.max(axis=0)
    scale = radius * min(1.15, 1.6 / np.hypot(*(high - low)))
    move = Affine2D().translate(*(-(low + high) / 2)).scale(scale).translate(*centre)
    is_dark = np.dot(to_rgb(disc.colours[0]), (0.3, 0.59, 0.11)) < 0.5
    return PathPatch(move.transform_path(text), fc="white" if is_dark else "#14181c", lw=0)
