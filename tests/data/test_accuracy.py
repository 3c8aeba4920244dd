"""Accuracy on the public benchmark graphs in PCMA_DATA."""

import json

import networkx
import pytest

# NMI of the authors' program.
AUTHORS = {
    "planted-p15": 0.068,
    "planted-p20": 0.409,
    "planted-p30": 0.957,
    "planted-c8": 0.861,
    "lfr-10": 0.989,
    "lfr-50": 0.973,
    "lfr-100": 0.936,
}


# The default preset may not fall below these. They are about 0.005 under what is measured where
# that is near 1, and 0.03 under it elsewhere, which allows for other instruction sets' seeds.
FLOORS = [
    ("planted-p15", "nmi_lfk", 0.765),
    ("planted-p20", "nmi_lfk", 0.935),
    ("planted-p30", "nmi_lfk", 0.989),
    ("planted-c8", "nmi_lfk", 0.987),
    ("lfr-10", "nmi_lfk", 0.995),
    ("lfr-50", "nmi_lfk", 0.995),
    ("lfr-100", "nmi_lfk", 0.995),
    ("blocks", "f1", 0.97),
    ("lfr-large", "f1", 0.97),
    ("lfr-sparse", "f1", 0.65),
    ("nested", "f1", 0.95),
    ("digits-knn", "f1", 0.76),
    ("usps-knn", "f1", 0.7),
    ("lastfm-asia", "f1", 0.42),
    ("krogan", "f1", 0.33),
    ("polblogs", "f1", 0.87),
    ("high-school", "f1", 0.93),
    ("yeast-collins", "f1", 0.58),
    ("yeast-gavin", "f1", 0.43),
    ("email-eu", "f1", 0.34),
    ("dblp", "f1", 0.24),
]


@pytest.fixture
def scores(pcma, data, tmp_path):
    def detect_and_score(name, *flags):
        pcma("detect", data / "graphs" / f"{name}.edges.gz", "-o", tmp_path / "found", *flags)
        return pcma.json("score", tmp_path / "found", data / "graphs" / f"{name}.truth.gz")

    return detect_and_score


@pytest.mark.parametrize("name", AUTHORS)
def test_the_papers_method_is_as_accurate_as_the_authors_program(scores, name):
    colours = 10 if name == "planted-c8" else 5
    found = scores(name, "--preset", "paper-benchmark", "--ego-communities", colours)
    assert found["nmi_lfk"] >= AUTHORS[name] - 0.01


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("planted-p20", [0.409484, 0.407333, 0.4893, 0.4779]),
        ("lfr-50", [0.972575, 0.940020, 0.9300, 0.9719]),
    ],
)
def test_scores_equal_the_published_ones(pcma, data, name, expected):
    covers = [data / "graphs" / f"{name}.{kind}.gz" for kind in ["reference-cover", "truth"]]
    found = list(pcma.json("score", *covers).values())
    assert found[:2] == pytest.approx(expected[:2], abs=1e-6)
    assert found[2:] == pytest.approx(expected[2:], abs=1e-4)


def test_detect_runs_on_every_graph(pcma, data):
    graphs = list((data / "graphs").glob("*.edges.gz"))
    assert graphs
    for graph in graphs:
        run = pcma.run("detect", graph, "--preset=paper-benchmark")
        assert run.returncode == 0, run.stderr
        assert run.stdout or "note: no communities: " in run.stderr, graph


@pytest.mark.parametrize(("name", "measure", "floor"), FLOORS)
def test_the_default_keeps_its_accuracy(scores, name, measure, floor):
    assert scores(name)[measure] >= floor


@pytest.mark.parametrize(("name", "floor"), [("heavy", 0.68), ("primary-school", 0.87)])
def test_weights_keep_their_accuracy(pcma, data, tmp_path, name, floor):
    pcma("detect", data / "graphs" / f"{name}.wedges.gz", "--weighted", "-o", tmp_path / "found")
    assert (
        pcma.json("score", tmp_path / "found", data / "graphs" / f"{name}.truth.gz")["f1"] > floor
    )


def test_nested_has_its_three_levels(pcma, data, tmp_path):
    found = tmp_path / "found.json"
    pcma("detect", data / "graphs" / "nested.edges.gz", "--all-levels", "-o", found)
    assert len(json.loads(found.read_text())["levels"]) == 3
    for level, truth in enumerate(["truth", "truth2", "truth3"]):
        scores = pcma.json("score", found, data / "graphs" / f"nested.{truth}.gz")
        assert scores["levels"][level]["f1"] > 0.95


def test_a_coarse_level_or_a_count_finds_coarse_metadata(scores, pcma, data, tmp_path):
    assert scores("lastfm-asia", "--communities", 18)["f1"] > 0.4
    assert max(level["f1"] for level in scores("lastfm-asia", "--all-levels")["levels"]) > 0.4


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_count_near_the_winning_partition_is_a_partition(scores, seed):
    assert scores("primary-school", "--communities", 10, "--seed", seed)["f1"] > 0.8


def test_valjean_is_in_several_communities_and_most_characters_are_in_one(pcma, data):
    lines = pcma("detect", data / "graphs" / "les-miserables.edges.gz").splitlines()
    cover = [set(line.split()) for line in lines]
    assert sum("0" in community for community in cover) >= 2
    assert len(set().union(*cover)) >= 55


@pytest.mark.parametrize("name", ["cora-full", "pubmed", "wiki"])
def test_every_community_is_connected_at_every_level(pcma, data, name):
    path = data / "graphs" / f"{name}.edges.gz"
    graph = networkx.read_edgelist(path)
    levels = json.loads(pcma("detect", path, "--all-levels", "--format=json"))["levels"]
    assert len(levels) > 3
    for level in levels:
        assert all(networkx.is_connected(graph.subgraph(own)) for own in level["communities"])
