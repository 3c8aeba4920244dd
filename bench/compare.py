#!/usr/bin/env python3
"""Times pcma beside a baseline, and prints the ratios as a Markdown table.

Three take several methods at once: `speed` the default and all its rivals, `partitions` ours and
GVE-Leiden's, and `frontier` plots their accuracy against their time.
"""

import argparse
import os
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import frontier
import speed
from contenders import (
    PARTITIONERS,
    Command,
    Contender,
    detect,
    ego_splitting,
    elapsed_seconds,
    folder_with_graph,
    partitioner,
    processor_seconds,
    reported_seconds,
    run,
)

GRAPHS = ("planted-p30", "lfr-50", "facebook", "cornell", "dblp", "planted-1e5")
BASELINE_BUDGET_SECONDS = 60


@dataclass(frozen=True)
class Comparison:
    contenders: Callable[[argparse.Namespace], tuple[Contender, Contender]]
    timer: Callable[[Contender, Path], float] = processor_seconds
    graphs: Sequence[str] = GRAPHS


def authors_call(options: argparse.Namespace, line: str) -> Command:
    if options.authors is None:
        raise SystemExit("give the folder of the authors' binaries with --authors")
    program, *arguments = line.split()
    return [options.authors / program, *arguments]


def against_authors(options: argparse.Namespace) -> tuple[Contender, Contender]:
    """Their conversion of the edge list is not timed. Our reading of it is."""
    steps = [
        "detect -n 5 -i g.dat -o p.dat",
        "merge -t 0.1 -z 4 -i p.dat -o m.dat",
        "post-processing -i m.dat -o out.txt",
    ]
    convert = authors_call(options, "el_to_al -e g.txt -a g.dat -p")
    authors = Contender("authors ×1", [authors_call(options, step) for step in steps], [convert])
    return authors, detect(options, "paper-benchmark")


def against_converter(options: argparse.Namespace) -> tuple[Contender, Contender]:
    """Each reads the edge list and writes its own binary form."""
    theirs = Contender("el_to_al", [authors_call(options, "el_to_al -e g.txt -a g.dat -p")])
    return theirs, Contender(
        "convert ×1", [[options.pcma, *["convert", "-q", "--threads", "1", "g.txt", "g.pcma"]]]
    )


def against_ego_splitting(options: argparse.Namespace) -> tuple[Contender, Contender]:
    return ego_splitting(options), detect(options, "default")


def against_partitioner(method: str) -> Comparison:
    return Comparison(
        lambda options: (partitioner(method), detect(options, "default", report=True)),
        reported_seconds,
        speed.GRAPHS,
    )


def against_side_by_side(options: argparse.Namespace) -> tuple[Contender, Contender]:
    """What a second core gives two runs that share nothing, which bounds `threads`."""
    (once,) = detect(options, "paper-benchmark").commands
    both: Command = ["sh", "-c", '"$@" & "$@"; wait', "sh", *once]
    return Contender("two runs in turn", [once, once]), Contender("two at once", [both])


def against_one_thread(options: argparse.Namespace) -> tuple[Contender, Contender]:
    return detect(options, "paper-benchmark"), detect(options, "paper-benchmark", threads=2)


def against_paper(options: argparse.Namespace) -> tuple[Contender, Contender]:
    return detect(options, "paper-benchmark"), detect(options, "default")


COMPARISONS = {
    "authors": Comparison(against_authors),
    "ego-splitting": Comparison(against_ego_splitting),
    **{method: against_partitioner(method) for method in PARTITIONERS},
    "loading": Comparison(against_converter),
    "threads": Comparison(against_one_thread, elapsed_seconds),
    "cores": Comparison(against_side_by_side, elapsed_seconds),
    "presets": Comparison(against_paper),
}
REPORTS = {
    "speed": speed.report,
    "partitions": speed.report_partitions,
    "frontier": frontier.report,
}


def race(comparison: Comparison, graph: str, options: argparse.Namespace) -> tuple[float, float]:
    """Median seconds of each, in turns. A baseline that has used its budget is not run again."""
    baseline, ours = comparison.contenders(options)
    theirs: list[float] = []
    own: list[float] = []
    with folder_with_graph(graph, options) as folder:
        run([*baseline.prepare, *ours.prepare], folder)
        for _ in range(options.repeats):
            own.append(comparison.timer(ours, folder))
            if sum(theirs) < BASELINE_BUDGET_SECONDS:
                theirs.append(comparison.timer(baseline, folder))
    return statistics.median(theirs), statistics.median(own)


def print_ratios(comparison: Comparison, options: argparse.Namespace) -> None:
    baseline, ours = comparison.contenders(options)
    print(f"| Graph | {baseline.name} (s) | {ours.name} (s) | {baseline.name} ÷ {ours.name} |")
    print("|---|--:|--:|--:|")
    ratios = []
    for graph in options.graphs or comparison.graphs:
        theirs, own = race(comparison, graph, options)
        ratios.append(theirs / own)
        print(f"| {graph} | {theirs:.4f} | {own:.4f} | {ratios[-1]:.3f} |", flush=True)
    print(f"| geometric mean | | | {statistics.geometric_mean(ratios):.3f} |")


def parse_options() -> argparse.Namespace:
    def absolute(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("comparison", choices=[*COMPARISONS, *REPORTS])
    parser.add_argument(
        "--graphs",
        nargs="+",
        help="in DATA/graphs, with truths for frontier; or lfr-2m, planted-60k, planted-1eN",
    )
    parser.add_argument("--data", type=absolute, default=os.environ.get("PCMA_DATA"))
    parser.add_argument("--authors", type=absolute, help="the folder of the authors' binaries")
    parser.add_argument(
        "--ego-splitting",
        type=absolute,
        metavar="PROGRAM",
        help="it takes EDGES COVER, and prints its seconds without loading",
    )
    parser.add_argument("--gve-leiden", type=absolute, metavar="PROGRAM")
    parser.add_argument(
        "--pcma", type=absolute, default=str(Path(__file__).parents[1] / "build/pcma")
    )
    parser.add_argument("--repeats", type=int, default=5, help="frontier runs each method once")
    parser.add_argument("-o", "--output", type=absolute, metavar="FILE.png", help="the plot")
    options = parser.parse_args()
    if options.data is None:
        parser.error("give the data folder with --data or PCMA_DATA")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    if options.comparison == "frontier" and options.output is None:
        parser.error("frontier needs -o FILE.png")
    if options.comparison not in ("frontier", "speed") and options.output is not None:
        parser.error("only frontier and speed draw a plot")
    if options.output is not None and not options.output.parent.is_dir():
        parser.error(f"there is no folder {options.output.parent}")
    return options


def main() -> None:
    options = parse_options()
    if options.comparison in REPORTS:
        REPORTS[options.comparison](options)
    else:
        print_ratios(COMPARISONS[options.comparison], options)


if __name__ == "__main__":
    main()
