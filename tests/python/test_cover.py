"""What a cover offers, against NetworkX and the command."""

import json
import pickle
from dataclasses import asdict

import networkx
import pcma
import pytest


def test_memberships_and_tables_agree(cover):
    pairs = {(node, c) for c, members in enumerate(cover) for node in members}
    assert {(node, c) for node, own in cover.memberships.items() for c in own} == pairs
    assert set(cover.to_pandas()[["node", "community"]].itertuples(index=False, name=None)) == pairs
    rows, columns = cover.to_sparse().nonzero()
    assert {(cover.graph.nodes[r], c) for r, c in zip(rows, columns, strict=True)} == pairs


def test_statistics(cover, graph):
    for c, members in enumerate(cover):
        inside = graph.subgraph(members)
        assert cover.stats["density"][c] == pytest.approx(networkx.density(inside))
        assert cover.stats["outer_edges"][c] == networkx.cut_size(graph, members)
        shares = {node: inside.degree(node) / graph.degree(node) for node in members}
        assert cover.belonging(c) == pytest.approx(shares)
    assert cover.graph.stats()["mean_clustering"] == pytest.approx(
        networkx.average_clustering(graph)
    )


def test_cdlib(cover, graph):
    clustering = cover.to_cdlib()
    assert clustering.graph is graph
    assert list(map(set, clustering.communities)) == cover


@pytest.mark.parametrize("name", ["found.txt", "found.json", "found.csv"])
def test_files_are_the_commands(cover, command, planted, tmp_path, name):
    cover.write(tmp_path / name)
    assert (tmp_path / name).read_text() == command_output(command, planted, tmp_path / f"2{name}")
    assert pcma.Cover(cover.graph, tmp_path / name) == cover


def command_output(command, planted, path):
    command("detect", planted, "-o", path)
    return path.read_text()


def test_scores_are_the_commands(cover, command, planted, tmp_path):
    truth = planted.parent / "truth.txt"
    cover.write(tmp_path / "found.txt")
    expected = json.loads(command("score", tmp_path / "found.txt", truth, "--json"))
    for scores in (pcma.score(cover, truth), pcma.score(list(cover), pcma.Cover(planted, truth))):
        assert asdict(scores) == pytest.approx({name: expected[name] for name in asdict(scores)})


def test_strangers_are_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="such as 9"):
        assert pcma.Cover([(1, 2)], [[1, 2, 9]]) == [{1, 2}]


def test_steps_add_up_to_detect(cover):
    sifted = pcma.sift(pcma.merge(pcma.find_partials(cover.graph)))
    # `detect` takes fewer egos, so its seeds differ.
    assert pcma.score(pcma.select(pcma.refine(sifted)), cover).f1 > 0.98
    paper = pcma.merge(pcma.find_partials(cover.graph, preset="paper-benchmark"))
    assert pcma.sift(paper) == pcma.detect(cover.graph, preset="paper-benchmark")
    assert len(pcma.sift(paper, min_partials=10**6)) == 0


def test_pickling_keeps_the_evidence(cover):
    copy = pickle.loads(pickle.dumps(cover))
    assert copy == cover
    assert copy.to_pandas().equals(cover.to_pandas())
    assert copy.parameters == cover.parameters


@pytest.mark.parametrize("model", ["planted", "lfr"])
def test_generators_are_the_commands(command, model, tmp_path):
    graph, _ = getattr(pcma, f"generate_{model}")(vertices=700, seed=3)
    graph.write(tmp_path / "graph.txt")
    expected = command("generate", model, "--vertices", 700, "--seed", 3)
    assert (tmp_path / "graph.txt").read_text() == expected


def test_checkpoint_and_memory(cover, tmp_path):
    pcma.find_partials(cover.graph, checkpoint=tmp_path)
    resumed = pcma.detect(cover.graph, checkpoint=tmp_path, memory=2**26)
    assert resumed == cover
    assert "from the checkpoint" in resumed.notes[0]
    with pytest.raises(ValueError, match="made with seed 1"):
        pcma.detect(cover.graph, checkpoint=tmp_path, seed=2)
    with pytest.raises(MemoryError, match="needs"):
        pcma.detect(cover.graph, memory=1000)
