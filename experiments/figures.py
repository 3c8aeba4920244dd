"""Draws each figure from the stored tables alone. A figure without data is None."""

from collections.abc import Sequence

import numpy as np
import pandas
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from . import scaling, sizes
from .canvas import grid
from .methods import METHODS, PRESETS
from .profiles import Setup
from .sweeps import DENSITY, MEMBERSHIPS, MEMBERSHIPS_LARGE, OVERLAP, TIME, slope


def community_sizes(setup: Setup) -> Figure | None:
    table = sizes.results(setup)
    if table is None:
        return None
    figure, ((ax,),) = grid(1, 1, 7.5, 3.8)
    styles = {
        sizes.PLANTED: ("planted", "#000000", "D"),
        sizes.BEFORE: ("before Step 3", "#a0a6ad", "o"),
        **{name: (name, METHODS[name].colour, METHODS[name].marker) for name in PRESETS},
    }
    for cover, (label, colour, marker) in styles.items():
        rows = table[table["cover"] == cover]
        ax.plot(rows["size"], rows["communities"], marker, c=colour, ms=4, mfc="none", label=label)
    ax.set(yscale="log", xlabel="Community size", ylabel="Communities")
    ax.legend(frameon=False)
    return figure


def _curves(ax: Axes, runs: pandas.DataFrame, measure: str, dashed: bool = False) -> None:
    """Means, with one standard deviation over the realisations."""
    for name, method in METHODS.items():
        own = runs[(runs["method"] == name) & (runs["status"] == "ok")].groupby("x")[measure]
        if own.ngroups:
            ax.errorbar(
                own.mean().index,
                own.mean(),
                own.std().fillna(0),
                color=method.colour,
                marker=method.marker,
                ms=5 if name in PRESETS else 6.5,
                mfc=method.colour if dashed else "none",
                ls="--" if dashed else "-",
                lw=1.4 if name in PRESETS else 0.8,
                capsize=2 if own.size().max() > 1 else 0,
                zorder=2 if name in PRESETS else 3,
            )


def _keys(runs: pandas.DataFrame, slopes: bool = False) -> list[Line2D]:
    """A legend entry for each planned method. It says what the method has no result for."""
    keys = []
    for name, method in METHODS.items():
        own = runs[runs["method"] == name]
        if own.empty:
            continue
        lacks = own["status"][own["status"] != "ok"].value_counts()
        remarks = [why if n == len(own) else f"{why}: {n}" for why, n in lacks.items()]
        if slopes and (fitted := slope(own)) is not None:
            remarks.insert(0, f"slope {fitted:.2f}")
        label = f"{method.label} ({', '.join(remarks)})" if remarks else method.label
        keys.append(Line2D([], [], c=method.colour, marker=method.marker, mfc="none", label=label))
    return keys


def accuracy(setup: Setup) -> Figure | None:
    results = {sweep: sweep.results(setup) for sweep in (DENSITY, MEMBERSHIPS, OVERLAP)}
    large = MEMBERSHIPS_LARGE.results(setup)
    everything = pandas.concat([*results.values(), large])
    if not (everything["status"] == "ok").any():
        return None
    figure, axes = grid(3, 3)
    for row, (measure, name) in zip(
        axes, {"nmi": "NMI", "omega": "Omega", "f1": "$F_1$"}.items(), strict=True
    ):
        for ax, (sweep, runs) in zip(row, results.items(), strict=True):
            _curves(ax, runs, measure)
            ax.set(ylim=(-0.04, 1.04), xlabel=sweep.axis, ylabel=name)
        _curves(row[1], large, measure, dashed=True)
        row[1].xaxis.set_major_locator(MaxNLocator(integer=True))
    titles = ("(a) Simple benchmark", "(b) Simple benchmark, $K$ = 10", "(c) LFR")
    for ax, title in zip(axes[0], titles, strict=True):
        ax.set_title(title)
    profile = setup.profile
    lines = {"-": profile.vertices, "--": profile.many_vertices}
    keys = [Line2D([], [], c="grey", ls=style, label=f"$n$ = {n:,}") for style, n in lines.items()]
    figure.legend(
        handles=_keys(everything) + keys, loc="outside lower center", ncols=4, frameon=False
    )
    return figure


def time(setup: Setup) -> Figure | None:
    runs = TIME.results(setup)
    if not (runs["status"] == "ok").any():
        return None
    # Times compare only within one machine.
    machines = runs[runs["status"] == "ok"].groupby("hardware", sort=False)
    figure, (axes,) = grid(1, len(machines), 4 + 3.5 / len(machines) ** 2, 4.2)
    for ax, (machine, own) in zip(axes, machines, strict=True):
        _curves(ax, own, "cpu_seconds")
        ax.set(xscale="log", yscale="log", xlabel=TIME.axis, ylabel="Processor seconds")
        ax.set_title(machine, fontsize="small")
    figure.legend(handles=_keys(runs, slopes=True), loc="outside right center", frameon=False)
    return figure


def threads_and_devices(setup: Setup) -> Figure | None:
    runs = scaling.results(setup)
    runs = runs[runs["status"] == "ok"]
    if runs.empty:
        return None
    figure, ((left, right),) = grid(1, 2, 3.9, 3.2)
    on_cpu = runs[runs["device"] == "cpu"]
    alone = on_cpu[on_cpu["x"] == 1].set_index(["method", "seed"])["seconds"].rename("alone")
    on_cpu = on_cpu.join(alone, on=["method", "seed"])
    _curves(left, on_cpu.assign(gain=on_cpu["alone"] / on_cpu["seconds"]), "gain")
    counts = sorted(set(on_cpu["x"]))
    left.plot(counts, counts, ":", c="grey")
    left.set(xlabel="Threads", ylabel="Speed-up", xticks=counts)
    left.legend(handles=_keys(runs), frameon=False)

    times = runs[runs["x"] == runs["x"].max()].groupby(["method", "device"])["seconds"].mean()
    devices: Sequence[str] = sorted(set(runs["device"]))
    for offset, name in zip((-0.2, 0.2), PRESETS, strict=True):
        heights = [times.get((name, device), np.nan) for device in devices]
        right.bar(np.arange(len(devices)) + offset, heights, 0.38, color=METHODS[name].colour)
    labels = [*devices, *["cuda\n(no GPU: not run)"] * (len(devices) == 1)]
    right.set_xticks(range(len(labels)), labels)
    right.set(xlim=(-0.6, len(labels) - 0.4), ylabel="Seconds, with all threads")
    return figure
