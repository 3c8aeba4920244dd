import json
import pickle

import igraph
import networkx
import numpy as np
import pandas
import pcma
import pytest
import scipy.sparse


@pytest.fixture(scope="module")
def rows(school):
    return np.loadtxt(school)


def test_every_source_gives_the_commands_weighted_cover(command, school, rows):
    triples = [(int(a), int(b), weight) for a, b, weight in rows.tolist()]
    multigraph = networkx.MultiGraph()
    multigraph.add_weighted_edges_from(triples, "calls")
    ends = rows[:, :2].astype(int)
    arcs = scipy.sparse.coo_array((rows[:, 2], ends.T), (500, 500))
    graph = pcma.Graph(school, weight="weight")
    for source, weight in [
        (multigraph, "calls"),
        (multigraph.edges(data=True), "calls"),
        (igraph.Graph(ends.tolist(), edge_attrs={"calls": rows[:, 2].tolist()}), "calls"),
        (pandas.DataFrame(triples, columns=["a", "b", "calls"])[["calls", "a", "b"]], "calls"),
        (triples, True),
        (rows, "weight"),
        (arcs, True),
        (arcs + arcs.T, True),
        (pickle.loads(pickle.dumps(graph)), None),
    ]:
        other = pcma.Graph(source, weight=weight)
        assert np.array_equal(other.edges(), graph.edges())
        assert np.allclose(other.weights(), graph.weights())
    lines = command("detect", school, "--weighted").splitlines()
    cover = pcma.detect(multigraph, weight="calls")
    assert cover == [set(map(int, line.split())) for line in lines]
    assert cover.stats["inner_weight"].sum() <= 1.1 * graph.stats()["total_weight"]
    assert not pcma.Graph(multigraph).is_weighted


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (networkx.path_graph(3), "no edge has the attribute 'weight'"),
        ([("a", "b", -1)], r'\("a", "b"\) is -1'),
        ([("a", "b", "heavy")], "a real number"),
        ([("a", "b")], "two nodes and a weight"),
        (np.ones((4, 2)), r"\(edges, 3\)"),
        (pandas.DataFrame({"a": [1], "b": [2]}), "no column 'weight'"),
        (pcma.Graph([(1, 2)]), "made without weights"),
    ],
)
def test_bad_weights_are_named(source, words):
    with pytest.raises(ValueError, match=words):
        pcma.detect(source, weight="weight")


def test_the_papers_presets_refuse_weights(school):
    for step in (pcma.detect, pcma.find_partials):
        with pytest.raises(ValueError, match="no place for weights"):
            step(school, weight=True, preset="paper-benchmark")


def test_levels_are_the_same_however_they_are_reached(school, tmp_path):
    lazy = pcma.detect(school)
    eager = pcma.detect(school, all_levels=True)
    eager.write(tmp_path / "all.json")
    assert [len(level) for level in eager.levels] == [25, 5]
    assert len(json.loads((tmp_path / "all.json").read_text())["levels"]) == 2
    copies = [pickle.loads(pickle.dumps(cover)) for cover in (lazy, eager, eager.levels[1])]
    for cover in [
        *copies,
        lazy,
        pcma.detect(school, level=2),
        pcma.Cover(school, tmp_path / "all.json"),
    ]:
        assert cover.levels == eager.levels
        assert cover.levels[cover.level - 1] == cover
    for copy, original in zip(copies, (lazy, eager, eager.levels[1]), strict=True):
        assert (copy.evidence, copy.stability) == (original.evidence, original.stability)
        assert copy.evidence > 1
        assert copy.stability > 0.9
    assert pcma.detect(school, preset="paper-benchmark", min_partials=1).evidence is None
    classes, years = lazy.levels
    assert all(
        len(own & years[parent]) > 15
        for own, (parent,) in zip(classes, classes.parents, strict=True)
    )
    assert years.parents == [[]] * 5


def test_any_other_cover_is_its_own_one_level(school):
    for cover in [pcma.detect(school, communities=7), pcma.Cover(school, [[1, 2, 3]])]:
        assert (cover.levels, cover.level) == ([cover], 1)


def test_a_number_of_communities(school):
    assert len(pcma.detect(school, communities=7)) == 7
    with pytest.warns(UserWarning, match="not 400"):
        pcma.detect(school, communities=400)


def test_the_seed_keys_refine_and_travels_with_a_cover():
    seeds = pcma.Cover(networkx.grid_2d_graph(20, 20, periodic=True), [])
    cover = pcma.refine(seeds, seed=2)
    assert cover.parameters["seed"] == 2
    assert cover == pcma.detect(seeds.graph, seed=2) != pcma.refine(seeds, seed=3)
    assert "no scale stands out" in pcma.detect(seeds.graph).scale_advice
