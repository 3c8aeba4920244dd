"""A script written against release 65612d8, which uses all of its package. Never edit it: if it
stops passing, so do users' scripts.

It leaves open what a release may change: the default preset's values and results, the refinement's
results, all wording, and times. Its argument is a scratch folder.
"""

import dataclasses
import json
import os
import pickle
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import contextmanager
from itertools import combinations
from math import isclose
from pathlib import Path

import igraph
import matplotlib
import networkx
import numpy as np
import pandas
import pcma
import scipy.sparse

BOW_TIE = [(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)]
WINGS = [{0, 1, 2}, {2, 3, 4}]
CLIQUES = [set(range(first, first + 16)) for first in range(0, 128, 16)]
EDGES = [edge for clique in CLIQUES for edge in combinations(sorted(clique), 2)]

RUN = {"threads": 1, "progress": False}
DEVICE = {"device": "cpu", "gpu_memory": 2**33}

# With one community an ego, nothing is left to chance or to rounding.
EGO = {
    "ego_communities": 1,
    "max_ego_communities": 8,
    "restarts": 2,
    "min_belonging": 0.25,
    "max_overlap": 0.35,
    "min_density": 0.01,
    "min_degree": 2,
    "max_iterations": 15,
    "tolerance": 0.02,
    "seed": 7,
    "max_degree": 1000,
    "max_work": 100_000,
}
MERGE = {"min_similarity": 0.15, "min_overlap": 3.5, "min_lift": 0.5}
SIFT = {
    "min_partials": 3,
    "min_partials_per_member": 0.1,
    "min_score": 1,
    "min_score_ratio": 0.15,
    "min_score_ratio_per_cohesion": 0.1,
}
REFINE = {"refine_passes": 1}
SELECT = {"min_size": 4, "min_credibility": 0.5, "assign_all": True}
PARAMETERS = EGO | MERGE | SIFT | REFINE | SELECT


@contextmanager
def raises(kind):
    try:
        yield
    except kind:
        return
    raise AssertionError(f"expected {kind.__name__}")


@contextmanager
def warns():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    assert any(issubclass(warning.category, UserWarning) for warning in caught)


def is_list_of(kind, values):
    return isinstance(values, list) and all(isinstance(value, kind) for value in values)


def same(found, truth):
    return sorted(map(sorted, found)) == sorted(map(sorted, truth))


def finds_cliques(cover):
    return isinstance(cover, pcma.Cover) and pcma.score(cover, CLIQUES).f1 > 0.8


def edges_of(graph):
    return {frozenset(graph.nodes[end] for end in edge) for edge in graph.edges().tolist()}


def use_package():
    assert len(pcma.__version__.split(".")) == 3
    names = "Benchmark Cover Graph Merged Partials Scores detect find_partials generate_lfr"
    names += " generate_planted merge refine score select sift"
    assert set(names.split()) <= set(pcma.__all__)
    # `pcma.plot` is there without an import of its own.
    names = "cohesion community density ego_network sizes vertex_communities"
    assert set(names.split()) <= set(pcma.plot.__all__)


def use_sources():
    Path("bow.txt").write_text("".join(f"{a} {b}\n" for a, b in BOW_TIE))
    array = np.array(BOW_TIE)
    matrix = scipy.sparse.coo_array((np.ones(6), (array[:, 0], array[:, 1])), shape=(5, 5))
    frame = pandas.DataFrame({"weight": 9, "target": array[:, 1], "source": array[:, 0]})
    for source in (
        BOW_TIE,
        tuple(map(list, BOW_TIE)),
        set(BOW_TIE),
        array,
        array.astype(np.uint8),
        array.astype(float),
        networkx.Graph(BOW_TIE),
        networkx.DiGraph(BOW_TIE),
        networkx.MultiGraph([*BOW_TIE, (1, 0), (1, 1)]),
        igraph.Graph(BOW_TIE),
        igraph.Graph(BOW_TIE, directed=True),
        matrix,
        matrix.tocsc(),
        scipy.sparse.csr_matrix(matrix),
        frame,
        pandas.DataFrame(array),
        "bow.txt",
        Path("bow.txt"),
        pcma.Graph(iter(BOW_TIE)),
    ):
        graph = pcma.Graph(source)
        assert graph.nodes == (0, 1, 2, 3, 4), source
        assert edges_of(graph) == set(map(frozenset, BOW_TIE)), source
        assert pcma.detect(source, assign_all=True).graph.edge_count == 6
        assert pcma.find_partials(source).graph.edge_count == 6
        assert pcma.Cover(source, WINGS) == WINGS

    mixed = [("a", (1, 2)), (1, "1"), (frozenset([3]), 2.5)]
    assert edges_of(pcma.Graph(networkx.Graph(mixed))) == set(map(frozenset, mixed))
    named = igraph.Graph([(0, 1)], vertex_attrs={"name": ["b", "a"]})
    Path("words.txt").write_text("source target\nb a\n")
    for source in (named, np.array([["b", "a"]]), [("b", "a")], "words.txt"):
        assert pcma.Graph(source).nodes == ("a", "b")

    frame = frame.rename(columns={"source": "p", "target": "q"})
    for columns in (("p", "q"), ["p", "q"], "p,q"):
        assert pcma.Graph(frame, columns=columns).nodes == (0, 1, 2, 3, 4)
    arcs = [(0, 1), (1, 0), (1, 2)]
    assert pcma.Graph(source=arcs, directed="union", columns=None, **RUN).edge_count == 2
    assert pcma.Graph(arcs, directed="reciprocal", threads=None, progress=None).edge_count == 1


def use_graph():
    graph = pcma.Graph(BOW_TIE)
    assert (graph.vertex_count, graph.edge_count) == (5, 6)
    assert graph.neighbours(2) == graph.neighbours(node=2) == [0, 1, 3, 4]
    assert (graph.edges().shape, graph.edges().dtype) == ((6, 2), np.uint32)
    assert is_list_of(str, graph.notes)
    assert repr(graph)
    assert edges_of(pickle.loads(pickle.dumps(graph))) == edges_of(graph)

    expected = {
        "vertices": 5,
        "edges": 6,
        "isolated": 0,
        "mean_degree": 2.4,
        "median_degree": 2,
        "max_degree": 4,
        "triangles": 2,
        "mean_clustering": 13 / 15,
        "in_triangles": 1,
        "well_knit": 0,
    }
    for stats in (graph.stats(), graph.stats(**RUN)):
        assert all(isclose(stats[key], value, abs_tol=1e-5) for key, value in expected.items())

    assert is_list_of(str, graph.write("graph.gml.gz"))
    assert edges_of(pcma.Graph("graph.gml.gz")) == edges_of(graph)
    formats = "auto edges csv adjacency mtx metis pajek gml graphml dat binary"
    for name in formats.split():
        graph.write(path=Path(name), format=name)
        assert pcma.Graph(name, format=name).edge_count == 6, name
    Path("sif").write_text("a binds b c\n")
    assert pcma.Graph("sif", format="sif").edge_count == 2

    Path("arcs").write_text("! arcs\nw;p;q\n2;é;b\n2;b;é\n2;b;c\n1;c;b\n", encoding="latin1")
    text = {"format": "edges", "encoding": "latin1", "separator": ";", "comments": "!"}
    for header, columns in ((True, ("p", "q", "w")), ("yes", "p,q,w"), (True, [2, 3, 1])):
        read = pcma.Graph(
            "arcs", directed="reciprocal", columns=columns, header=header, min_weight=1.5, **text
        )
        assert edges_of(read) == {frozenset("éb")}
        assert is_list_of(str, read.notes)
    Path("pairs").write_text("source target\na b\n")
    assert pcma.Graph("pairs", header="auto").edge_count == 1
    for header in (False, "no"):
        assert pcma.Graph("pairs", header=header, min_weight=None).edge_count == 2


def use_cover():
    source = networkx.Graph(BOW_TIE)
    source.add_node(5)
    graph = pcma.Graph(source)
    cover = pcma.Cover(graph=graph, communities=[[2, 1, 0], (2, 3, 4)])
    assert isinstance(cover, Sequence)
    assert cover.graph is graph
    assert len(cover) == 2
    assert is_list_of(set, list(cover))
    assert (cover[0], cover[-1], cover[1:]) == (WINGS[0], WINGS[1], WINGS[1:])
    assert list(cover) == list(reversed(cover))[::-1] == WINGS
    assert WINGS[1] in cover
    assert (cover.index(WINGS[1]), cover.count(WINGS[1])) == (1, 1)
    assert cover == pcma.Cover(graph, cover) == pickle.loads(pickle.dumps(cover)) == WINGS
    assert cover != pcma.Cover(graph, [])
    assert repr(cover)
    assert (cover.parameters, cover.seconds, cover.backend) == ({}, {}, "")
    assert is_list_of(str, cover.notes)

    assert cover.memberships == {0: [0], 1: [0], 2: [0, 1], 3: [1], 4: [1], 5: []}
    assert cover.belonging(0) == cover.belonging(community=0)
    assert {node: round(x, 3) for node, x in cover.belonging(0).items()} == {0: 1, 1: 1, 2: 0.5}
    assert cover.scores(1) == cover.scores(community=-1) == {2: 0, 3: 0, 4: 0}
    assert cover.overlaps == {1: 1}
    columns = {"size": 3, "density": 1, "inner_edges": 3, "outer_edges": 2, "partials": 0}
    for key in (*columns, "cohesion", "credibility"):
        assert isinstance(cover.stats[key], np.ndarray)
        assert cover.stats[key].shape == (2,)
    assert all(np.allclose(cover.stats[key], value) for key, value in columns.items())

    frame = cover.to_pandas()
    assert isinstance(frame, pandas.DataFrame)
    assert frame[["node", "community", "belonging", "score"]].shape == (6, 4)
    assert frame.groupby("community")["node"].apply(set).tolist() == WINGS
    matrix = cover.to_sparse()
    assert isinstance(matrix, scipy.sparse.csr_array)
    assert matrix.toarray().T.tolist() == [[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 1, 0]]
    assert cover.to_cdlib().graph is source
    assert same(pcma.Cover(BOW_TIE, WINGS).to_cdlib().communities, WINGS)

    cover.write("cover.csv")
    assert pcma.Cover(graph, "cover.csv") == WINGS
    for name in ("auto", "lines", "named", "memberships", "table", "json", "graphml"):
        cover.write(path=Path(name), format=name)
        assert pcma.Cover(graph, Path(name), format=name) == WINGS, name
    Path("rows").write_text("! wings\n0;1;2\n2;3;4\n", encoding="utf-16")
    text = {"format": "lines", "encoding": "utf-16", "separator": ";", "comments": "!"}
    assert pcma.Cover(graph, "rows", header=False, **text) == WINGS

    assert is_list_of(str, cover.write_html("page.html"))
    cover.write_html(path=Path("page.html"), title="Two wings")
    assert b"Two wings" in Path("page.html").read_bytes()
    with warns():
        assert pcma.Cover(graph, [[0, 1, "absent"]]) == [{0, 1}]


def use_detect():
    graph = pcma.Graph(EDGES)
    cover = pcma.detect(graph)
    assert finds_cliques(cover)
    assert set(PARAMETERS) <= set(cover.parameters)
    assert is_list_of(str, cover.notes)
    assert isinstance(cover.backend, str)
    assert cover.backend
    assert cover.seconds
    assert all(isinstance(stage, str) and time >= 0 for stage, time in cover.seconds.items())
    assert set(cover.belonging(0)) == set(cover.scores(0)) == cover[0]
    assert cover.stats["size"].tolist() == [len(community) for community in cover]
    assert pickle.loads(pickle.dumps(cover)).parameters == cover.parameters

    cover.write("result.json")
    result = json.loads(Path("result.json").read_text())
    assert len(result["communities"]) == len(result["details"]) == len(cover)

    unset = dict.fromkeys(["threads", "gpu_memory", "memory", "checkpoint", "progress"])
    assert pcma.detect(graph=graph, preset="default", seed=1, device="auto", **unset) == cover
    for folder in ("saved", Path("saved")):
        assert pcma.detect(graph, memory=2**33, checkpoint=folder, **RUN, **DEVICE) == cover
    assert PARAMETERS.items() <= pcma.detect(graph, **PARAMETERS).parameters.items()

    for preset, restarts in (("paper-benchmark", 1), ("paper-social", 10)):
        found = pcma.detect(graph, preset=preset, ego_communities=1, progress=True)
        assert same(found, CLIQUES)
        assert (found.parameters["restarts"], found.parameters["seed"]) == (restarts, 1)
    with warns():
        assert not pcma.detect(graph, min_size=1000)


def use_steps():
    graph = pcma.Graph(EDGES)
    assert isinstance(pcma.sift(pcma.merge(pcma.find_partials(graph))), pcma.Cover)

    partials = pcma.find_partials(
        graph=graph, preset="paper-benchmark", checkpoint="partials", **RUN, **DEVICE, **EGO
    )
    assert isinstance(partials, pcma.Partials)
    assert isinstance(partials, pcma.Cover)
    assert partials.egos == list(range(128))
    assert partials[0] == CLIQUES[0]

    merged = pcma.merge(partials=partials, **RUN, **DEVICE, **MERGE)
    assert isinstance(merged, pcma.Merged)
    assert isinstance(merged, pcma.Cover)
    assert merged == CLIQUES

    sifted = pcma.sift(merged=merged, **RUN, **SIFT)
    assert same(sifted, CLIQUES)
    assert set(sifted.scores(0).values()) == {15}
    assert sifted.stats["partials"].tolist() == [16] * 8
    assert (EGO | MERGE | SIFT).items() <= sifted.parameters.items()
    assert not pcma.sift(merged, min_partials=17)

    assert finds_cliques(pcma.refine(sifted))
    assert finds_cliques(pcma.refine(seeds=pcma.Cover(graph, CLIQUES), **RUN, **REFINE))
    assert same(pcma.select(sifted), CLIQUES)
    assert same(pcma.select(cover=sifted, **RUN, **SELECT), CLIQUES)
    assert not pcma.select(sifted, min_size=17)


def use_progress():
    # A pipe that fills late makes a call long enough to report, without any work.
    os.mkfifo("pipe")
    writer = threading.Timer(0.25, Path("pipe").write_text, ["1 2\n"])
    writer.daemon = True
    writer.start()
    calls = []
    assert pcma.Graph("pipe", progress=lambda *call: calls.append(call)).edge_count == 1
    assert all(tuple(map(type, call)) == (str, int, int) for call in calls)


def use_score():
    cover = pcma.Cover(BOW_TIE, WINGS)
    cover.write("wings.txt")
    for scores in (
        pcma.score(cover, cover),
        pcma.score(WINGS, "wings.txt"),
        pcma.score(Path("wings.txt"), cover, vertices=None),
        pcma.score(found=cover, truth=[[0, 1, 2], (2, 3, 4)], vertices=20, **RUN),
    ):
        assert isinstance(scores, pcma.Scores)
        assert np.allclose([scores.nmi_lfk, scores.nmi_max, scores.omega, scores.f1], 1)
    assert isclose(pcma.score([["a", "b", "c"]], [["a", "b"]]).f1, 2 / 3, abs_tol=1e-5)

    values = {"nmi_lfk": 0.1, "nmi_max": 0.2, "omega": 0.3, "f1": 0.4}
    scores = pcma.Scores(0.1, 0.2, 0.3, 0.4)
    assert {scores} == {pcma.Scores(**values)}
    assert values.items() <= dataclasses.asdict(scores).items()


def use_generators():
    planted = pcma.generate_planted(
        vertices=200,
        background_degree=2.5,
        community_size=20.5,
        memberships=1.5,
        density=0.6,
        seed=7,
        **RUN,
    )
    lfr = pcma.generate_lfr(
        vertices=400,
        mean_degree=10.5,
        max_degree=20,
        mixing=0.2,
        degree_exponent=2.5,
        size_exponent=1.5,
        min_size=25,
        max_size=50,
        overlapping=0.1,
        memberships=3,
        seed=7,
        **RUN,
    )
    for made, vertices in (
        (planted, 200),
        (lfr, 400),
        (pcma.generate_planted(), 10_000),
        (pcma.generate_lfr(), 10_000),
    ):
        graph, truth = made
        assert isinstance(made, pcma.Benchmark)
        assert isinstance(graph, pcma.Graph)
        assert isinstance(truth, pcma.Cover)
        assert made.graph is made[0] is truth.graph
        assert made.truth is truth
        assert graph.vertex_count == vertices
        assert truth
    assert pcma.Benchmark(*lfr) == pcma.Benchmark(graph=lfr.graph, truth=lfr.truth) == lfr


def use_plots():
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from pcma import plot

    partials = pcma.find_partials(EDGES, preset="paper-benchmark", ego_communities=1)
    merged = pcma.merge(partials)
    cover = pcma.sift(merged)
    for draw, arguments in (
        (plot.ego_network, {"source": partials, "ego": 0}),
        (plot.community, {"cover": cover, "index": 0}),
        (plot.vertex_communities, {"cover": cover, "node": 0}),
        (plot.sizes, {"covers": cover}),
        (plot.density, {"cover": cover}),
        (plot.cohesion, {"cover": cover}),
    ):
        ax = draw(*arguments.values())
        assert isinstance(ax, Axes)
        assert draw(**arguments, ax=ax) is ax
        pyplot.close(ax.figure)

    ax = plot.ego_network(networkx.Graph(BOW_TIE), 2, ax=None)
    ax.figure.savefig("ego.png", dpi=20)
    small = pcma.Cover(BOW_TIE, WINGS)
    for labels in ("memberships", "scores", "nodes", None):
        assert plot.community(small, 1, labels=labels, ax=ax) is ax
    assert plot.community(merged, 0, labels=None, ax=ax) is ax
    ax = plot.sizes({"found": cover, "truth": CLIQUES}, log=False)
    assert plot.sizes(WINGS, log=True, ax=ax) is ax

    with raises(ValueError):
        plot.community(cover, 0, labels="no such labels", ax=ax)
    with raises(ValueError):
        plot.vertex_communities(pcma.Cover(BOW_TIE, WINGS[:1]), 4, ax=ax)
    with raises(ValueError):
        plot.cohesion(small, ax=ax)


def use_exceptions():
    graph = pcma.Graph(EDGES)
    cover = pcma.Cover(graph, CLIQUES)
    Path("cut.txt").write_text("1 2\n2 3\n4\n3 4\n")
    pcma.find_partials(BOW_TIE, checkpoint="other")
    for kind, call in (
        (ValueError, lambda: pcma.Graph("cut.txt", format="edges")),
        (ValueError, lambda: pcma.Graph("cut.txt", format="no such format")),
        (ValueError, lambda: pcma.Graph([(1,)])),
        (ValueError, lambda: pcma.Graph(np.zeros((2, 2, 2)))),
        (ValueError, lambda: pcma.Graph(BOW_TIE, directed="no such rule")),
        (ValueError, lambda: pcma.detect(graph, preset="no such preset")),
        (ValueError, lambda: pcma.detect(graph, device="no such device")),
        (ValueError, lambda: pcma.detect(graph, min_belonging=2)),
        (ValueError, lambda: pcma.detect(graph, checkpoint="other")),
        (ValueError, lambda: pcma.generate_lfr(mixing=2)),
        (TypeError, lambda: pcma.Graph(1)),
        (TypeError, lambda: pcma.Graph("cut.txt", no_such_option=1)),
        (TypeError, lambda: pcma.Cover(graph, [1, 2])),
        (TypeError, lambda: pcma.detect(graph, no_such_parameter=1)),
        (TypeError, lambda: pcma.merge(1)),
        (FileNotFoundError, lambda: pcma.Graph("absent")),
        (FileNotFoundError, lambda: pcma.Cover(graph, "absent")),
        (OSError, lambda: graph.write("absent/graph.txt")),
        (OSError, lambda: cover.write("absent/cover.txt")),
        (KeyError, lambda: graph.neighbours("absent")),
        (IndexError, lambda: cover[8]),
        (IndexError, lambda: cover.belonging(8)),
        (MemoryError, lambda: pcma.detect(graph, memory=1)),
        (RuntimeError, lambda: pcma.detect(graph, device="cuda:9998,9999")),
    ):
        with raises(kind):
            call()


def main():
    if not __debug__:
        sys.exit("the checks are assertions, so run without -O")
    matplotlib.use("agg")
    folder = Path(sys.argv[1]).resolve()
    for use in (
        use_package,
        use_sources,
        use_graph,
        use_cover,
        use_detect,
        use_steps,
        use_progress,
        use_score,
        use_generators,
        use_plots,
        use_exceptions,
    ):
        (folder / use.__name__).mkdir(parents=True)
        os.chdir(folder / use.__name__)
        use()


if __name__ == "__main__":
    main()
