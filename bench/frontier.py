"""Accuracy against time: one run of each method on each graph, as a table and a plot."""

import argparse
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean

from contenders import (
    COVER,
    Contender,
    call,
    data_file,
    detect,
    ego_splitting,
    folder_with_graph,
    partitioner,
    printed_seconds,
    reported_seconds,
)

# Overlapping and disjoint, dense and sparse, so that the list suits no one method.
GRAPHS = [
    *("planted-p20", "lfr-50", "lfr-xie", "lfr-sparse", "blocks"),
    *("facebook", "email-eu", "yeast-collins", "lastfm-asia", "cora-full", "airports"),
]
# The data folder does not say which graphs are generated, so their names must.
GENERATED_FAMILIES = ("planted", "lfr", "blocks", "faint", "nested", "heavy")
KINDS = ("generated", "real")
# The truths have no smaller groups, so keeping them would only count against a rival.
MIN_RIVAL_SIZE = 3


@dataclass(frozen=True)
class Method:
    name: str
    contender: Contender
    ours: bool = False
    timer: Callable[[Contender, Path], float] = reported_seconds


@dataclass(frozen=True)
class Result:
    f1: float
    seconds: float


def methods_of(options: argparse.Namespace) -> list[Method]:
    methods = [
        Method("pcma default", detect(options, "default", report=True), ours=True),
        Method("pcma paper-benchmark", detect(options, "paper-benchmark", report=True), ours=True),
        Method("Leiden", partitioner("leiden")),
        Method("Infomap", partitioner("infomap")),
    ]
    if options.ego_splitting is not None:
        methods.append(Method("Ego-splitting", ego_splitting(options), timer=printed_seconds))
    return methods


def kind_of(graph: str) -> str:
    return "generated" if graph.split("-")[0] in GENERATED_FAMILIES else "real"


def measure(method: Method, folder: Path, truth: Path, pcma: Path) -> Result:
    cover = folder / COVER
    cover.unlink(missing_ok=True)  # Never score the last method's.
    seconds = method.timer(method.contender, folder)
    least = 1 if method.ours else MIN_RIVAL_SIZE
    kept = [line for line in cover.read_text().splitlines() if len(line.split()) >= least]
    if not kept:
        return Result(0.0, seconds)
    cover.write_text("\n".join(kept) + "\n")
    flags = "--json --threads 1 --cover-format lines"
    scores = json.loads(call([pcma, "score", cover, truth, *flags.split()], folder))
    return Result(scores["f1"], seconds)


def average(results: Sequence[Result]) -> Result:
    return Result(fmean(r.f1 for r in results), geometric_mean(r.seconds for r in results))


def print_row(graph: str, kind: str, results: Sequence[Result]) -> None:
    cells = " | ".join(f"{result.f1:.3f} in {result.seconds:.4f} s" for result in results)
    print(f"| {graph} | {kind} | {cells} |", flush=True)


def report(options: argparse.Namespace) -> None:
    # Imported here, so that the other comparisons need no matplotlib.
    from frontier_plot import Point, draw

    truths = {graph: data_file(graph, "truth", options) for graph in options.graphs or GRAPHS}
    methods = methods_of(options)
    note = "Elapsed time on one thread, without reading and writing."

    print(f"F1 and time. {note}\n")
    print(f"| Graph | Kind | {' | '.join(method.name for method in methods)} |")
    print("|---|---|" + "--:|" * len(methods))
    rows: dict[str, list[list[Result]]] = {kind: [] for kind in KINDS}
    for graph, truth in truths.items():
        with folder_with_graph(graph, options) as folder:
            row = [measure(method, folder, truth, options.pcma) for method in methods]
        rows[kind_of(graph)].append(row)
        print_row(graph, kind_of(graph), row)

    series: dict[str, list[Point]] = {}
    for kind in filter(rows.get, KINDS):
        means = [average(column) for column in zip(*rows[kind], strict=True)]
        print_row("mean F1, geometric-mean time", kind, means)
        series[f"{kind.capitalize()} graphs ({len(rows[kind])})"] = [
            Point(method.name, mean.seconds, mean.f1, method.ours)
            for method, mean in zip(methods, means, strict=True)
        ]
    draw(series, note, options.output)
