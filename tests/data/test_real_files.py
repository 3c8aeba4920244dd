"""Files as users get them, from PCMA_DATA."""

import pytest

COUNTS = {
    "email-Enron.txt.gz": (36692, 183831),
    "email-Eu-core.txt": (1005, 16064),
    "git_edges.csv.gz": (37700, 289003),
    "collins2007.txt": (1622, 9074),
    "0.edges": (333, 2519),
    "facebook-0.network.dat": (333, 2519),
    "astro-ph.graph": (16706, 121251),
    "socfb-Caltech36.mtx": (769, 16656),
    "out.petster-hamster": (2426, 16631),
    "football.gml": (115, 613),
    "airlines.graphml": (235, 1297),
}


@pytest.mark.parametrize("name", COUNTS)
def test_counts_need_no_flags_and_no_name(pcma, data, name):
    stats = pcma.json("stats", data / "formats" / name)
    assert (stats["vertices"], stats["edges"]) == COUNTS[name]
    with (data / "formats" / name).open("rb") as file:
        assert f"{COUNTS[name][1]:,}" in pcma("stats", "-", stdin=file)


@pytest.mark.parametrize(
    ("graph", "cover", "communities", "note"),
    [
        ("email-Eu-core.txt", "email-Eu-core-department-labels.txt", 42, "a vertex and its"),
        ("0.edges", "0.circles", 24, "a name and its members"),
        ("collins2007.txt", "CYC_complexes.txt", None, "which the graph lacks"),
    ],
)
def test_covers_need_no_flags(pcma, data, graph, cover, communities, note):
    paths = [data / "formats" / name for name in (graph, cover)]
    expected = communities or len(paths[1].read_text().strip().splitlines())
    assert len(pcma.json("stats", *paths)["communities"]) == expected
    assert note in pcma.run("stats", *paths).stderr


def test_football_divides_into_about_its_twelve_conferences(pcma, data):
    found = pcma("detect", data / "formats" / "football.gml").splitlines()
    assert 10 <= len(found) <= 13
    big_ten = "Illinois Indiana Iowa Michigan MichiganState Minnesota Northwestern OhioState"
    assert "\t".join([*big_ten.split(), "PennState", "Purdue", "Wisconsin"]) in found
