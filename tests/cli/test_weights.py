"""--weighted, through each reader and writer."""

import json
import random

import pytest

AWKWARD = "source\ttarget\tweight\n1\t2\t0.1\n1\t3\t1.0e-300\n2\t3\t123456789.125\n3\t4\t7\n"
TRIANGLE = "1\t2\t2.5\n1\t3\t1\n2\t3\t4\n"
GRAPHML = (
    '<graphml><key id="k" for="edge" attr.name="{}"><default>1</default></key>\n'
    '<graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>\n'
    '<edge source="1" target="2"><data key="k">2.5</data></edge><edge source="1" target="3"/>\n'
    '<edge source="2" target="3"><data key="k">{}</data></edge></graph></graphml>'
)
GML = (
    "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\nedge [ source 1 target 2 {0} 2.5 ]\n"
    "edge [ source 1 target 3 ]\nedge [ source 2 target 3 {0} {1} ] ]"
)

# The last weight is on line 4 of each.
FILES = {
    "plain.txt": "1 2 2.5\n\n1 3 1\n2 3 {}\n",
    "named.csv": "time,weight,source,target\n5,2.5,1,2\n6,1,1,3\n7,{},2,3\n",
    "networkx.txt": "1 2 {{'weight': 2.5}}\n\n1 3 {{}}\n2 3 {{'hue': 'red', 'weight': {}}}\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n\n3 2 {}\n2 1 2.5\n3 1 1\n",
    "g.graph": "%\n3 3 001\n2 2.5 3 1\n1 2.5 3 {0}\n1 1 2 {0}\n",
    "g.net": "*Vertices 3\n*Edges\n1 2 2.5\n2 3 {}\n1 3 c Blue\n",
    "g.gml": GML.format("value", "{}"),
    "g.graphml": GRAPHML.format("weight", "{}"),
    "g.gexf": '<gexf><graph><node id="1"/><node id="2"/><node id="3"/>\n<edge source="1" '
    'target="3"/>\n<edge source="1" target="2" weight="2.5"/>\n<edge source="2" target="3" '
    'weight="{}"/></graph></gexf>',
    "g.dot": 'graph {{ 1 -- 3\nedge [weight=2.5]\n1 -- 2\n2 -- 3 [weight="{}"] }}',
    "g.gr": "p sp 3 3\na 1 2 2.5\na 1 3 1\na 2 3 {}\n",
    "g.lgl": "# 1\n3\n# 2\n3 {}\n1 2.5\n",
}


@pytest.mark.parametrize("name", FILES)
def test_each_reader_keeps_weights_and_names_the_line_of_a_bad_one(pcma, save, name):
    assert pcma("convert", save(name, FILES[name].format(4)), "--weighted") == TRIANGLE
    for bad in ["-1", "nan", "inf", "1e999"]:
        error = pcma.error(3, "convert", save(name, FILES[name].format(bad)), "--weighted")
        assert f"{name}:4: a weight is" in error
    zero = save(name, FILES[name].format(0))
    assert pcma("convert", zero, "--weighted") == "1\t2\t2.5\n1\t3\t1\n"


@pytest.mark.parametrize(
    "kind", ["txt", "csv", "mtx", "graph", "net", "gml", "graphml", "gexf", "pcma"]
)
def test_each_writer_keeps_every_digit(pcma, save, tmp_path, kind):
    pcma("convert", save("in.txt", AWKWARD), tmp_path / f"out.{kind}", "--weighted")
    assert pcma("convert", tmp_path / f"out.{kind}", "--weighted") == AWKWARD.split("\n", 1)[1]
    plain = pcma.run("convert", tmp_path / f"out.{kind}")
    assert plain.stdout == "1\t2\n1\t3\n2\t3\n3\t4\n"
    assert "ignored the edges' weights; --weighted uses them" in plain.stderr
    assert pcma("convert", tmp_path / f"out.{kind}", "--weighted", "--min-weight", 7) == (
        "1\t1\t1\n2\t3\t123456789.125\n3\t4\t7\n"
    )


def test_a_format_without_weights_says_so(pcma, save, tmp_path):
    written = pcma.run("convert", save("in.txt", TRIANGLE), tmp_path / "out.adj", "--weighted")
    assert "cannot hold weights" in written.stderr
    assert "has none" in pcma.error(2, "convert", tmp_path / "out.adj", "--weighted")
    assert "in.txt:2: " in pcma.error(3, "convert", save("in.txt", "1 2 3\n2 3\n"), "--weighted")


def test_repeats_and_arcs_both_ways_add_up(pcma, save):
    arcs = save("in.txt", "1 2 1\n1 2 2\n2 1 4\n2 3 8\n")
    assert pcma("convert", arcs, "--weighted") == "1\t2\t7\n2\t3\t8\n"
    assert pcma("convert", arcs, "--weighted", "--directed=reciprocal") == "1\t2\t7\n3\t3\t1\n"
    edges = save("g.gml", GML.format("weight", 4))
    assert pcma("convert", edges, "--weighted", "--directed=reciprocal") == TRIANGLE


def test_a_comma_is_a_decimal_mark_unless_there_are_points_too(pcma, save):
    commas = pcma.run("convert", save("in.csv", "1;2;2,5\n1;3;1\n2;3;4\n"), "--weighted")
    assert (commas.stdout, "for decimal marks" in commas.stderr) == (TRIANGLE, True)
    mixed = save("in.csv", "1;2;2,5\n1;3;1.200\n")
    assert "in.csv:2: the weight on line 2 has a point" in pcma.error(
        3, "convert", mixed, "--weighted"
    )


def test_weights_under_another_name(pcma, save):
    for path in [
        save("g.gml", GML.format("calls", 4)),
        save("g.graphml", GRAPHML.format("calls", 4)),
        save("g.csv", "from,to,year,calls\n1,2,2001,2.5\n1,3,2002,1\n2,3,2003,4\n"),
    ]:
        assert pcma("convert", path, "--weighted", "--weight-name", "calls") == TRIANGLE


def test_the_same_bytes_in_any_order_and_after_a_resume(pcma, school, save, tmp_path):
    flags = ["--weighted", "--all-levels", "--format", "json"]
    plain = pcma("detect", school, *flags)
    lines = [line.split() for line in school.read_text().splitlines()]
    random.Random(1).shuffle(lines)
    shuffled = save("g.txt", "".join(f"{b} {a} {weight}\n" for a, b, weight in lines))
    assert pcma("detect", shuffled, *flags, "--threads", 3) == plain

    flags += ["--checkpoint", tmp_path / "saved"]
    pcma("detect", school, *flags, "--shard", "1/2")
    resumed = pcma.run("detect", school, *flags)
    assert "took 12 of 24" in resumed.stderr
    assert resumed.stdout == plain
    assert "another graph" in pcma.error(2, "detect", school, *flags[1:])


def test_results_and_statistics_have_the_weights(pcma, school, tmp_path):
    pcma("detect", school, "--weighted", "-o", tmp_path / "found.json")
    details = json.loads((tmp_path / "found.json").read_text())["details"]
    stats = pcma.json("stats", school, tmp_path / "found.json", "--weighted")
    rows = [line.split() for line in school.read_text().splitlines()]
    assert stats["total_weight"] == pytest.approx(sum(float(w) for a, b, w in rows if a != b))
    assert stats["communities"][0]["inner_weight"] == details[0]["inner_weight"] > 500


def test_the_papers_presets_refuse(pcma, school):
    error = pcma.error(2, "detect", school, "--weighted", "--preset", "paper-social")
    assert "no place for weights; drop --weighted" in error
