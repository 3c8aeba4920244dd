"""Accuracy on the public benchmark graphs in PCMA_DATA."""

import json
from statistics import mean, median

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


# The default's mean F1 over SEEDS may not fall below these. Each is about four standard errors
# under what is measured, since another instruction set's rounding acts as another seed does.
# Beside it stands what breaks it when taken out.
SEEDS = (1, 2, 3)
FLOORS = [
    (
        "planted-p15",
        [],
        0.79,
    ),  # Merging, pruning, later rounds, triangles, each part of the burn-in.
    ("planted-p20", [], 0.945),  # The last mergers.
    ("planted-p30", [], 0.992),
    ("planted-c8", [], 0.991),  # The paper's seeds, splitting.
    ("lfr-10", [], 0.998),
    ("lfr-50", [], 0.998),
    ("lfr-100", [], 0.998),
    ("lfr-large", [], 0.995),
    ("lfr-sparse", [], 0.709),  # Widening, longer cycles.
    ("lfr-wide", [], 0.917),
    ("blocks", [], 0.99),
    ("nested", [], 0.98),
    ("heavy", ["--weighted"], 0.715),  # Splitting sparse communities.
    ("krogan", [], 0.36),  # The bonus of a simple graph in mergers.
    ("krogan", ["--weighted"], 0.38),
    ("yeast-gavin", [], 0.475),  # The least links of a member.
    ("yeast-collins", [], 0.6),  # Preferring overlaps at the chosen scale.
    ("high-school", [], 0.98),  # The least share of a second membership.
    ("high-school", ["--weighted"], 0.971),  # The ensemble.
    ("polblogs", [], 0.885),  # Dropping tiny leftovers.
    ("polbooks", [], 0.635),
    ("workplace", ["--weighted"], 0.745),
    ("digits-knn", [], 0.79),
    ("usps-knn", [], 0.715),
    ("lastfm-asia", [], 0.465),
]


@pytest.fixture
def scores(pcma, data, tmp_path):
    def detect_and_score(name, *flags):
        kind = "wedges" if "--weighted" in flags else "edges"
        pcma("detect", data / "graphs" / f"{name}.{kind}.gz", "-o", tmp_path / "found", *flags)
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


@pytest.mark.parametrize(
    ("name", "flags", "floor"), FLOORS, ids=["".join([name, *flags]) for name, flags, _ in FLOORS]
)
def test_the_default_keeps_its_accuracy(scores, name, flags, floor):
    assert mean(scores(name, "--seed", seed, *flags)["f1"] for seed in SEEDS) >= floor


@pytest.mark.parametrize("name", ["planted-p15", "lfr-sparse", "krogan", "lastfm-asia"])
def test_those_seeds_give_different_runs(pcma, data, name):
    graph = data / "graphs" / f"{name}.edges.gz"
    assert len({pcma("detect", graph, "--seed", seed) for seed in SEEDS}) == len(SEEDS)


def test_a_large_graph_keeps_its_small_groups(scores):
    assert scores("dblp")["f1"] > 0.265


def test_weights_show_the_classes_of_a_school(scores):
    # One seed in nine takes a coarser level.
    runs = [scores("primary-school", "--weighted", "--seed", seed) for seed in range(1, 6)]
    assert median(run["f1"] for run in runs) > 0.87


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
