"""A script written against release 5839bea, which uses all that its package added to 65612d8. Never
edit it: if it stops passing, so do users' scripts.

It leaves open what a release may change: the default preset's values and results, the levels that
it finds, the parents of a community that none holds most of, all wording, and times. Its argument
is a scratch folder.
"""

import bz2
import json
import lzma
import os
import pickle
import sys
import tarfile
import warnings
import zipfile
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path

import anndata
import igraph
import matplotlib
import networkx
import numpy as np
import pandas
import pcma
import scipy.sparse
import sklearn.base

BOW_TIE = [(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)]
WEIGHTS = [1, 2, 3, 3, 5, 6]
TRIPLES = [(*edge, weight) for edge, weight in zip(BOW_TIE, WEIGHTS, strict=True)]
WINGS = [{0, 1, 2}, {2, 3, 4}]

# Eight cliques of sixteen with no link between them, their pairs, and their fours.
LEVELS = [[set(range(v, v + size)) for v in range(0, 128, size)] for size in (16, 32, 64)]
CLIQUES = LEVELS[0]
EDGES = [edge for clique in CLIQUES for edge in combinations(sorted(clique), 2)]
HEAVY_EDGES = [(*edge, 2.5) for edge in EDGES]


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


def same(found, truth):
    return sorted(map(sorted, found)) == sorted(map(sorted, truth))


def groups_of(labels):
    labels = np.asarray(labels)
    return [np.flatnonzero(labels == label).tolist() for label in set(labels.tolist())]


def edges_of(graph):
    return sorted((graph.nodes[a], graph.nodes[b]) for a, b in graph.edges().tolist())


def triples_of(graph):
    pairs = zip(graph.edges().tolist(), graph.weights().tolist(), strict=True)
    return sorted((graph.nodes[a], graph.nodes[b], weight) for (a, b), weight in pairs)


def symmetric(triples, size):
    matrix = np.zeros((size, size))
    for a, b, weight in triples:
        matrix[a, b] = matrix[b, a] = weight
    return matrix


def use_package():
    # These are there without an import of their own.
    assert "overview" in pcma.plot.__all__
    assert "communities" in pcma.tl.__all__
    assert "PCMA" in pcma.sklearn.__all__


def use_weighted_sources():
    rows = "".join(f"{a},{b},{weight}\n" for a, b, weight in TRIPLES)
    matrix = symmetric(TRIPLES, 5)
    sources = [
        (TRIPLES, True),
        (iter(TRIPLES), True),
        (np.array(TRIPLES), True),
        (np.array(TRIPLES, float), True),
        (scipy.sparse.csr_array(matrix), True),
        (scipy.sparse.coo_matrix(np.triu(matrix)), True),
        (pcma.Graph(TRIPLES, weight=True), True),
    ]
    for name, weight in (("weight", True), ("weight", "weight"), ("bond", "bond")):
        Path(f"{name}.csv").write_text(f"source,target,{name}\n{rows}")
        records = [(a, b, {name: value}) for a, b, value in TRIPLES]
        sources += [
            (records, weight),
            (networkx.Graph(records), weight),
            (igraph.Graph(BOW_TIE, edge_attrs={name: WEIGHTS}), weight),
            (pandas.DataFrame(TRIPLES, columns=["source", "target", name]), weight),
            (f"{name}.csv", weight),
        ]
    for source, weight in sources:
        graph = pcma.Graph(source, weight=weight)
        assert graph.is_weighted is True, source
        assert triples_of(graph) == TRIPLES, source

    for weight in (None, False):
        plain = pcma.Graph("weight.csv", weight=weight)
        assert plain.is_weighted is False
        assert plain.weights().tolist() == [1] * 6
    frame = pandas.DataFrame(TRIPLES, columns=["p", "q", "w"])[["w", "q", "p"]]
    assert triples_of(pcma.Graph(frame, columns=("p", "q"), weight="w")) == TRIPLES

    # Arcs both ways add up, a weight of zero is no arc, and a missing one is 1.
    graph = pcma.Graph([(0, 1, 1.5), (1, 0, 2), (1, 2, 0)], weight=True)
    assert (graph.nodes, triples_of(graph)) == ((0, 1, 2), [(0, 1, 3.5)])
    partly = networkx.Graph([(0, 1, {"weight": 2}), (1, 2, {})])
    assert triples_of(pcma.Graph(partly, weight=True)) == [(0, 1, 2), (1, 2, 1)]


def use_weights():
    graph = pcma.Graph(TRIPLES, weight=True)
    assert (graph.weights().shape, graph.weights().dtype) == ((6,), np.float64)
    assert triples_of(pickle.loads(pickle.dumps(graph))) == TRIPLES
    expected = {"total_weight": 20, "min_weight": 1, "median_weight": 3, "max_weight": 6}
    assert expected.items() <= graph.stats().items()
    for name in ("edges", "csv", "mtx", "metis", "pajek", "gml", "graphml", "gexf", "binary"):
        graph.write(name, format=name)
        assert pcma.Graph(name, format=name, weight=True).weights().tolist() == WEIGHTS, name

    cover = pcma.Cover(graph, WINGS)
    assert np.allclose(cover.stats["inner_weight"], [6, 14])
    assert np.allclose(cover.stats["outer_weight"], [8, 5])
    assert np.isclose(cover.belonging(0)[2], 5 / 13)

    for found in (
        pcma.detect(HEAVY_EDGES, weight=True),
        pcma.detect(pcma.Graph(HEAVY_EDGES, weight=True), weight=None),
    ):
        assert found.graph.is_weighted
        assert same(found, CLIQUES)
    assert pcma.find_partials(HEAVY_EDGES, weight=True).graph.is_weighted


def use_graph_files():
    text = "source,target\n" + "".join(f"{a},{b}\n" for a, b in BOW_TIE)
    Path("bow.csv").write_text(text)
    Path("bow.csv.bz2").write_bytes(bz2.compress(text.encode()))
    Path("bow.csv.xz").write_bytes(lzma.compress(text.encode()))
    with tarfile.open("bow.tar.gz", "w:gz") as archive:
        archive.add("bow.csv")
    with zipfile.ZipFile("bow.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README", "Two triangles that share a vertex.\n")
        archive.writestr("bow.csv", text)
    with zipfile.ZipFile("two.zip", "w") as archive:
        archive.writestr("other.csv", "source,target\n7,8\n")
        archive.writestr("bow.csv", text)
    for name in ("bow.csv.bz2", "bow.csv.xz", "bow.tar.gz", "bow.zip", "two.zip/bow.csv"):
        assert edges_of(pcma.Graph(name)) == edges_of(pcma.Graph(Path(name))) == BOW_TIE, name

    matrix = symmetric(TRIPLES, 5)
    np.save("columns.npy", np.array(BOW_TIE))
    np.save("rows.npy", np.array(BOW_TIE).T)
    for name in ("columns.npy", "rows.npy"):
        assert edges_of(pcma.Graph(name)) == edges_of(pcma.Graph(name, format="numpy")) == BOW_TIE
    np.save("dense.npy", matrix)
    sparse = scipy.sparse.csr_array(matrix)
    for layout in ("csr", "csc", "coo"):
        scipy.sparse.save_npz(f"{layout}.npz", sparse.asformat(layout))
    parts = ("data", "indices", "indptr", "shape")
    np.savez("adj.npz", **{f"adj_{part}": getattr(sparse, part) for part in parts})
    for name in ("dense.npy", "csr.npz", "csc.npz", "coo.npz", "adj.npz"):
        assert triples_of(pcma.Graph(name, weight=True)) == TRIPLES, name


def use_cover():
    source = networkx.Graph(BOW_TIE)
    cover = pcma.Cover(source, [{0, 1, 2}, {2, 3}])
    assert (cover.labels().tolist(), cover.labels().dtype) == ([0, 0, 0, 1, -1], np.int64)
    cover.annotate(graph=source)
    assert [source.nodes[node]["community"] for node in range(5)] == [0, 0, 0, 1, -1]
    assert [source.nodes[node]["communities"] for node in range(5)] == [[0], [0], [0, 1], [1], []]
    assert isinstance(cover._repr_html_(), str)

    shares = cover.to_sparse(belonging=True)
    assert isinstance(shares, scipy.sparse.csr_array)
    assert np.allclose(shares.toarray().T, [[1, 1, 0.5, 0, 0], [0, 0, 0.25, 0.5, 0]])
    assert cover.to_sparse(belonging=False).sum() == 5

    assert isinstance(cover.to_igraph(), igraph.VertexCover)
    assert (same(cover.to_igraph(), cover), cover.to_igraph().graph.ecount()) == (True, 6)
    named = igraph.Graph(BOW_TIE, vertex_attrs={"name": list("edcba")})
    theirs = pcma.Cover(named, [set("edc"), set("cba")]).to_igraph()
    assert theirs.graph is named
    assert same(theirs, WINGS)

    wings = pcma.Cover(BOW_TIE, WINGS)
    wings.write("wings.gexf")
    wings.write("gexf", format="gexf")
    Path("gmt").write_text("left\tone wing\t0\t1\t2\nright\tthe other\t2\t3\t4\n")
    Path("table").write_text("side,wing,who\nx,a,0\ny,a,1\nx,a,2\ny,b,2\nx,b,3\ny,b,4\n")
    assert pcma.Cover(BOW_TIE, "wings.gexf") == WINGS
    for name in ("gexf", "gmt"):
        assert pcma.Cover(BOW_TIE, name, format=name) == WINGS, name
    for columns in (("who", "wing"), "who,wing", [3, 2]):
        assert pcma.Cover(BOW_TIE, "table", columns=columns) == WINGS

    with warns():
        pcma.score(WINGS, [["a", "b", "c"]])


def use_stored_levels():
    lists = [[[str(node) for node in sorted(group)] for group in level] for level in LEVELS]
    levels = [{"level": number, "communities": own} for number, own in enumerate(lists, 1)]
    result = {"format": "pcma-result", "version": 1, "communities": lists[1]}
    Path("levels.json").write_text(json.dumps({**result, "level": 2, "levels": levels}))
    read = pcma.Cover(EDGES, "levels.json")
    for cover in (read, pickle.loads(pickle.dumps(read))):
        assert (cover, cover.level, cover.parents) == (LEVELS[1], 2, [[0], [0], [1], [1]])
        assert isinstance(cover.levels, list)
        assert all(isinstance(level, pcma.Cover) for level in cover.levels)
        assert cover.levels == LEVELS
        assert [level.level for level in cover.levels] == [1, 2, 3]
        assert cover.levels[0].parents == [[index // 2] for index in range(8)]
        assert cover.levels[2].parents == [[], []]
    assert np.isclose(pcma.score("levels.json", LEVELS[1]).f1, 1)
    assert isinstance(read.write_html("page.html"), list)

    single = pcma.Cover(BOW_TIE, WINGS)
    assert (single.levels, single.level, single.parents) == ([WINGS], 1, [[], []])


def use_levels():
    graph = pcma.Graph(EDGES)
    plain = pcma.detect(graph, level=None, communities=None)
    every = pcma.detect(graph, all_levels=True)
    finest = pcma.detect(graph, level=1)
    for cover in (plain, every, finest, pickle.loads(pickle.dumps(every))):
        assert same(cover, CLIQUES)
        assert cover.levels[cover.level - 1] == cover
        assert len(cover.parents) == len(cover)
    assert (finest.level, finest.parameters["level"]) == (1, 1)
    assert every.parameters["all_levels"]

    every.write("levels.json")
    every.write("levels.csv")
    assert json.loads(Path("levels.json").read_text())["level"] == every.level
    for name in ("levels.json", "levels.csv"):
        assert pcma.Cover(graph, name).levels == every.levels, name

    eight = pcma.detect(graph, communities=8)
    assert same(eight, CLIQUES)
    assert eight.parameters["communities"] == 8
    with warns():
        assert len(pcma.detect(graph, communities=8, min_size=1000)) == 0

    seeds = pcma.Cover(graph, CLIQUES)
    assert same(pcma.refine(seeds, level=1, device="cpu", gpu_memory=2**33), CLIQUES)
    assert same(pcma.refine(seeds, communities=8, device="auto", gpu_memory=None), CLIQUES)


def use_seeds():
    graph = pcma.Graph(EDGES)
    for step in (pcma.detect, pcma.find_partials):
        assert step(graph, random_state=7).parameters["seed"] == 7
        for name in ("seed", "random_state"):
            assert isinstance(step(graph, **{name: None}).parameters["seed"], int)
            for make in (np.random.default_rng, np.random.RandomState):
                one, other = (step(graph, **{name: make(7)}).parameters["seed"] for _ in range(2))
                assert one == other

    for generate in (pcma.generate_planted, pcma.generate_lfr):
        truth = generate(vertices=1000, seed=7).truth
        assert generate(vertices=1000, random_state=7).truth == truth
        for seed in (None, np.random.default_rng(7), np.random.RandomState(7)):
            assert generate(vertices=1000, seed=seed).graph.vertex_count == 1000


def use_overview():
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from pcma.plot import overview

    cover = pcma.Cover(BOW_TIE, WINGS)
    ax = overview(cover)
    assert isinstance(ax, Axes)
    for kind in ("auto", "map", "graph"):
        assert overview(cover=cover, kind=kind, ax=ax) is ax
    ax.figure.savefig("overview.png", dpi=20)
    with raises(ValueError):
        overview(cover, kind="no such kind", ax=ax)
    pyplot.close(ax.figure)


def use_scanpy_tool():
    from pcma.tl import communities

    def cells():
        return anndata.AnnData(np.zeros((129, 1), np.float32))

    # The last cell has no neighbour.
    links = scipy.sparse.csr_matrix(symmetric(HEAVY_EDGES, 129))
    adata = cells()
    adata.obsp["connectivities"] = links
    assert communities(adata) is None
    labels = adata.obs["pcma"]
    assert all(isinstance(name, str) for name in labels.cat.categories)
    assert same(groups_of(labels.cat.codes[:128]), CLIQUES)
    assert labels.isna().tolist() == [False] * 128 + [True]
    assert scipy.sparse.issparse(adata.obsm["pcma"])
    assert adata.obsm["pcma"].shape == (129, 8)
    assert np.isclose(adata.obsm["pcma"][0, int(labels.iloc[0])], 1)
    expected = {"random_state": 0, "use_weights": True, "assign_all": True}
    assert expected.items() <= adata.uns["pcma"]["params"].items()

    adata = cells()
    adata.obsp["near_links"] = links
    adata.uns["near"] = {"connectivities_key": "near_links"}
    given = {"random_state": 7, "use_weights": False, "assign_all": False, "communities": 8}
    copy = communities(adata=adata, key_added="own", neighbors_key="near", copy=True, **given)
    assert "own" not in adata.obs
    assert same(groups_of(copy.obs["own"].cat.codes[:128]), CLIQUES)
    assert copy.obsm["own"].shape == (129, 8)
    assert given.items() <= copy.uns["own"]["params"].items()

    with raises(ValueError):
        communities(cells())
    with raises(KeyError):
        communities(adata, neighbors_key="absent")


def use_estimator():
    from pcma.sklearn import PCMA

    defaults = {
        "n_clusters": None,
        "affinity": "nearest_neighbors",
        "n_neighbors": None,
        "metric": "euclidean",
        "level": None,
        "assign_all": True,
        "random_state": None,
        "n_jobs": None,
    }
    assert defaults.items() <= PCMA().get_params().items()
    assert PCMA(**defaults).get_params() == PCMA().get_params()
    assert sklearn.base.clone(PCMA(8)).n_clusters == 8

    # Eight far clouds of sixteen points, so that the fifteen nearest make the cliques.
    points = np.array([[1000 * (v // 16), v % 16] for v in range(128)], float)
    estimator = PCMA(n_neighbors=15, metric="manhattan", random_state=0, n_jobs=1)
    assert isinstance(estimator, sklearn.base.ClusterMixin)
    assert estimator.fit(X=points, y=None) is estimator
    assert same(groups_of(estimator.labels_), CLIQUES)
    assert scipy.sparse.issparse(estimator.memberships_)
    assert estimator.memberships_.shape == (128, 8)
    assert isinstance(estimator.cover_, pcma.Cover)
    assert estimator.n_features_in_ == 2
    assert PCMA().fit_predict(points).shape == (128,)

    # The last sample has no link.
    matrix = symmetric(HEAVY_EDGES, 129)
    for links, given in (
        (matrix, {"n_clusters": 8, "random_state": np.random.RandomState(0), "n_jobs": -1}),
        (scipy.sparse.csr_array(matrix), {"level": 1, "assign_all": False, "random_state": 0}),
    ):
        labels = PCMA(affinity="precomputed", **given).fit_predict(links)
        assert same(groups_of(labels[:128]), CLIQUES)
        assert labels[128] == -1
    with raises(ValueError):
        PCMA(affinity="no such affinity").fit(points)


def use_exceptions():
    graph = pcma.Graph(EDGES)
    for kind, call in (
        (ValueError, lambda: pcma.Graph([(0, 1, -1)], weight=True)),
        (ValueError, lambda: pcma.Graph([(0, 1, float("inf"))], weight=True)),
        (ValueError, lambda: pcma.Graph([(0, 1, "heavy")], weight=True)),
        (ValueError, lambda: pcma.Graph(networkx.Graph(BOW_TIE), weight="absent")),
        (ValueError, lambda: pcma.Graph(pandas.DataFrame(BOW_TIE), weight="absent")),
        (ValueError, lambda: pcma.detect(graph, weight=True)),
        (ValueError, lambda: pcma.detect(HEAVY_EDGES, weight=True, preset="paper-benchmark")),
        (ValueError, lambda: pcma.detect(graph, level=1000)),
        (TypeError, lambda: pcma.detect(graph, seed=2, random_state=3)),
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
        use_weighted_sources,
        use_weights,
        use_graph_files,
        use_cover,
        use_stored_levels,
        use_levels,
        use_seeds,
        use_overview,
        use_scanpy_tool,
        use_estimator,
        use_exceptions,
    ):
        (folder / use.__name__).mkdir(parents=True)
        os.chdir(folder / use.__name__)
        use()


if __name__ == "__main__":
    main()
