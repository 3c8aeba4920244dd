"""A pandas frame gives the graph of the file that it would save."""

import networkx as nx
import numpy as np
import pandas as pd
import pcma
import pytest

NOVEL = nx.les_miserables_graph()
EDGES = nx.to_pandas_edgelist(NOVEL)
CORRELATIONS = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 12))).add_prefix("g").corr()
RATINGS = pd.DataFrame({"user": [1, 1, 2, 3], "item": [1, 2, 2, 3], "rating": [5, 3, 4, 1]})

# Each with whether its file has the index.
FRAMES = {
    "adjacency": (nx.to_pandas_adjacency(NOVEL), True),
    "numbered adjacency": (nx.to_pandas_adjacency(nx.karate_club_graph()), True),
    "correlations": (CORRELATIONS.abs(), True),
    "crosstab": (pd.crosstab(EDGES["source"] + "'", EDGES["target"]), True),
    "row numbers": (EDGES.set_axis(["from", "to", "count"], axis=1).reset_index(), False),
    "capitals": (EDGES.rename(columns=str.title), False),
    "time first": (EDGES.assign(time=range(254))[["time", "source", "target", "weight"]], False),
    "ends in the index": (EDGES.set_index(["source", "target"]), True),
    "two modes": (RATINGS, False),
}


def triples(graph):
    return {
        (frozenset(str(graph.nodes[end]) for end in edge), weight)
        for edge, weight in zip(graph.edges(), graph.weights(), strict=True)
    }


@pytest.mark.parametrize("weight", [None, True])
@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_and_its_file_agree(name, weight, tmp_path):
    frame, has_index = FRAMES[name]
    frame.to_csv(tmp_path / "g.csv", index=has_index)
    graph = pcma.Graph(frame, weight=weight)
    assert triples(graph) == triples(pcma.Graph(tmp_path / "g.csv", weight=weight))
    assert graph.edge_count in (254, 78, 66, 4)


@pytest.mark.parametrize("to_frame", [nx.to_pandas_edgelist, nx.to_pandas_adjacency])
@pytest.mark.parametrize("graph", [nx.grid_2d_graph(4, 5), nx.cycle_graph(range(-3, 9))])
def test_the_nodes_are_the_callers_own(graph, to_frame):
    found = pcma.Graph(to_frame(graph))
    assert (set(found.nodes), found.edge_count) == (set(graph), graph.number_of_edges())


def test_two_rows_of_edges_are_no_matrix():
    assert pcma.Graph(pd.DataFrame([[1, 2], [2, 3]])).nodes == (1, 2, 3)


def test_format_overrides_what_is_recognised():
    assert pcma.Graph(RATINGS, format="edges").nodes == (1, 2, 3)
    assert pcma.Graph(RATINGS, weight="rating").weights().sum() == 13


def test_a_log_is_counted():
    log = pd.DataFrame({"from": list("aab"), "to": list("bbc"), "year": [2001, 2002, 2003]})
    with pytest.raises(ValueError, match="count_repeats"):
        pcma.Graph(log, weight=True)
    for source in [log, log.to_numpy()[:, :2], nx.MultiGraph(["ab", "ab", "bc"])]:
        assert pcma.Graph(source, count_repeats=True).weights().tolist() == [2, 1]
