"""The default beside every rival at hand, and our partitions beside GVE-Leiden's."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean, median

from contenders import (
    EDGES,
    PARTITIONERS,
    Contender,
    call,
    detect,
    ego_splitting,
    folder_with_graph,
    gve_leiden,
    gve_result,
    partitioner,
    printed_seconds,
    reported_seconds,
    run,
)

# Social, collaboration and generated graphs, with and without hubs.
GRAPHS = ("dblp", "cornell", "github", "youtube", "blogcatalog", "facebook-pages", "lfr-2m")
# A rival that has taken so long on a graph is not run again.
BUDGET_SECONDS = 10
OURS = "pcma"

Timer = Callable[[Contender, Path], float]


def field(options: argparse.Namespace) -> dict[str, tuple[Contender, Timer]]:
    rivals: list[tuple[Contender, Timer]] = [
        (partitioner(method), reported_seconds) for method in PARTITIONERS
    ]
    if options.gve_leiden is not None:
        rivals.insert(2, (gve_leiden(options), lambda own, folder: gve_result(own, folder)[0]))
    if options.ego_splitting is not None:
        rivals.append((ego_splitting(options), printed_seconds))
    ours = detect(options, "default", report=True), reported_seconds
    return {OURS: ours, **{contender.name: (contender, timer) for contender, timer in rivals}}


def race(graph: str, options: argparse.Namespace) -> dict[str, float]:
    """The median seconds of each, in turns."""
    methods = field(options)
    times: dict[str, list[float]] = {name: [] for name in methods}
    with folder_with_graph(graph, options) as folder:
        run([step for contender, _ in methods.values() for step in contender.prepare], folder)
        for _ in range(options.repeats):
            for name, (contender, timer) in methods.items():
                if name == OURS or sum(times[name]) < BUDGET_SECONDS:
                    times[name].append(timer(contender, folder))
    return {name: median(own) for name, own in times.items()}


def report(options: argparse.Namespace) -> None:
    rivals = list(field(options))[1:]
    print("Seconds on one thread without loading, and in brackets our time over theirs.\n")
    print(f"| Graph | `default` | {' | '.join(rivals)} |\n|---|" + "--:|" * (len(rivals) + 1))
    rows = {}
    for graph in options.graphs or GRAPHS:
        row = rows[graph] = race(graph, options)
        cells = (f"{row[name]:.2f} ({row[OURS] / row[name]:.2f})" for name in rivals)
        print(f"| {graph} | {row[OURS]:.2f} | {' | '.join(cells)} |", flush=True)
    means = (geometric_mean(row[OURS] / row[name] for row in rows.values()) for name in rivals)
    print(f"| geometric mean | | {' | '.join(f'({mean:.2f})' for mean in means)} |")
    if options.output is not None:
        draw(rows, [OURS, *rivals], options.output)


def draw(rows: Mapping[str, Mapping[str, float]], methods: Sequence[str], path: Path) -> None:
    # Imported here, so that the table needs no matplotlib.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.6), dpi=110, layout="constrained")
    axes = figure.subplots()
    for name, marker in zip(methods, "os^vDP", strict=False):
        style = {"color": "black", "ms": 9} if name == OURS else {"alpha": 0.8}
        times = [row[name] for row in rows.values()]
        axes.plot(times, list(rows), marker, label=name, **style)
    axes.set(xscale="log", xlabel="Seconds on one thread, without loading")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.invert_yaxis()
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path)


def report_partitions(options: argparse.Namespace) -> None:
    theirs = gve_leiden(options)
    print("Seconds on one thread without loading, and the modularity at resolution 1.\n")
    print("| Graph | GVE-Leiden | Ours | Ours, with all finer resolutions |\n|---|--:|--:|--:|")
    for graph in options.graphs or GRAPHS:
        with folder_with_graph(graph, options) as folder:
            run(theirs.prepare, folder)
            lines = call([options.pcma.parent / "bench/partition", EDGES], folder).splitlines()
            swept, alone = (tuple(map(float, line.split())) for line in lines)
            cells = (f"{s:.3f} s, {q:.4f}" for s, q in (gve_result(theirs, folder), alone, swept))
            print(f"| {graph} | {' | '.join(cells)} |", flush=True)
