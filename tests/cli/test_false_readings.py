"""Files that could pass for what they are not. Each is read right, or refused with a way out."""

import json
import re
import shlex

import pytest


def offers(error):
    """Each flag that an error offers, with its value."""
    return [shlex.split(flag) for flag in re.findall(r"(?:pass|or) (--[a-z-]+ [^ ]+?),? ", error)]


@pytest.fixture
def weights_in(pcma):
    def read(path, *flags):
        rows = pcma("convert", path, "--format", "edges", *flags).splitlines()
        edges = (row.split() for row in rows if row[0].isdigit())
        return sorted(float(weight) for source, target, weight in edges if source != target)

    return read


@pytest.mark.parametrize(
    ("name", "first"), [("time", 5), ("year", 1990), ("id", 1), ("x", 1_650_000_000), ("x", 1990)]
)
def test_times_and_ids_are_no_weights(pcma, weights_in, save, pairs, name, first):
    rows = [f"{u},{v},{first + i}" for i, (u, v) in enumerate(pairs)]
    log = save("log.csv", "\n".join([f"from,to,{name}", *rows, *rows[:2]]))
    assert "--count-repeats" in pcma.error(3, "stats", log, "--weighted")
    assert weights_in(log, "--count-repeats") == [1] * (len(pairs) - 2) + [2, 2]
    assert weights_in(log, "--count-repeats", "--min-weight", 2) == [2, 2]
    assert min(weights_in(log, "--weighted", "--weight-name", name)) >= first
    counts = save("counts.csv", f"from,to,{name},count\n" + "".join(f"{row},3\n" for row in rows))
    assert weights_in(counts, "--weighted") == [3] * len(pairs)


@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_a_mark_among_whole_numbers_may_set_off_thousands(pcma, weights_in, save, mark, other):
    path = save("g.tsv", f"from\tto\tweight\n1\t2\t900\n2\t3\t2{mark}250\n3\t1\t7\n")
    error = pcma.error(3, "stats", path, "--weighted")
    assert offers(error) == [["--decimal", other], ["--decimal", mark]]
    assert weights_in(path, "--weighted", "--decimal", other) == [7, 900, 2250]
    assert weights_in(path, "--weighted", "--decimal", mark) == [2.25, 7, 900]


def test_our_own_weights_never_look_like_thousands(pcma, weights_in, save, tmp_path):
    given = save("given.txt", "1 2 2.1250\n2 3 4\n")
    pcma("convert", given, tmp_path / "ours.csv", "--weighted")
    assert weights_in(tmp_path / "ours.csv", "--weighted") == [2.125, 4]


def test_a_name_beside_its_id_is_no_edge(pcma, edges_in, save, pairs):
    rows = "".join(f"G{u}x\tENSG{u:05}\tpath{v % 7}\n" for u, v in pairs)
    path = save("g.tsv", "symbol\tensembl\tpathway\n" + rows)
    way_out = offers(pcma.error(3, "stats", path))[0]
    assert edges_in(path, *way_out) == {frozenset([f"G{u}x", f"path{v % 7}"]) for u, v in pairs}


def test_a_whole_edge_in_a_cell_is_no_vertex(pcma, save, pairs):
    path = save("g.csv", "name,score\n" + "".join(f"P{u} (pp) P{v},0.{u}\n" for u, v in pairs))
    assert "Cytoscape" in pcma.error(3, "stats", path)


@pytest.mark.parametrize("mark", ";| ")
def test_a_cell_of_members_is_no_vertex(pcma, save, mark):
    groups = [[f"g{v % 12}" for v in range(first, first + 3 + first % 4)] for first in range(12)]
    rows = "".join(f"g{i}\t{mark.join(group)}\n" for i, group in enumerate(groups))
    truth = save("truth.json", json.dumps(groups))
    assert "many members" in pcma.error(3, "score", save("c.tsv", "id\tgenes\n" + rows), truth)
    assert "several vertices" in pcma.error(3, "stats", save("g.tsv", "from\tto\n" + rows))


def test_flags_offered_for_the_second_cover_apply_to_it(pcma, save):
    rows = "".join(f"c{v},{v % 2},{v // 4}\n" for v in range(12))
    truth = save("obs.csv", "cell,louvain,leiden\n" + rows)
    found = save("found.json", json.dumps([[f"c{4 * c + v}" for v in range(4)] for c in range(3)]))
    way_out = offers(pcma.error(3, "score", found, truth))[1]
    assert pcma.json("score", found, truth, *way_out)["f1"] == 1


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("CX", [{"numberVerification": []}, {"nodes": [{"@id": 0}]}]),
        ("Neo4j", {"type": "node", "id": "0", "labels": ["Person"], "properties": {}}),
    ],
)
def test_foreign_json_is_refused_by_name(pcma, save, name, content):
    assert name in pcma.error(3, "stats", save("g.json", json.dumps(content)))


def test_gml_is_ascii_with_entities(pcma, edges_in, save, tmp_path):
    nodes = 'node [ id 0 label "M&uuml;ller" ] node [ id 1 label "S&#248;ren &amp; co" ]'
    given = save("given.gml", f"graph [ {nodes} edge [ source 0 target 1 ] ]")
    pcma("convert", given, ours := tmp_path / "ours.gml")
    assert edges_in(given) == edges_in(ours) == {frozenset(["Müller", "Søren & co"])}
    assert ours.read_bytes().isascii()


@pytest.mark.parametrize("encoding", ["windows-1251", "KOI8-R", "UTF-16"])
def test_graphml_follows_its_specification(edges_in, save, encoding):
    nodes = "".join(
        f'<node id="n{i}"><data key="d">{name}</data></node>'
        for i, name in enumerate(["Ива", "Дуб", "Вяз"])
    )
    text = (
        f'<?xml version="1.0" encoding="{encoding}"?><graphml>'
        f'<key id="d" for="node" attr.name="label"/><graph edgedefault="undirected">{nodes}'
        '<edge source="n0" target="n1"/><edge source="n1" target="n2" directed="1"/>'
        "</graph></graphml>"
    )
    edges = edges_in(save("g.graphml", text.encode(encoding)), "--directed", "reciprocal")
    assert edges == {frozenset(["Ива", "Дуб"]), frozenset(["Вяз"])}


def test_bipartite_prefixes_only_names_that_collide(edges_in, save):
    flags = "--input-format", "bipartite"
    assert frozenset(["ann", "film"]) in edges_in(save("a.txt", "ann film\nbo film\n"), *flags)
    assert frozenset(["L1", "R2"]) in edges_in(save("b.txt", "1 2\n2 1\n"), *flags)
