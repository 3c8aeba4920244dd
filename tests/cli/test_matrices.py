"""Matrices in text and in Matrix Market. tests/python has NumPy's and SciPy's own files."""

import pytest

NAMES = [f"{word} Vale" for word in ["Ash", "Box", "Elm", "Fir", "Oak", "Yew"]]
NUMBERS = list(map(str, range(6)))
WEIGHTS = {(0, 1): 2, (0, 2): 3, (1, 2): 1, (2, 3): 4, (3, 4): 2}
MATRIX = [[WEIGHTS.get((min(u, v), max(u, v)), 0) for v in range(6)] for u in range(6)]


def text(separator, head=(), names=None, cell=str):
    rows = [
        [*names[u : u + 1], *map(cell, row)] if names else map(cell, row)
        for u, row in enumerate(MATRIX)
    ]
    return "".join(separator.join(row) + "\n" for row in ([head] if head else []) + rows)


QUOTED = [f'"{name}"' for name in NAMES]
FORMS = {
    "bare": (text(" "), NUMBERS),
    "under a title": ("My matrix\n\n" + text(";"), NUMBERS),
    "named": (text(",", ["", *NAMES], NAMES), NAMES),
    "named in the corner": (text("\t", ["who", *NAMES], NAMES), NAMES),
    "numbered": (text(",", ["", *NUMBERS], NUMBERS), NUMBERS),
    "columns numbered": (text(",", NUMBERS), NUMBERS),
    "columns named": (text(",", NAMES), NAMES),
    "rows named": (text(",", (), NAMES), NAMES),
    "r": (text(" ", [name.replace(" ", ".") for name in QUOTED], QUOTED), NAMES),
    "empty cells": (text(",", ["", *NAMES], NAMES, lambda entry: str(entry or "")), NAMES),
    "array": (
        "%%MatrixMarket matrix array real general\n6 6\n" + text("\n"),
        list(map(str, range(1, 7))),
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_symmetric_matrix_has_each_edge_once(pcma, edges_in, save, form):
    content, labels = FORMS[form]
    path = save("matrix", content)
    edges = {frozenset((labels[u], labels[v])) for u, v in WEIGHTS}
    assert edges_in(path) == edges | {frozenset([labels[5]])}
    assert pcma.json("stats", path, "--weighted")["total_weight"] == sum(WEIGHTS.values())


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        (",a,b,c,d\nx,1,0,0,1\ny,0,1,1,1\n", "x-a x-d y-b y-c y-d"),
        ("1 0 0 1 1\n0 1 1 0 0\n", "L0-R0 L0-R3 L0-R4 L1-R1 L1-R2"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", "L1-R1 R2"),
        ("%%MatrixMarket matrix array real general\n1 2\n0\n3\n", "L1-R2 R1"),
        ("*Vertices 3 1\n*Matrix\n0 1\n", "1-3 2"),
        ("dl nr=1 nc=2\ndata:\n1 1\n", "L1-R1 L1-R2"),
    ],
)
def test_rows_and_columns_of_a_rectangle_stay_apart(edges_in, save, content, edges):
    assert edges_in(save("m", content)) == {frozenset(edge.split("-")) for edge in edges.split()}


def test_a_matrix_that_is_cut_short_is_refused(pcma, save):
    rows = FORMS["named"][0].splitlines(keepends=True)
    assert "cut short" in pcma.error(3, "stats", save("m", "".join(rows[:-1])))


def test_a_matrix_with_long_rows(pcma, save):
    n = 1500
    rows = (
        " ".join("1.0000000" if abs(u - v) == 1 else "0.0000000" for v in range(n))
        for u in range(n)
    )
    stats = pcma.json("stats", save("m", "\n".join(rows)))
    assert (stats["vertices"], stats["edges"]) == (n, n - 1)


def test_the_adjacency_list_of_a_clique_is_no_matrix(pcma, save):
    rows = (" ".join(map(str, [u, *(v for v in range(9) if v != u)])) for u in range(9))
    assert pcma.json("stats", save("g.adj", "\n".join(rows)))["edges"] == 36
