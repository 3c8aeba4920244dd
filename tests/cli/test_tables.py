"""Which columns hold the ends, and which rows are no edges."""

import random

import pytest

WORDS = [first + last for first in ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"] for last in "klmnp"]
LABELS = {
    "numbers": list(map(str, range(30))),
    "words": WORDS,
    "codes": [f"{v // 10 + 40} {v + 500}" for v in range(30)],
}

# A head and a row, where i counts the rows, t is a time, w a small weight and k a kind.
TABLES = {
    "spaces in numbers": ("codes", "", "{a}\t{b}"),
    "spaces in a note": ("numbers", "", "{a}\t{b}\t{k}"),
    "spaces in headings": ("numbers", "Row Id\tSource Node\tTarget Node\n", "{i}\t{a}\t{b}"),
    "a tab before the weight": ("words", "", "{a} {b}\t{w}"),
    "ragged remarks": ("numbers", "", "{a} {b} {k}"),
    "an index": ("numbers", ",0,1\n", "{i},{a},{b}"),
    "an index with tabs": ("numbers", "\tx\ty\n", "{i}\t{a}\t{b}"),
    "an index and no header": ("numbers", "", "{i},{a},{b},{w}"),
    "an index before words": ("words", "", "{i} {a} {b}"),
    "row names": ("words", '"one" "other"\n', '"{i}" "{a}" "{b}"'),
    "row names before numbers": ("numbers", "from\tto\tweight\n", "{i}\t{a}\t{b}\t{w}"),
    "a time first": ("numbers", "", "{t} {a} {b} 3A 3B"),
    "an id and a date first": ("words", "", "{i},2020-01-{w},{a},{b}"),
    "a span of time last": ("numbers", "x,y,start,end\n", "{a},{b},{t},{t}"),
    "a kind between": ("words", "", "{a}\t{k}\t{b}\t0.{w}"),
    "a named kind between": ("words", "source,interaction,target\n", "{a},pp,{b}"),
    "twin names": ("words", "year,homeTeam,awayTeam\n", "19{w}0,{a},{b}"),
    "R's names": ("words", "V1,V2\n", "{a},{b}"),
    "pandas' names": ("words", "0,1\n", "{a},{b}"),
    "names unlike labels": ("words", "boss,staff\n", "{a},{b}"),
    "names in a comment": ("numbers", "#id\tgene A\tgene B\n", "{t}\t{a}\t{b}"),
    "counts": ("numbers", "30 {m}\n", "{a} {b}"),
    "counts over weights": ("numbers", "30 {m}\n", "{a} {b} {w}"),
    "a matrix's counts": ("numbers", "30 30 {m}\n", "{a} {b}"),
    "counts over words": ("words", "30 {m}\n", "{a} {b}"),
    "a title with a comma": ("words", "Table S1: edges, with weights\nV2,V1\n", "{a},{b}"),
    "a title set apart": ("words", "Graph Data\n\n", "{a} {b}"),
    "a title over counts": ("numbers", "My graph\n30 {m}\n", "{a} {b}"),
    "commas in cells": ("words", "from|to|note\n", "{a}|{b}|{k}, {k}"),
    "floats at one end": ("numbers", "", "{a},{b}.0"),
    "a title with a year": ("numbers", "Friends 2024\n", "{a} {b}"),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_ends_are_found(edges_in, save, pairs, name):
    kind, head, row = TABLES[name]
    labels, rng = LABELS[kind], random.Random(2)
    kinds = ["met", "is known to", "works with"]
    rows = [
        row.format(
            i=i, a=labels[a], b=labels[b], t=9000 + i // 3, w=rng.randint(1, 5), k=rng.choice(kinds)
        )
        for i, (a, b) in enumerate(pairs)
    ]
    path = save("table", head.format(m=len(pairs)) + "\n".join(rows))
    assert edges_in(path) == {frozenset((labels[a], labels[b])) for a, b in pairs}


def shapes(rng):
    """Graphs whose first column counts up, or has few values, as an index or a kind would."""
    for n in [5, 12, 40, 400]:
        yield [(v, (v + 1) % n) for v in range(n)]
        yield [(0, v) for v in range(1, n)]
        yield [(v, rng.randrange(v)) for v in range(1, n)]
        yield sorted({tuple(sorted(rng.sample(range(n), 2))) for _ in range(3 * n)})
        yield sorted({(1000 + rng.randrange(n), rng.randrange(n)) for _ in range(3 * n)})


def test_whole_weights_are_not_taken_for_vertices(edges_in, save):
    rng = random.Random(3)
    for edges in shapes(rng):
        path = save("g", "".join(f"{a} {b} {rng.randint(1, 9)}\n" for a, b in edges))
        assert edges_in(path) == {frozenset(map(str, edge)) for edge in edges}


def test_a_long_sorted_list_is_judged_by_more_than_its_start(pcma, save):
    rng = random.Random(4)
    rows = [
        f"{a} {b} {rng.randint(9000, 15000)}\n"
        for a in range(2)
        for b in sorted(rng.sample(range(9000, 15000), 3000))
    ]
    rows += [f"{a} {a + step} 1\n" for a in range(9000, 15000) for step in (1, 2)]
    assert "columns 1 and 2" in pcma.run("stats", save("g", "".join(rows))).stderr


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("0 3 4\n1 4 5\n2 5 3\n3 3 6\n4 6 4\n5 5 6\n", ["--columns 2,3", "--columns 1,2"]),
        ("6 5\n1 2\n2 3\n3 4\n4 5\n5 6\n", ["--header yes", "--header no"]),
        ("x,y,value\na,a,0\na,b,1\na,c,0\n", ["--weighted", "--columns 1,2"]),
        ("a #b\n#b c\nc a\n", ["--comments ''"]),
    ],
)
def test_two_likely_readings_are_both_named(pcma, save, text, flags):
    error = pcma.error(3, "stats", save("g", text))
    for flag in flags:
        assert flag in error
        assert pcma("stats", save("g", text), *flag.replace("''", "").split(" "))


@pytest.mark.parametrize("head", ["\n% bip unweighted\n", "userId,movieId\n"])
def test_two_modes_stay_apart(pcma, edges_in, save, head):
    path = save("g", head + "1,1\n1,2\n2,1\n")
    assert edges_in(path) == set(map(frozenset, [("L1", "R1"), ("L1", "R2"), ("L2", "R1")]))
    assert "bipartite" in pcma.run("stats", path).stderr
    assert edges_in(path, "--input-format=edges") == {frozenset("12")}
    assert edges_in(save("h", "1 1\n"), "--input-format=bipartite") == {frozenset(["L1", "R1"])}


def test_the_summary_shows_the_columns_and_the_first_edge(pcma, save):
    path = save("g", "id,from,to,weight\n1,ann,bo,2\n2,bo,cy,3\n")
    assert (
        'columns 2 "from" and 3 "to", weights in 4 "weight"; the first edge is "ann" to "bo", on '
        "line 2" in pcma.run("detect", path, "--weighted").stderr
    )
