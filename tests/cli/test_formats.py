"""One graph, saved as people and their programs save it."""

import gzip
import itertools
import json
import subprocess
import xml.etree.ElementTree as ET

import pytest

GROUPS = [range(1, 8), range(7, 14), range(14, 21)]
PAIRS = [pair for group in GROUPS for pair in itertools.combinations(group, 2)] + [(1, 20)]
NUMBERS = {v: str(v) for v in range(1, 21)}
WORDS = dict(
    enumerate(
        [
            "-",
            "007",
            "7",
            "Zoë",
            "ann",
            "bob",
            "cy",
            "di",
            "ed",
            "flo",
            "gus",
            "hal",
            "ivy",
            "jo",
            "kit",
            "lu",
            "max",
            "ned",
            "oz",
            "pat",
            "Åsa",
        ]
    )
)
NAMES = {v: f"{word}, {word} Jr" for v, word in WORDS.items()}


def table(row, head="", labels=NUMBERS, end="\n"):
    return (head + end.join(row.format(labels[a], labels[b]) for a, b in PAIRS) + end), labels


def neighbours(v):
    return [a + b - v for a, b in PAIRS if v in (a, b)]


def lists(row, head=""):
    return head + "".join(
        row.format(v, " ".join(map(str, neighbours(v)))) for v in NUMBERS
    ), NUMBERS


def declared(head, node, middle, edge, foot):
    nodes = "".join(node.format(v, NAMES[v]) for v in NUMBERS)
    return head + nodes + middle + table(edge)[0] + foot, NAMES


def as_json(**content):
    return json.dumps(content, ensure_ascii=False), NAMES


FORMS = {
    "spaces": table("{} {}"),
    "ragged blanks": table("  {} \t  {} "),
    "tabs": table("{}\t{}", labels=NAMES),
    "commas": table("{},{}", labels=WORDS),
    "comma and space": table("{}, {}", labels=WORDS),
    "semicolons and decimal commas": table("{};{};0,5", "von;nach;Gewicht\n", WORDS),
    "sep line": table("{}|{}", "sep=|\n"),
    "quoted": table('"{}","{}"', labels=NAMES),
    "quoted with spaces": table('"{}" "{}"', labels=NAMES),
    "header": table("{},{}", "from,to\n", WORDS),
    "unknown header over numbers": table("{},{}", "friend,foe\n"),
    "title": table("{},{}", "My network of 2024\n\n,,\nSource,Target\n", WORDS),
    "title over blanks": table("{} {}", "My network of 2024\n"),
    "blank and empty rows": table("{},{},\n\n,,"),
    "crlf": table("{}\t{}", end="\r\n"),
    "cr": table("{}\t{}", "# note\r", end="\r"),
    "no final newline": (table("{} {}")[0][:-1], NUMBERS),
    "snap": table("{0}\t{1}\n{1}\t{0}", "# Directed graph\n# FromNodeId\tToNodeId\n"),
    "konect": table("{} {}\t1 1199145600", "% sym positive\n% 64 20 20\n"),
    "networkx": table("{} {} {{'weight': 2, 'kind': 'a b'}}", labels=WORDS),
    "gephi": table("{},{},Undirected,9,,,1", "Source,Target,Type,Id,Label,timeset,Weight\n", WORDS),
    "columns out of order": table('3,"two\nlines",{1},{0}', "weight,remark,target,source\n", WORDS),
    "r": table('"9","{}","{}"', '"","V1","V2"\n', WORDS),
    "cytoscape": table(
        '"81","pp","{0} (pp) {1}","false","{0} (pp) {1}"',
        '"SUID","interaction","name","selected","shared name"\n',
        NAMES,
    ),
    "sif": table("{}\tinteracts with\t{}", labels=NAMES),
    "adjacency": lists("{} {}\n"),
    "metis": lists("{1}\n", "% note\n20 64\n"),
    "matrix market": table(
        "{1} {0} 0.5", "%%MatrixMarket matrix coordinate real symmetric\n%\n20 20 64\n"
    ),
    "network repository": table(
        "{} {}", "%MatrixMarket matrix coordinate pattern symmetric \n20 20 64\n"
    ),
    "pajek lists": lists("{} {}\n", "*Network x\n*vertices 20\n*Arcslist\n"),
    "pajek": declared(
        "*Vertices 20\n", '{} "{}" 0.1 0.2\n', "*Arcs\n*Edges\n", "{} {} 1 c Blue", ""
    ),
    "gml": declared(
        'Creator "x"\ngraph [\n',
        'node [ id {} label "{}" graphics [ id 0 ] ]\n',
        "",
        "edge [ source {} target {} ]",
        "]",
    ),
    "graphml": declared(
        '<?xml version="1.0"?><graphml><key id="k" attr.name="name"/><graph>',
        '<node id="n{}"><data key="k">{}</data></node>',
        "<!-- edges -->",
        '<edge source="n{}" target="n{}"/>',
        "</graph></graphml>",
    ),
    "graphml with a prefix": declared(
        '<g:graphml xmlns:g="x"><g:key id="k" attr.name="name"/><g:graph>',
        '<g:node id="{}"><g:data key="k">{}</g:data></g:node>',
        "",
        '<g:edge source="{}" target="{}"/>',
        "</g:graph></g:graphml>",
    ),
    "gexf": declared(
        '<?xml version="1.0"?>\n<!-- <a> -->\n<gexf xmlns:viz="x"><graph><nodes>',
        '<node id="{}" label="{}"><viz:size value="2"/></node>',
        "</nodes><edges>",
        '<edge source="{}" target="{}" weight="2"/>',
        "</edges></graph></gexf>",
    ),
    "infomap's pajek": (
        "# note\n*Vertices 20\n"
        + "".join(f'{10 * v} "{NAMES[v]}"\n' for v in NUMBERS)
        + table("{}0 {}0 0.5", "*Links 64\n")[0],
        NAMES,
    ),
    "dot": declared(
        '/* a\nb */ strict digraph "g" {\nrankdir=LR; node [shape=box]\n',
        '{} [label="{}"]; // note\n',
        "",
        "{}:n -> {} [label=<<b>x</b>>]",
        "}",
    ),
    "dot with subgraphs": (
        "graph{"
        + "".join(f"{v}--{{{' '.join(map(str, neighbours(v)))}}}" for v in NUMBERS)
        + "subgraph s {1 -- 2 -- 3} }",
        NUMBERS,
    ),
    "dimacs": table("e {} {}", "c note\np edge 20 128\n"),
    "dimacs under long comments": table("a {} {} 7", "c a note\n" * 9000 + "p sp 20 64\nn 1 s\n"),
    "pace": table("{} {}", "p tw 20 64\n"),
    "gdf": declared(
        "nodedef>name VARCHAR, label VARCHAR\n",
        "{},'{}'\n",
        "edgedef>node1 VARCHAR,node2 VARCHAR\n",
        "{},{}",
        "",
    ),
    "tgf": declared("", "{} {}\n", "#\n", "{} {} knows well", ""),
    "lgl": (
        "".join(f"# {v}\n" + "".join(f"{w} 0.5\n" for w in neighbours(v)) for v in NUMBERS),
        NUMBERS,
    ),
    "dl edges": table(
        '"{}" "{}" 2', "DL N = 20, format=edgelist1\nlabels embedded\ndata:\n", NAMES
    ),
    "dl lists": lists("{} {}\n", "dl n=20 format = nodelist1\ndata:\n"),
    "dl half": (
        "dl n=20 format=lowerhalf diagonal=absent\nlabels:\n"
        + ",".join(WORDS[v] for v in NUMBERS)
        + "\ndata: "
        + " ".join(str(int((w, v) in PAIRS)) for v in NUMBERS for w in range(1, v)),
        WORDS,
    ),
    "node-link": as_json(
        nodes=[{"id": NAMES[v], "size": float("nan")} for v in NUMBERS],
        links=[{"source": NAMES[a], "target": NAMES[b]} for a, b in PAIRS],
    ),
    "d3": as_json(
        links=[{"source": a - 1, "target": b - 1} for a, b in PAIRS],
        nodes=[{"name": NAMES[v]} for v in NUMBERS],
    ),
    "cytoscape json": as_json(
        elements=[{"data": {"id": v, "name": NAMES[v]}} for v in NUMBERS]
        + [{"data": {"id": "e", "source": a, "target": b}} for a, b in PAIRS]
    ),
    "json map": as_json(**{NAMES[v]: [NAMES[w] for w in neighbours(v)] for v in NUMBERS}),
    "json lines": table('{{"from": {}, "to": {}}}'),
    "json pairs": (json.dumps(PAIRS), NUMBERS),
}


def cover_of(pcma, path, labels, *flags):
    number = {label: v for v, label in labels.items()}
    result = json.loads(pcma("detect", path, "--format=json", *flags))
    assert (result["vertices"], result["edges"]) == (20, len(PAIRS))
    return sorted(sorted(number[label] for label in found) for found in result["communities"])


EXPECTED = [list(group) for group in GROUPS]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_cover_by_its_content_alone(pcma, tmp_path, form):
    text, labels = FORMS[form]
    (tmp_path / "graph").write_bytes(text.encode())
    assert cover_of(pcma, tmp_path / "graph", labels) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
@pytest.mark.parametrize("form", ["header", "gml", "gexf", "d3"])
def test_every_encoding_gives_the_labels_back_in_utf_8(pcma, tmp_path, form, encoding):
    text, labels = FORMS[form]
    (tmp_path / "graph").write_bytes(gzip.compress(text.encode(encoding)))
    assert cover_of(pcma, tmp_path / "graph", labels) == EXPECTED


@pytest.mark.parametrize("ending", ["", ".gz", ".zst"])
@pytest.mark.parametrize(
    "name", ["txt", "csv", "adj", "mtx", "graph", "net", "gml", "graphml", "gexf", "dat", "pcma"]
)
def test_what_convert_writes_is_recognised_on_standard_input(pcma, tmp_path, name, ending):
    path = tmp_path / f"graph.{name}{ending}"
    pcma("convert", "-", path, input=FORMS["spaces"][0])
    assert cover_of(pcma, path, NUMBERS) == EXPECTED
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as pipe:
        assert pcma("convert", "-", stdin=pipe.stdout) == pcma("convert", path)


@pytest.mark.parametrize("columns", ["b,A", "3,2"])
def test_columns_are_chosen_by_name_or_number(pcma, tmp_path, columns):
    (tmp_path / "graph").write_text(table("x,{},{}", "Export\nkind,a,b\n")[0])
    assert cover_of(pcma, tmp_path / "graph", NUMBERS, "--columns", columns) == EXPECTED


@pytest.mark.parametrize(
    ("text", "flags", "edges", "note"),
    [
        ("1 2\n2 1\n2 3\n3 3\n2 3\n", "", "1 2/2 3", "kept 1 one-way arc beside 1 two-way pair"),
        ("1 2\n2 1\n2 3\n", "--directed reciprocal", "1 2/3 3", "dropped 1 one-way arc"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "--directed reciprocal", "1 1/2 3", "1 one-way"),
        ("1 2 0.9\n2 3 0.1\n", "", "1 2/2 3", "ignored the edges' weights"),
        ("1 2 0.9\n2 3 0.1\n", "--min-weight 0.5", "1 2/3 3", "dropped 1 edge under"),
        ("1 2\n#3 1\n", "", "1 2", "1 comment line that could be edges"),
        (
            "boss,staff\nann,bo\nbo,cy\n",
            "",
            "source target/ann bo/bo cy/boss staff",
            "--header yes",
        ),
        ("boss,staff\nann,bo\nbo,cy\n", "--header yes", "source target/ann bo/bo cy", "header"),
    ],
)
def test_what_was_done_or_assumed_is_said(pcma, text, flags, edges, note):
    result = pcma.run("convert", "-", *flags.split(), input=text)
    assert result.stdout == edges.replace(" ", "\t").replace("/", "\n") + "\n"
    assert note in result.stderr


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("", (0, 0, 0)),
        ("0 0", (1, 0, 0)),
        ("10 500\n500 90000\n90000 10\n", (3, 3, 1)),
        (f"{2**31 - 1} {2**31}\n{2**32} {2**64}\n0 {'9' * 21}\n", (6, 3, 0)),
    ],
)
def test_tiny_files_and_large_ids(pcma, tmp_path, text, counts):
    (tmp_path / "graph").write_text(text)
    stats = pcma.json("stats", tmp_path / "graph")
    assert (stats["vertices"], stats["edges"], stats["triangles"]) == counts
    assert set(pcma("convert", tmp_path / "graph").split()) == set(text.split())
    assert pcma("detect", tmp_path / "graph") == ("10\t500\t90000\n" if counts[2] else "")


@pytest.mark.parametrize(
    "name", ["lines", "named", "memberships", "table", "json", "graphml", "gexf"]
)
def test_every_cover_format_is_recognised(pcma, planted, tmp_path, name):
    truth = planted.parent / "truth.txt"
    pcma("convert", planted, tmp_path / "cover", "--cover", truth, "--format", name)
    assert pcma.json("stats", planted, tmp_path / "cover") == pcma.json("stats", planted, truth)


def test_a_membership_table_is_read_by_its_column_names(pcma, tmp_path):
    (tmp_path / "graph").write_bytes(b"Zo\xc3\xab bo\nZo\xc3\xab \xe9\n")  # The é is Latin-1.
    (tmp_path / "cover").write_text("Export\nnote;Cluster;Node ID\n;x;Zoë\nnew;x;é\n;y;bo\n")
    assert pcma("convert", tmp_path / "graph", "--cover", tmp_path / "cover") == "Zoë\té\nbo\n"


def test_a_label_stays_text_in_every_cover_format(pcma, tmp_path):
    labels = ["=1+1", "@cmd", "-5", "<b>&amp;", 'a"b', "c"]
    text = "".join(f"{a}\t{b}\n" for a, b in itertools.combinations(labels, 2))
    for name in ["c.csv", "c.graphml", "c.json"]:
        pcma("detect", "-", "-o", tmp_path / name, input=text)
    assert "'=1+1,1,1\n'@cmd,1,1\n" in (tmp_path / "c.csv").read_text()
    nodes = ET.parse(tmp_path / "c.graphml").findall(".//{*}node")
    assert {node.get("id") for node in nodes} == set(labels)
    assert json.loads((tmp_path / "c.json").read_text())["communities"] == [sorted(labels)]
    assert "formula" in pcma.error(4, "convert", "-", tmp_path / "g.csv", input=text)
