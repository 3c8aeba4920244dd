"""Our LFR graphs against those of Lancichinetti and Fortunato's own generator."""

import statistics

import pytest


def describe(pcma, graph, truth):
    stats = pcma.json("stats", graph, truth)
    each = stats["communities"]
    inner, outer = (sum(c[key] for c in each) for key in ("inner_edges", "outer_edges"))
    return {
        **{key: stats[key] for key in ("edges", "median_degree", "max_degree", "mean_clustering")},
        "communities": len(each),
        "median_size": statistics.median(c["size"] for c in each),
        "inner_share": inner / outer,
    }, stats["memberships"]


@pytest.mark.parametrize("percent", [10, 50, 100])
def test_statistics_match(pcma, data, tmp_path, percent):
    ours = [tmp_path / "graph.txt", tmp_path / "truth.txt"]
    pcma("generate", "lfr", "--overlapping", percent / 100, "-o", ours[0], "--truth", ours[1])
    theirs = [data / "graphs" / f"lfr-{percent}.{kind}.gz" for kind in ("edges", "truth")]
    (measured, memberships), expected = describe(pcma, *ours), describe(pcma, *theirs)
    assert measured == pytest.approx(expected[0], rel=0.07)
    assert memberships == expected[1]
