"""Covers as other tools save them."""

import json

import pytest

GROUPS = [[1, 2, 3, 4], [5, 6, 7], [8, 9, 10, 11, 12]]
GROUP_OF = {v: i for i, group in enumerate(GROUPS) for v in group}


def each_vertex(head, row):
    return head + "".join(row.format(v=v, c=c, i=v - 1) + "\n" for v, c in GROUP_OF.items())


def each_group(row, separator, head=""):
    rows = (row.format(i, separator.join(map(str, group))) for i, group in enumerate(GROUPS))
    return head + "\n".join(rows)


COVERS = {
    "pajek": each_vertex("% note\n*Partition x\n*Vertices 12\n", " {c}"),
    "infomap": each_vertex("# v2\n# node_id module flow\n", "{v} {c} 0.08"),
    "infomap, bare": each_vertex("", "{v} {c} 0.08"),
    "tree": each_vertex("# path flow name node_id\n", '{c}:{v} 0.08 "{v}" {i}') + "*Links root\n",
    "gmt": each_group("set {}\tna\t{}", "\t"),
    "sets.gmt": each_group("set {}\tall of them\t{}", "\t"),
    "colons": each_group("{}: {}", " "),
    "lists": json.dumps(GROUPS),
    "a list on each line": each_group("[{1}]", ", "),
    "by vertex": json.dumps(GROUP_OF),
    "lists by vertex": json.dumps({v: [c] for v, c in GROUP_OF.items()}),
    "by community": json.dumps(dict(enumerate(GROUPS))),
    "records": json.dumps({"nodes": [{"id": v, "group": c} for v, c in GROUP_OF.items()]}),
    "obs": each_vertex(",n_genes,batch,leiden\n", "{v},7{c},b,{c}") + "13,70,b,\n",
    "missing values": each_vertex("node,cluster\n", "{v},{c}") + "13,NA\n14,nan\n15,#N/A\n",
    "a stray tab": each_vertex("node,note,cluster\n", "{v},,{c}").replace("7,,", "7,a\tb,"),
    "a stray semicolon": each_vertex("node,note,cluster\n", "{v},,{c}").replace("7,,", "7,a;b,"),
    "seurat": each_vertex('"nCount" "seurat_clusters"\n', '"{v}" 2.5 "{c}"'),
    "a weight without a name": each_vertex("node cluster\n", "{v} {c} 1"),
    "a series": each_vertex(",0\n", "{v},{c}"),
    "an index": each_vertex(",gene,cluster\n", "{i},{v},{c}"),
    "an index and no names": each_vertex(",0,1\n", "{i},{v},{c}"),
    "unknown names": each_vertex("who;where\n", "{v};{c}"),
    "labels": each_vertex("node,label\n", "{v},k{c}"),
    "the community first": each_vertex("", "{c} {v}"),
    "the community first, under a header": each_vertex("complex,protein\n", "{c},{v}"),
    "a frame by columns": json.dumps(
        {"node": dict(enumerate(GROUP_OF)), "cluster": dict(enumerate(GROUP_OF.values()))}
    ),
    "pairs": json.dumps(list(GROUP_OF.items())),
    "printed": each_group("Community {}: {}", " "),
    "printed sets": each_group("{{'{1}'}}", "', '"),
    "lists in cells": each_vertex(",0\n", '{v},"[{c}]"'),
    "padded with floats": "1,2,3,4.0,\n5,6,7,,\n8,9,10,11.0,12.0\n",
    "a matrix": ",a,b,c\n"
    + "".join(f"{v},{c == 0},{c == 1},{c == 2}\n" for v, c in GROUP_OF.items()),
    "a frame of lists": each_group("{},{}", ",", ",0,1,2,3,4\n"),
}


@pytest.fixture
def truth(save):
    return save("truth.json", json.dumps({"communities": GROUPS}))


@pytest.mark.parametrize("name", COVERS)
def test_each_gives_the_groups(pcma, save, truth, name):
    assert pcma.json("score", save(name, COVERS[name]), truth)["f1"] == 1


@pytest.mark.parametrize(
    "groups",
    [
        [[1, 5, 9], [2, 6, 9], [3, 7, 9], [4, 8, 9]],
        [
            ["Bonn", "Leiden", "Rome", "Ulm"],
            ["Graz", "Linz", "Wien"],
            ["Ayr", "Ely"],
            ["Pau", "Dax"],
        ],
    ],
)
def test_lists_that_look_like_a_table_stay_lists(pcma, save, groups):
    lines = "".join("\t".join(map(str, group)) + "\n" for group in groups)
    assert pcma.json("score", save("a", lines), save("b", json.dumps(groups)))["f1"] == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("graph [\nnode [ id 1 ]\n]\n", "no cover"),
        ("Clustering with 3 elements and 1 clusters\n[0] 0, 1, 2\n", "igraph"),
        ("C0,C1\na,b\nc,d\ne,f\n", "has a column"),
        ("community,members\n0,1;2;3\n1,4;5\n", "many members"),
    ],
)
def test_what_would_pass_for_lists_is_refused(pcma, save, truth, content, words):
    assert words in pcma.error(3, "score", save("found", content), truth)


def test_a_bare_vector_counts_its_vertices_from_0(pcma, save):
    shifted = save("truth.json", json.dumps([[v - 1 for v in group] for group in GROUPS]))
    for content in [
        each_vertex("", "{c}"),
        each_vertex("cluster\n", "{c}"),
        json.dumps(list(GROUP_OF.values())),
    ]:
        assert pcma.json("score", save("found", content), shifted)["f1"] == 1


def test_a_deep_tree_has_levels_and_the_top_one_is_chosen(pcma, save, truth):
    rows = [f'{f"1:{c}" if c < 2 else "2"}:{v} 0.1 "{v}" {v}\n' for v, c in GROUP_OF.items()]
    scores = pcma.json("score", save("found.tree", "".join(rows)), truth)
    assert (scores["level"], scores["levels"][0]["f1"]) == (2, 1)
    assert scores["f1"] < 1


def test_two_clusterings_are_both_named(pcma, save, truth):
    path = save("obs.csv", each_vertex("cell,louvain,leiden\n", "{v},0,{c}"))
    assert '--cover-columns 1,3 for "cell" by "leiden"' in pcma.error(3, "score", path, truth)
    assert pcma.json("score", path, truth, "--cover-columns=cell,leiden")["f1"] == 1
    assert pcma.json("score", truth, path, "--cover-columns=/1,3")["f1"] == 1


def test_score_warns_of_covers_that_share_few_labels(pcma, save, truth):
    assert "share few labels" in pcma.run("score", save("c", "a b c\nd e 1\n"), truth).stderr
    assert pcma.run("score", save("c", "1 2 3\n4 5 x\n"), truth).stderr == ""
