"""An output is what its name says, or is refused."""

import re
from pathlib import Path

import pytest

# Every ending that a reader goes by or refuses, so that a new one is tried without a word here.
READERS = Path(__file__).parents[2] / "host"
ENDINGS = sorted(
    {
        ending
        for folder in ["io", "formats", "covers"]
        for file in (READERS / folder).glob("*.cpp")
        for text in re.findall(r'"((?:\.[a-z0-9]+ ?)+)"', file.read_text())
        for ending in text.split()
        if ending[1].isalpha() or ending == ".7z"
    }
)
MAGIC = {".gz": b"\x1f\x8b", ".zst": b"\x28\xb5\x2f\xfd"}
NEVER_WRITTEN = {".bz2", ".xz", ".zip", ".tar", ".tgz", ".xlsx", ".npz", ".sif", ".clu", ".tree"}


def test_the_endings_are_found():
    assert {".gmt", ".metis", ".csv", *MAGIC, *NEVER_WRITTEN} <= set(ENDINGS)


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("what", ["graph", "cover"])
def test_what_is_written_reads_back(pcma, edges_in, save, tmp_path, ending, what):
    graph = save("given.txt", "1 2\n2 3\n1 3\n3 4\n4 5\n3 5\n5 6\n")
    cover = save("given.json", "[[1, 2, 3], [3, 4, 5, 6]]")
    path = tmp_path / f"written{ending}"
    result = pcma.run("convert", graph, path, *(["--cover", cover] if what == "cover" else []))
    if result.returncode != 0 or ending in NEVER_WRITTEN:
        assert (result.returncode, path.exists()) == (2, False)
    elif what == "graph" or ending in (".graphml", ".gexf"):
        assert edges_in(path) == edges_in(graph)
    else:
        assert pcma.json("score", path, cover)["f1"] == 1
    assert ending not in MAGIC or path.read_bytes().startswith(MAGIC[ending])
