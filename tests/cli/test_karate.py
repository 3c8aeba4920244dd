import networkx as nx


def test_the_karate_club_divides_into_its_two_factions(pcma, tmp_path):
    club = nx.karate_club_graph()
    nx.write_edgelist(club, tmp_path / "karate")
    found = [
        set(map(int, line.split())) for line in pcma("detect", tmp_path / "karate").splitlines()
    ]
    instructors = {vertex for vertex, faction in club.nodes(data="club") if faction == "Mr. Hi"}
    assert len(found) == 2
    assert min(len(members ^ instructors) for members in found) <= 2
