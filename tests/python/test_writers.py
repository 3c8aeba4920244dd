"""What pandas, NetworkX, igraph and SciPy write by default is read right, or refused by name."""

import json
import random
import re
import sqlite3
import warnings
from contextlib import closing

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pcma
import pytest
import scipy.io
import scipy.sparse

NAMES = {
    "from 0": lambda v: v,
    "sparse": lambda v: 37 * v + 5,
    "zeros": lambda v: f"{v:03}",
    "decimals": lambda v: f"{v}.5",
    "words": lambda v: ["source", "NA", "to", "id", "nan", "True"][v] if v < 6 else f"v{v}",
    "unicode": lambda v: f"Zoë{v}東京",
    "some spaces": lambda v: f"New York{v}" if v % 3 == 1 else f"Rome{v}",
    "all spaces": lambda v: f"Ann{v} Lee{v}",
    "numbers with spaces": lambda v: f"{v // 4} {100 + v}",
    "marks": lambda v: ["a,b", "c;d", "e|f", "g'h", "i&j", "<k>", "l#m", "n%"][v % 8] + str(v),
    "quotes": lambda v: f'say"{v}"',
    "hashtags": lambda v: f"#tag{v}" if v % 3 == 2 else f"user{v}",
}


def random_graph(seed, naming):
    rng = random.Random(seed)
    n = rng.choice([8, 25, 90])
    graph = nx.gnm_random_graph(n, n * rng.choice([2, 3]), seed)
    graph.add_edges_from((v, v + 1) for v in range(n - 1))
    if seed % 3 != 0:
        for *_, data in graph.edges(data=True):
            data["weight"] = rng.randint(1, 9) if seed % 3 == 1 else rng.random() + 0.1
    return nx.relabel_nodes(graph, NAMES[naming])


def as_igraph(graph):
    return igraph.Graph.from_networkx(nx.relabel_nodes(graph, str), vertex_attr_hashable="name")


def dumping(to_data):
    return lambda graph, path: path.write_text(json.dumps(to_data(graph)))


def frames(method, to_frame=nx.to_pandas_edgelist, **needed):
    return lambda graph, path: getattr(to_frame(graph), method)(path, **needed)


def by_igraph(method, *needed):
    return lambda graph, path: getattr(as_igraph(graph), method)(str(path), *needed)


def matrices(write, layout="csr"):
    return lambda graph, path: write(
        path, nx.to_scipy_sparse_array(graph, format=layout, dtype=float)
    )


def to_sql(graph, path):
    with closing(sqlite3.connect(path)) as database:
        nx.to_pandas_edgelist(graph).to_sql("edges", database)


def to_dimacs(graph, path):
    as_igraph(graph).write_dimacs(str(path), 0, 1, [1] * graph.number_of_edges())


def nameless(graph):
    return pd.DataFrame(list(graph.edges))


# A writer that keeps no names numbers the vertices from 0 or from 1.
READ = {
    "pandas.csv": (frames("to_csv"), None),
    "pandas.csv.zip": (frames("to_csv"), None),
    "pandas.tar.xz": (frames("to_csv"), None),
    "nameless.csv": (frames("to_csv", nameless), None),
    "matrix.csv": (frames("to_csv", nx.to_pandas_adjacency), None),
    "pandas.json": (frames("to_json"), None),
    **{
        f"{kind}.json": (frames("to_json", orient=kind), None)
        for kind in ("split", "index", "table")
    },
    "matrix.json": (frames("to_json", nx.to_pandas_adjacency), None),
    "nx.gexf": (nx.write_gexf, None),
    "nx.gml": (nx.write_gml, None),
    "nx.graphml": (nx.write_graphml, None),
    "multiline.adjlist": (nx.write_multiline_adjlist, None),
    "node-link.json": (dumping(nx.node_link_data), None),
    "adjacency.json": (dumping(nx.adjacency_data), None),
    "cytoscape.json": (dumping(nx.cytoscape_data), None),
    "lists.json": (dumping(nx.to_dict_of_lists), None),
    "dicts.json": (dumping(nx.to_dict_of_dicts), None),
    "igraph.adj": (by_igraph("write_adjacency"), 0),
    "igraph.edges": (by_igraph("write_edgelist"), 0),
    "igraph.dimacs": (to_dimacs, 1),
    "igraph.dot": (by_igraph("write_dot"), None),
    "igraph.gml": (by_igraph("write_gml"), None),
    "igraph.graphml": (by_igraph("write_graphml"), None),
    "igraph.graphmlz": (by_igraph("write_graphmlz"), None),
    "igraph.lgl": (by_igraph("write_lgl"), None),
    "sparse.mtx": (matrices(scipy.io.mmwrite), 1),
    "dense.mtx": (matrices(lambda path, matrix: scipy.io.mmwrite(path, matrix.toarray())), 1),
    "csr.npz": (matrices(scipy.sparse.save_npz), 0),
    "csc.npz": (matrices(scipy.sparse.save_npz, "csc"), 0),
    "coo.npz": (matrices(scipy.sparse.save_npz, "coo"), 0),
    "dense.npy": (matrices(lambda path, matrix: np.save(path, matrix.toarray())), 0),
    "dense.txt": (matrices(lambda path, matrix: np.savetxt(path, matrix.toarray())), 0),
}

# These do not quote every name that needs it.
READ_OR_REFUSED = {
    "pandas.txt": (frames("to_string"), None),
    "nx.edgelist": (nx.write_edgelist, None),
    "weighted.edgelist": (nx.write_weighted_edgelist, None),
    "nx.adjlist": (nx.write_adjlist, None),
    "nx.net": (nx.write_pajek, None),
    "nx.dot": (nx.nx_pydot.write_dot, None),
    "igraph.ncol": (by_igraph("write_ncol"), None),
    "igraph.net": (by_igraph("write_pajek"), None),
}

REFUSED = {
    "a.xlsx": (frames("to_excel"), "spreadsheet"),
    "a.parquet": (frames("to_parquet"), "Parquet"),
    "a.feather": (frames("to_feather"), "Feather"),
    "a.orc": (frames("to_orc"), "ORC"),
    "a.h5": (frames("to_hdf", key="edges"), "HDF5"),
    "a.dta": (frames("to_stata"), "Stata"),
    "a.pkl": (frames("to_pickle"), "pickle"),
    "a.html": (frames("to_html"), "HTML"),
    "a.xml": (frames("to_xml"), "XML"),
    "a.md": (frames("to_markdown"), "Markdown"),
    "a.tex": (frames("to_latex"), "LaTeX"),
    "a.db": (to_sql, "SQLite"),
    "graph6": (nx.write_graph6, "graph6"),
    "sparse6": (nx.write_sparse6, "sparse6"),
    "nx.tex": (lambda graph, path: nx.write_latex(graph, str(path)), "LaTeX"),
    "drawing.txt": (lambda graph, path: nx.write_network_text(graph, str(path)), "drawing"),
    "tree.json": (dumping(lambda graph: nx.tree_data(nx.bfs_tree(graph, "v9"), "v9")), "JSON"),
    "a.lgr": (by_igraph("write_leda"), "LEDA"),
    "a.pickle": (by_igraph("write_pickle"), "pickle"),
    "a.picklez": (by_igraph("write_picklez"), "pickle"),
    "a.svg": (by_igraph("write_svg"), "SVG"),
    "a.mat": (matrices(lambda path, matrix: scipy.io.savemat(path, {"a": matrix})), "MATLAB"),
    "a.hb": (matrices(scipy.io.hb_write, "csc"), "Harwell"),
    "dia.npz": (matrices(scipy.sparse.save_npz, "dia"), "dia"),
}


def edges_or_error(path):
    try:
        graph = pcma.Graph(path)
    except ValueError as error:
        return error
    return {frozenset(str(graph.nodes[end]) for end in edge) for edge in graph.edges()}


@pytest.fixture(autouse=True)
def _quiet_writers():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


@pytest.mark.parametrize("name", [*READ, *READ_OR_REFUSED])
def test_nothing_is_misread(tmp_path, name):
    write, first = {**READ, **READ_OR_REFUSED}[name]
    path, right = tmp_path / name, 0
    for seed, naming in enumerate(naming for naming in NAMES for _ in range(6)):
        graph = random_graph(seed, naming)
        try:
            write(graph, path)
        except igraph.InternalError:  # It refuses names that the format cannot hold.
            continue
        if first is not None:
            graph = nx.convert_node_labels_to_integers(graph, first)
        found = edges_or_error(path)
        if name in READ_OR_REFUSED and re.search(r": .*(quote|spaces|comment)", str(found)):
            continue
        assert found == {frozenset(map(str, edge)) for edge in graph.edges}, (naming, seed)
        right += 1
    assert right >= 30


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_read_is_named(tmp_path, name):
    write, word = REFUSED[name]
    write(random_graph(5, "words"), tmp_path / name)
    with pytest.raises(ValueError, match=f"{name}: .*{word}"):
        pcma.Graph(tmp_path / name)


def test_networkx_reads_our_gexf_with_its_communities(tmp_path):
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), NAMES["marks"])
    cover = pcma.detect(graph)
    cover.write(tmp_path / "found.gexf")
    back = nx.read_gexf(tmp_path / "found.gexf")
    assert nx.utils.edges_equal(back.edges, graph.edges)
    assert {node for node, number in back.nodes("community") if number == 1} == cover[0]


def test_a_frame_of_cells_is_a_cover(tmp_path):
    cells = [f"AAC{v}-1" for v in range(6)]
    obs = pd.DataFrame({"louvain": [0] * 6, "leiden": [0, 0, 0, 1, 1, 1]}, index=cells)
    obs.to_csv(tmp_path / "obs.csv")
    cover = pcma.Cover(nx.path_graph(cells), tmp_path / "obs.csv", columns=(1, "leiden"))
    assert list(cover) == [set(cells[:3]), set(cells[3:])]
    with pytest.warns(UserWarning, match="share few nodes"):
        pcma.score(cover, [[0, 1, 2]])
