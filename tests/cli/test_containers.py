"""Graphs that are compressed, or in an archive."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import tarfile
import zipfile

import pytest

GRAPH = "".join(f"{v} {v * 7 % 1000}\n" for v in range(1000)).encode()
ABOUT = b"This is one of the graphs that we made.\nIt is free to use in any way.\n"


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


PACKED = {
    "bzip2": bz2.compress(GRAPH[:999]) + bz2.compress(GRAPH[999:]),
    "xz": lzma.compress(GRAPH),
    "padded gzip": gzip.compress(GRAPH) + bytes(100_000),
    "zip": zipped({"données/g.txt": GRAPH, "__MACOSX/._g.txt": b"\0", "about.txt": ABOUT}),
    "gzip in a zip": zipped({"g.gz": gzip.compress(GRAPH)}),
    "tar": tarred({"./g/nodes.csv": b"id,name\n1,a\n", "./g/edges.csv": GRAPH}),
    "tar.bz2": bz2.compress(tarred({"README": b"x", "ent.g.name": b"a\n", "out.g": GRAPH})),
    "tar.gz": gzip.compress(tarred({"g": GRAPH})),
}


@pytest.mark.parametrize("name", PACKED)
def test_a_file_and_a_pipe_give_the_graph_within(pcma, edges_in, save, tmp_path, name):
    expected = edges_in("-", input=GRAPH.decode())
    path = save("packed", PACKED[name])
    assert edges_in(path, cwd=tmp_path) == expected
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as pipe:
        assert edges_in("-", stdin=pipe.stdout) == expected
    assert os.listdir(tmp_path) == ["packed"]


@pytest.mark.parametrize("name", ["bzip2", "xz", "gzip in a zip", "tar.gz"])
def test_damage_is_refused(pcma, save, name):
    whole = PACKED[name]
    middle = len(whole) // 2
    for damaged in [whole[:middle], whole[:middle] + b"\xff" * 8 + whole[middle + 8 :]]:
        assert "packed" in pcma.error(3, "stats", save("packed", damaged))


def test_several_graphs_are_listed_and_one_can_be_named(pcma, edges_in, save):
    path = save("two.zip", zipped({"a.txt": b"1 2\n", "é/b.adj": b"1 2 3\n"}))
    assert '"a.txt", "é/b.adj"' in pcma.error(3, "stats", path)
    assert edges_in(path / "é/b.adj") == {frozenset("12"), frozenset("13")}
    assert 'has no "c"' in pcma.error(3, "stats", path / "c")
    assert "named twice" in pcma.error(2, "convert", path / "a.txt", path)


def test_a_spreadsheet_is_refused_with_the_way_out(pcma, save):
    path = save("g.xlsx", zipped({"[Content_Types].xml": b"<Types/>", "xl/sheet1.xml": b"<a/>"}))
    assert "CSV" in pcma.error(3, "stats", path)


def test_a_bomb_meets_the_limit(pcma, save):
    path = save("bomb", bz2.compress((b"#" * 4095 + b"\n") * 256) * 300)
    assert "more than 256.0 MiB and 2,000 times its size" in pcma.error(3, "stats", path)


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_updated_archive_gives_its_last_member(edges_in, save, pack):
    class Updated:
        def items(self):
            return [("g.txt", b"1 2\n"), ("g.txt", b"3 4\n")]

    path = save("packed", pack(Updated()))
    assert edges_in(path) == edges_in(path / "g.txt") == {frozenset("34")}


def test_every_member_is_listed_under_its_whole_name(pcma, save):
    names = [f"replication/{'data/' * 12}wave{number}.txt" for number in range(30)]
    error = pcma.error(3, "stats", save("all.zip", zipped(dict.fromkeys(names, GRAPH))))
    assert all(name in error for name in names)
