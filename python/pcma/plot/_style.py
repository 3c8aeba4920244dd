"""What all pictures share."""

from matplotlib import pyplot
from matplotlib.axes import Axes

# Okabe and Ito's colours, which most colour-blind readers can tell apart, and three more.
COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"),
    *("#7b5cb8", "#8c613c", "#1f3b4d"),
)
GREY = "#c4c8cd"
INK = "#39424e"


def axes_or_new(ax: Axes | None, width: float, height: float) -> Axes:
    return ax or pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
