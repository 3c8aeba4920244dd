"""A packed file that is cut anywhere, or has any bit flipped, gives its whole graph or an error.

The package is used for its speed. Its `ValueError` is the command's exit code 3.
"""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pcma
import pytest

HALVES = [
    "".join(f"{v} {v * 7 % 101}\n" for v in range(first, first + 30)).encode() for first in (1, 31)
]
WHOLE = b"".join(HALVES)


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(*members):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name, content in members:
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue().rstrip(b"\0").ljust(1024 * (len(members) + 1), b"\0")


def zstd(text, folder):
    edges = [line.split() for line in text.decode().splitlines()]
    pcma.Graph(edges).write(folder / "part.txt.zst")
    return (folder / "part.txt.zst").read_bytes()


ENDINGS = {"gzip": "gz", "bzip2": "bz2", "zstd": "zst"}
UPDATED = ("g.txt", HALVES[0]), ("g.txt", WHOLE)
# Each gives the streams of a file.
KINDS = {
    "gzip": lambda _: map(gzip.compress, HALVES),
    "bzip2": lambda _: map(bz2.compress, HALVES),
    "xz": lambda _: map(lzma.compress, HALVES),
    "zstd": lambda folder: [zstd(WHOLE, folder)],
    "zip": lambda _: [zipped(("README", b"Ours."), ("g.txt", WHOLE))],
    "stored zip": lambda _: [zipped(("g.txt", WHOLE), method=zipfile.ZIP_STORED)],
    "updated zip": lambda _: [zipped(*UPDATED)],
    "tar": lambda _: [tarred(("g.txt", WHOLE))],
    "updated tar.gz": lambda _: [gzip.compress(tarred(*UPDATED))],
    "tar.bz2": lambda _: [bz2.compress(tarred(("g.txt", WHOLE)))],
    "tar.xz": lambda _: [lzma.compress(tarred(("g.txt", WHOLE)))],
}


def edges_in(path, content):
    path.write_bytes(content)
    try:
        graph = pcma.Graph(path, threads=1)
    except ValueError:
        return None
    return graph.nodes, graph.edges().tolist()


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("kind", KINDS)
def test_damage_never_gives_another_graph(kind, tmp_path):
    streams = list(KINDS[kind](tmp_path))
    packed = b"".join(streams)
    expected = edges_in(tmp_path / "plain", WHOLE)
    path = tmp_path / f"g.{ENDINGS.get(ending := kind.split()[-1], ending)}"
    assert edges_in(path, packed) == expected

    def is_harmless(content):
        return edges_in(path, content) in (None, expected)

    cuts = [size for size in range(len(packed)) if not is_harmless(packed[:size])]
    assert cuts == [len(stream) for stream in streams[:-1]]
    # A tar has no checksum of its members.
    unchecked = range(512, 512 + len(WHOLE)) if kind == "tar" else ()
    flips = [
        (place, bit)
        for place in range(len(packed))
        for bit in (range(8) if kind == "updated zip" else [place % 8])
        if place not in unchecked
        and not is_harmless(
            packed[:place] + bytes([packed[place] ^ 1 << bit]) + packed[place + 1 :]
        )
    ]
    assert flips == []
