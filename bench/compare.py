#!/usr/bin/env python3
"""Times whole runs of pcma beside a baseline, and prints the ratios as a Markdown table."""

import argparse
import gzip
import math
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

GRAPHS = ["planted-p30", "lfr-50", "facebook", "cornell", "dblp", "planted-1e5"]

Command = Sequence[str | Path]
Clock = Callable[[], float]


@dataclass(frozen=True)
class Contender:
    name: str
    commands: Sequence[Command]
    prepare: Sequence[Command] = ()


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(commands: Sequence[Command], folder: Path, clock: Clock) -> float:
    start = clock()
    for command in commands:
        environment = {**os.environ, "OMP_NUM_THREADS": "1"}
        result = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
        if result.returncode:
            raise SystemExit(f"{command[0]} failed: {result.stderr.decode(errors='replace')}")
    return clock() - start


def detect(options: argparse.Namespace, preset: str, threads: int = 1) -> Contender:
    flags = f"detect g.txt -q -o found.txt --preset {preset} --threads {threads}"
    return Contender(f"{preset} ×{threads}", [[options.pcma, *flags.split()]])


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
    if options.ego_splitting is None:
        raise SystemExit("give a program that takes EDGES COVER with --ego-splitting")
    theirs = Contender("ego-splitting ×1", [[options.ego_splitting, "g.txt", "out.txt"]])
    return theirs, detect(options, "default")


def against_side_by_side(options: argparse.Namespace) -> tuple[Contender, Contender]:
    """What a second core gives two runs that share nothing, which bounds `threads`."""
    (once,) = detect(options, "paper-benchmark").commands
    both: Command = ["sh", "-c", '"$@" & "$@"; wait', "sh", *once]
    return Contender("two runs in turn", [once, once]), Contender("two at once", [both])


def against_one_thread(options: argparse.Namespace) -> tuple[Contender, Contender]:
    return detect(options, "paper-benchmark"), detect(options, "paper-benchmark", threads=2)


def against_paper(options: argparse.Namespace) -> tuple[Contender, Contender]:
    return detect(options, "paper-benchmark"), detect(options, "default")


COMPARISONS: dict[str, Callable[[argparse.Namespace], tuple[Contender, Contender]]] = {
    "authors": against_authors,
    "ego-splitting": against_ego_splitting,
    "loading": against_converter,
    "threads": against_one_thread,
    "cores": against_side_by_side,
    "presets": against_paper,
}


def race(
    baseline: Contender, ours: Contender, folder: Path, repeats: int, clock: Clock
) -> tuple[float, float]:
    """Median seconds of each, in turns. A baseline that has used up a minute is not run again."""
    run([*baseline.prepare, *ours.prepare], folder, clock)
    theirs: list[float] = []
    own: list[float] = []
    for _ in range(repeats):
        own.append(run(ours.commands, folder, clock))
        if sum(theirs) < 60:
            theirs.append(run(baseline.commands, folder, clock))
    return statistics.median(theirs), statistics.median(own)


def edge_list(name: str, options: argparse.Namespace) -> bytes:
    if name.startswith("planted-1e"):
        flags = f"generate planted -q --memberships 2 --vertices {float(name[8:]):.0f}"
        return subprocess.check_output([options.pcma, *flags.split()])
    return gzip.decompress((options.data / "graphs" / f"{name}.edges.gz").read_bytes())


def parse_options() -> argparse.Namespace:
    def absolute(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("comparison", choices=COMPARISONS)
    parser.add_argument(
        "--graphs", nargs="+", default=GRAPHS, help="in DATA/graphs, or planted-1eN"
    )
    parser.add_argument("--data", type=absolute, default=os.environ.get("PCMA_DATA"))
    parser.add_argument("--authors", type=absolute, help="the folder of the authors' binaries")
    parser.add_argument("--ego-splitting", type=absolute, metavar="PROGRAM")
    parser.add_argument(
        "--pcma", type=absolute, default=str(Path(__file__).parents[1] / "build/pcma")
    )
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    if options.data is None:
        parser.error("give the data folder with --data or PCMA_DATA")
    return options


def main() -> None:
    options = parse_options()
    baseline, ours = COMPARISONS[options.comparison](options)
    # On one thread, processor time is elapsed time less what other programs took.
    clock = time.perf_counter if options.comparison in ("threads", "cores") else processor_seconds
    print(f"| Graph | {baseline.name} (s) | {ours.name} (s) | Ratio |\n|---|--:|--:|--:|")
    ratios = []
    for name in options.graphs:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "g.txt").write_bytes(edge_list(name, options).replace(b" ", b"\t"))
            theirs, own = race(baseline, ours, folder, options.repeats, clock)
        ratios.append(theirs / own)
        print(f"| {name} | {theirs:.2f} | {own:.2f} | {ratios[-1]:.2f} |", flush=True)
    print(f"| geometric mean | | | {math.prod(ratios) ** (1 / len(ratios)):.2f} |")


if __name__ == "__main__":
    main()
