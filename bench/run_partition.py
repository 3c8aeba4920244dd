"""Runs a rival on one thread, and reports its time as `pcma detect --report` does."""

import argparse
import json
import os
import random
import time
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

SEED = 1
LEIDEN_ITERATIONS = 2

# Pairs of a vertex and its community, and the seconds it took to find them.
Partition = tuple[Iterable[tuple[int, int]], float]


def leiden(edges: Path) -> Partition:
    # Imported here, so that each method runs without the other's package.
    import igraph

    graph = igraph.Graph.Read_Edgelist(str(edges), directed=False)
    random.seed(SEED)  # igraph draws from Python's generator.
    start = time.perf_counter()
    found = graph.community_leiden("modularity", n_iterations=LEIDEN_ITERATIONS)
    seconds = time.perf_counter() - start
    return enumerate(found.membership), seconds


def infomap(edges: Path) -> Partition:
    from infomap import Infomap

    search = Infomap(two_level=True, silent=True)
    search.read_file(str(edges))
    start = time.perf_counter()
    found = search.run()
    seconds = time.perf_counter() - start
    return found.modules().items(), seconds


def plm(edges: Path) -> Partition:
    import networkit

    networkit.setNumberOfThreads(1)
    graph = networkit.graphio.EdgeListReader("\t", 0).read(str(edges))
    start = time.perf_counter()
    found = networkit.community.PLM(graph).run()
    seconds = time.perf_counter() - start
    return enumerate(found.getPartition().getVector()), seconds


METHODS = {"leiden": leiden, "plm": plm, "infomap": infomap}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=METHODS)
    parser.add_argument("edges", type=Path, help="pairs of ids from 0")
    parser.add_argument("cover", type=Path)
    parser.add_argument("report", type=Path)
    options = parser.parse_args()

    os.environ["INFOMAP_NUM_THREADS"] = "1"  # It outranks OMP_NUM_THREADS.
    memberships, seconds = METHODS[options.method](options.edges)
    communities: defaultdict[int, list[str]] = defaultdict(list)
    for vertex, community in memberships:
        communities[community].append(str(vertex))
    options.cover.write_text("".join(" ".join(members) + "\n" for members in communities.values()))
    options.report.write_text(json.dumps({"stage_seconds": {options.method: seconds}}))


if __name__ == "__main__":
    main()
