#!/usr/bin/env python3
"""Runs `pcma detect` on ever larger planted graphs, and prints time, memory and NMI as a table.

By default the largest has 200 million edges, and takes 3 GB in TMPDIR.
"""

import argparse
import json
import math
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def measure(
    pcma: Path, graph: str, vertices: int, flags: list[str], folder: str
) -> tuple[int, float]:
    """Prints a row, and returns its edges and seconds."""

    def call(line: str, *more: str) -> bytes:
        return subprocess.check_output([pcma, *line.split(), "-q", *more], cwd=folder)

    call(f"generate planted --vertices {vertices} --memberships 2 -o {graph} --truth truth.txt")
    times: list[float] = []
    while len(times) < 5 and sum(times) < 30:
        start = time.perf_counter()
        call(f"detect {graph} -o found.txt --report run.json", *flags)
        times.append(time.perf_counter() - start)
    run = json.loads(Path(folder, "run.json").read_text())
    nmi = json.loads(call("score found.txt truth.txt --json"))["nmi_lfk"]
    seconds, stages = statistics.median(times), run["stage_seconds"]
    print(
        f"| {vertices:,} | {run['edges']:,} | {seconds:.1f} | "
        + " / ".join(f"{stages.get(s, 0):.1f}" for s in ("read", "partials", "merge", "refine"))
        + f" | {run['peak_memory_bytes'] / run['edges']:.1f} | {nmi:.4f} |",
        flush=True,
    )
    return run["edges"], seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to detect.")
    parser.add_argument("--vertices", type=int, nargs="+", default=[10**5, 10**6, 9_110_000])
    parser.add_argument("--pcma", type=Path, default=Path(__file__).parents[1] / "build/pcma")
    parser.add_argument("--binary", action="store_true", help="start from a binary graph")
    options, flags = parser.parse_known_args()
    print("| Vertices | Edges | Seconds | Read / Step 1 / Step 2 / refine | Bytes an edge | NMI |")
    print("|--:|--:|--:|--:|--:|--:|")
    graph = "g.pcma" if options.binary else "g.txt"
    with tempfile.TemporaryDirectory() as folder:
        points = [
            measure(options.pcma.resolve(), graph, n, flags, folder) for n in options.vertices
        ]
    if len(points) > 1:
        edges, seconds = ([math.log(point[i]) for point in points] for i in (0, 1))
        print(f"\nLog-log slope: {statistics.linear_regression(edges, seconds).slope:.3f}")


if __name__ == "__main__":
    main()
