"""Draws a part of a graph."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Wedge
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from .._graph import Graph
from ._layout import Reals, lay_out
from ._style import axes_or_new

Colour = str | tuple[float, float, float]

_MOST_VERTICES = 1500


@dataclass(frozen=True)
class Disc:
    colours: Sequence[Colour]
    label: str = ""


def paler(colour: Colour, share: float = 0.6) -> tuple[float, float, float]:
    red, green, blue = (value + share * (1 - value) for value in to_rgb(colour))
    return red, green, blue


def draw(
    graph: Graph, discs: Mapping[int, Disc], legend: Mapping[str, Colour], ax: Axes | None
) -> Axes:
    """Draws the vertices at the keys of `discs`. A disc's area grows with its links to the rest."""
    ax = axes_or_new(ax, 6.4, 5.6)
    ax.set_axis_off()
    ax.set_aspect("equal")
    if not discs:
        return ax
    vertices, links = _best_linked(graph, np.array(sorted(discs)))
    shown = [discs[vertex] for vertex in vertices.tolist()]
    degrees = np.bincount(links.ravel(), minlength=len(vertices))
    has_labels = any(disc.label for disc in shown)
    smallest = 0.35 if has_labels else 0.16
    radii = np.sqrt(smallest + (1 - smallest) * degrees / max(1, degrees.max()))
    places = lay_out(links, radii, fill=0.2 if has_labels else 0.075)

    faintness = float(np.clip(14 / np.sqrt(len(links) + 1), 0.07, 0.7))
    lines = LineCollection(places[links].tolist(), colors="#39424e", alpha=faintness, zorder=1)
    lines.set_linewidth(0.2 + 0.6 * faintness)
    lines.set_rasterized(len(links) > 5000)
    ax.add_collection(lines)
    _add_discs(ax, shown, places, radii)
    low, high = places.min(axis=0) - 1.5, places.max(axis=0) + 1.5
    slack = np.maximum(0, 20 - (high - low)) / 2
    ax.set(
        xlim=(low[0] - slack[0], high[0] + slack[0]), ylim=(low[1] - slack[1], high[1] + slack[1])
    )

    keys = [Line2D([], [], marker="o", ls="", color=c, label=name) for name, c in legend.items()]
    note = f"The {len(vertices):,} best linked of {len(discs):,} vertices"
    if keys or len(vertices) < len(discs):
        ax.legend(
            handles=keys,
            title=note if len(vertices) < len(discs) else None,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=max(1, min(len(keys), 4)),
            frameon=False,
            fontsize="small",
            handletextpad=0.1,
            columnspacing=1,
        )
    return ax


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


def _add_discs(ax: Axes, discs: Sequence[Disc], places: Reals, radii: Reals) -> None:
    patches: list[Circle | Wedge | PathPatch] = []
    rim = float(np.clip(6 / np.sqrt(len(discs)), 0.15, 0.6))
    for disc, centre, radius in zip(discs, places.tolist(), radii.tolist(), strict=True):
        turn = 360 / len(disc.colours)
        for i, colour in enumerate(disc.colours):
            patches.append(
                Wedge(centre, radius, 90 + i * turn, 90 + (i + 1) * turn, fc=colour, lw=0)
            )
        patches.append(Circle(centre, radius, fill=False, ec="#2b3138", lw=rim))
        if disc.label.strip():
            patches.append(_lettering(disc, centre, radius))
    ax.add_collection(PatchCollection(patches, match_original=True, zorder=2))


def _lettering(disc: Disc, centre: Sequence[float], radius: float) -> PathPatch:
    """The label as outlines, so that it fits its disc at any size of the figure."""
    text = TextPath((0, 0), disc.label.replace("$", r"\$"), size=1, prop=FontProperties())
    corners = np.asarray(text.vertices)[np.asarray(text.codes) != text.CLOSEPOLY]
    low, high = corners.min(axis=0), corners.max(axis=0)
    scale = radius * min(1.15, 1.6 / np.hypot(*(high - low)))
    move = Affine2D().translate(*(-(low + high) / 2)).scale(scale).translate(*centre)
    is_dark = np.dot(to_rgb(disc.colours[0]), (0.3, 0.59, 0.11)) < 0.5
    return PathPatch(move.transform_path(text), fc="white" if is_dark else "#14181c", lw=0)
