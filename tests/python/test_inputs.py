"""Every kind of graph gives the command's cover, in the caller's own nodes."""

import igraph
import networkx
import numpy
import pandas
import pcma
import pytest
import scipy.sparse

CLIQUES = [set(range(8)), set(range(7, 14))]


def cliques(name=lambda node: node, kind=networkx.Graph):
    graph = kind()
    for clique in CLIQUES:
        graph.add_edges_from((name(a), name(b)) for a in clique for b in clique if a < b)
    return graph


@pytest.mark.parametrize("preset", ["default", "paper-benchmark"])
@pytest.mark.parametrize("seed", [1, 7])
def test_the_command_finds_the_same(command, planted, graph, preset, seed):
    lines = command("detect", planted, "--preset", preset, "--seed", seed).splitlines()
    assert len(lines) > 10
    expected = [set(map(int, line.split())) for line in lines]
    assert pcma.detect(graph, preset=preset, seed=seed) == expected


SOURCES = {
    "path": lambda _, path: path,
    "text path": lambda _, path: str(path),
    "array": lambda _, path: numpy.loadtxt(path),
    "list": lambda graph, _: list(graph.edges)[::-1],
    "frame": lambda graph, _: networkx.to_pandas_edgelist(graph).assign(w=2)[
        ["w", "target", "source"]
    ],
    "igraph": lambda graph, _: igraph.Graph(list(graph.edges)),
    "matrix": lambda graph, _: networkx.to_scipy_sparse_array(graph, sorted(graph)),
    "triangle": lambda graph, _: scipy.sparse.triu(
        networkx.to_scipy_sparse_array(graph, sorted(graph))
    ),
    "multigraph": lambda graph, _: networkx.MultiGraph([*graph.edges] * 2),
    "digraph": lambda graph, _: networkx.DiGraph(list(graph.edges)),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_each_source(kind, graph, planted, cover):
    assert pcma.detect(SOURCES[kind](graph, planted)) == cover


@pytest.mark.parametrize(
    "name",
    [
        lambda n: (n // 3, n % 3),
        lambda n: f"node {n}, é",
        lambda n: frozenset([n, -1]),
        lambda n: n // 2 if n % 2 else str(n // 2),
        lambda n: -(10**30) * n,
    ],
    ids=["tuples", "strings", "frozensets", "alike", "huge"],
)
def test_nodes_are_the_callers(name):
    assert pcma.detect(cliques(name)) == [set(map(name, clique)) for clique in CLIQUES]


def test_named_igraph_vertices():
    named = igraph.Graph.TupleList(cliques(str).edges)
    assert pcma.detect(named) == [set(map(str, clique)) for clique in CLIQUES]


def test_isolated_nodes_stay_in_the_graph():
    graph = cliques()
    graph.add_node("alone")
    cover = pcma.detect(graph)
    assert cover == CLIQUES
    assert cover.memberships["alone"] == []
    assert cover.to_sparse().shape == (15, 2)


def test_reciprocal_arcs():
    arcs = cliques(kind=networkx.DiGraph)
    arcs.add_edges_from([(b, a) for a, b in arcs.edges if b < 8])
    for source in (arcs, networkx.to_scipy_sparse_array(arcs, range(14))):
        assert pcma.detect(source) == CLIQUES
        assert pcma.Graph(source, directed="reciprocal").edge_count == 28
    assert pcma.Graph(cliques(), directed="reciprocal").edge_count == 49


def test_stored_zeros_are_no_edges():
    matrix = scipy.sparse.csr_array(([1, 0], ([0, 1], [1, 2])), (3, 3))
    assert pcma.Graph(matrix).edges().tolist() == [[0, 1]]


@pytest.mark.parametrize(
    "empty",
    [
        networkx.Graph(),
        networkx.empty_graph(3),
        igraph.Graph(),
        [],
        numpy.empty((0, 2)),
        scipy.sparse.csr_array((0, 0)),
        pandas.DataFrame({"source": [], "target": []}),
    ],
)
def test_empty_graphs(empty):
    cover = pcma.detect(empty)
    assert cover == []
    assert cover.to_pandas().empty
    assert cover.stats["size"].size == 0
    assert cover.to_sparse().shape[1] == 0


@pytest.mark.parametrize(
    ("source", "options", "error", "words"),
    [
        (5, {}, TypeError, "not int"),
        ("absent.txt", {}, FileNotFoundError, "absent.txt"),
        (numpy.ones((3, 3)), {}, ValueError, "shape"),
        (scipy.sparse.csr_array((2, 3)), {}, ValueError, "square"),
        (pandas.DataFrame({"a": [1, None], "b": [2, 3]}), {}, ValueError, "row 1"),
        ([(1, 2, 3)], {}, ValueError, "pair"),
        ([], {"preset": "best"}, ValueError, "paper-benchmark"),
        ([], {"min_similarity": 2}, ValueError, "min_similarity must"),
        ([], {"min_size": -1}, ValueError, "min_size"),
        ([], {"colour": 1}, TypeError, "no parameter colour"),
        ([], {"threads": -1}, ValueError, "threads"),
        ([], {"device": "abacus"}, ValueError, "abacus"),
    ],
)
def test_errors_are_ordinary(source, options, error, words):
    with pytest.raises(error, match=words):
        pcma.detect(source, **options)


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "dok", "lil", "dia", "bsr"])
def test_every_sparse_layout_keeps_its_weights(layout):
    matrix = scipy.sparse.coo_array(([3.0, -1, 2, 5, 5], ([0, 0, 1, 1, 2], [1, 1, 0, 2, 1])))
    graph = pcma.Graph(matrix.asformat(layout), weight=True)
    assert (graph.weights().tolist(), graph.notes) == ([2, 5], [])


def test_a_mask_is_not_ignored():
    edges = numpy.ma.masked_equal([[0, 1], [1, 9]], 9)
    with pytest.raises(ValueError, match="compress_rows"):
        pcma.Graph(edges)
    assert pcma.Graph(numpy.ma.compress_rows(edges)).nodes == (0, 1)


def test_a_directed_graph_gets_a_note():
    arcs = cliques(kind=networkx.DiGraph)
    for source in [arcs, igraph.Graph.from_networkx(arcs), networkx.to_scipy_sparse_array(arcs)]:
        assert "directed" in pcma.detect(source).notes[0]
        assert pcma.Graph(source, directed="reciprocal").notes == []
