"""Draws frontier.py's means."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter
from matplotlib.transforms import Bbox

INCHES = (8, 5)
DOTS_PER_INCH = 150
# The shapes differ too, for print and for colour-blind readers.
STYLES = (("#0072b2", "o"), ("#d55e00", "s"))
MARKER_POINTS = 8
LABEL_GAP_POINTS = 7
TIME_MARGIN = 0.2  # Room for the outermost labels.
# Where a label may lie from its point, best first.
DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1))
HORIZONTAL = {1: "left", 0: "center", -1: "right"}
VERTICAL = {1: "bottom", 0: "center", -1: "top"}


@dataclass(frozen=True)
class Point:
    label: str
    seconds: float
    f1: float
    bold: bool


def marker_box(axes: Axes, point: Point) -> Bbox:
    x, y = axes.transData.transform((point.seconds, point.f1))
    radius = MARKER_POINTS / 2 * DOTS_PER_INCH / 72
    return Bbox.from_extents(x - radius, y - radius, x + radius, y + radius)


def place_label(axes: Axes, point: Point, colour: str, taken: Sequence[Bbox]) -> Bbox:
    """Takes the side that covers the least, since methods can land close together."""
    label = axes.annotate(
        point.label,
        (point.seconds, point.f1),
        xytext=(0, 0),
        textcoords="offset points",
        color=colour,
        fontweight="bold" if point.bold else "normal",
    )

    def move(direction: tuple[int, int]) -> Bbox:
        x, y = direction
        label.set_position((x * LABEL_GAP_POINTS, y * LABEL_GAP_POINTS))
        label.set(horizontalalignment=HORIZONTAL[x], verticalalignment=VERTICAL[y])
        return label.get_window_extent()

    def clashes(direction: tuple[int, int]) -> float:
        box = move(direction)
        inside = all(axes.bbox.contains(x, y) for x, y in box.corners())
        return box.count_overlaps(taken) if inside else math.inf

    return move(min(DIRECTIONS, key=clashes))


def draw(series: Mapping[str, Sequence[Point]], note: str, path: Path) -> None:
    figure = Figure(figsize=INCHES, dpi=DOTS_PER_INCH, layout="constrained")
    FigureCanvasAgg(figure)
    axes = figure.subplots()
    coloured: list[tuple[Point, str]] = []
    for (name, points), (colour, marker) in zip(series.items(), STYLES, strict=False):
        times, scores = [point.seconds for point in points], [point.f1 for point in points]
        axes.plot(times, scores, marker, color=colour, ms=MARKER_POINTS, label=name, clip_on=False)
        coloured += [(point, colour) for point in points]

    axes.set_xscale("log")
    axes.margins(x=TIME_MARGIN)
    axes.set(ylim=(0, 1.05), xlabel=f"Geometric-mean time (s)\n{note}", ylabel="Mean F1")
    axes.set_title("Accuracy against time: up and to the left is better")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    legend = axes.legend(loc="upper left")

    # Labels are placed in pixels, so the layout must be settled first.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    taken = [legend.get_window_extent(), *(marker_box(axes, point) for point, _ in coloured)]
    for point, colour in coloured:
        taken.append(place_label(axes, point, colour, taken))
    figure.savefig(path)
