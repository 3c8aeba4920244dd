"""Checkpoints and shards give the bytes of a plain run."""

import os
import signal
import struct
import subprocess
import time
import zlib

import pytest


@pytest.fixture(scope="module")
def plain(pcma, planted):
    return pcma("detect", planted, "--format", "json")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "new" / "checkpoint"


@pytest.fixture
def detect(pcma, planted, folder):
    return lambda *flags: pcma.run("detect", planted, "--checkpoint", folder, *flags)


def test_a_killed_run_resumes(pcma, planted, folder, detect, plain):
    folder.mkdir(parents=True)
    os.mkfifo(folder / "piece-00010.bin")  # The run waits here for its end.
    with subprocess.Popen([pcma.path, "detect", "-q", planted, "--checkpoint", folder]) as run:
        while run.poll() is None and not (folder / "piece-00009.bin").exists():
            time.sleep(0.01)
        run.kill()
    assert run.returncode == -signal.SIGKILL
    (folder / "piece-00010.bin").unlink()
    resumed = detect("--format", "json")
    assert "took 10 of 24 pieces" in resumed.stderr
    assert resumed.stdout == plain


def test_shards_at_once(pcma, planted, folder, detect, plain):
    count = 5
    command = [pcma.path, "detect", "-q", planted, "--checkpoint", folder, "--shard"]
    shards = [subprocess.Popen([*command, f"{i}/{count}"]) for i in range(1, count + 1)]
    assert [shard.wait() for shard in shards] == [0] * count
    joined = detect("--format", "json")
    assert "took 24 of 24 pieces" in joined.stderr
    assert joined.stdout == plain


def with_a_stranger(data):
    """Sound to the checksum, but its last member is no vertex."""
    body = data[16:-4] + struct.pack("<I", 10**6)
    return data[:12] + struct.pack("<I", zlib.crc32(body)) + body


def test_damaged_pieces_are_redone(folder, detect, plain):
    detect("--shard", "1/1")
    pieces = sorted(folder.glob("piece-*"))
    sound = [piece.read_bytes() for piece in pieces]
    damages = [
        lambda data: b"",
        lambda data: data[:-4],
        lambda data: data + b"\0",
        lambda data: data[:-4] + bytes([data[-4] ^ 1]) + data[-3:],
        lambda data: data[:24] + b"\xff" * 16 + data[40:],
        lambda data: b"\x1f\x8b" + data[2:],
        lambda data: sound[-1],
        with_a_stranger,
    ]
    for piece, damage in zip(pieces, damages, strict=False):
        piece.write_bytes(damage(piece.read_bytes()))
    mended = detect("--format", "json")
    assert f"redid {len(damages)} damaged pieces" in mended.stderr
    assert mended.stdout == plain
    assert [piece.read_bytes() for piece in pieces] == sound


def test_other_thresholds_reuse_step_1(pcma, planted, detect):
    detect()
    flags = ["--min-similarity", "0.3", "--min-partials", "4", "--refine-passes", "0"]
    again = detect(*flags)
    assert "took 24 of 24 pieces" in again.stderr
    assert again.stdout == pcma("detect", planted, *flags)


def test_another_run_is_refused_and_nothing_is_lost(pcma, planted, folder, detect, tmp_path):
    detect()
    before = {path: path.read_bytes() for path in folder.iterdir()}
    for flags in (["--seed", "2"], ["--min-belonging", "0.25"]):
        refused = detect(*flags)
        assert refused.returncode == 2
        assert f"made with {flags[0]}" in refused.stderr
    rewired = tmp_path / "rewired.txt"
    rewired.write_text("0 599\n" + planted.read_text().split("\n", 1)[1])
    assert "another graph" in pcma.error(2, "detect", rewired, "--checkpoint", folder)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version":1', '"version":2', "newer pcma"),
        ("600]", "599]", "damaged"),
        ('"graph"', '"graf"', "damaged"),
        ("}", "", "damaged"),
    ],
)
def test_a_bad_manifest_is_refused(folder, detect, old, new, words):
    detect("--shard", "25/25")
    manifest = folder / "checkpoint.json"
    manifest.write_text(manifest.read_text().replace(old, new))
    refused = detect()
    assert refused.returncode == 3
    assert words in refused.stderr


def test_bad_flags(pcma, planted, folder, tmp_path):
    for shard in ("0/2", "3/2", "2", "a/b"):
        assert "--shard" in pcma.error(
            2, "detect", planted, "--checkpoint", folder, "--shard", shard
        )
    assert "needs a --checkpoint" in pcma.error(2, "detect", planted, "--shard", "1/2")
    flags = ["--checkpoint", folder, "--shard", "1/2", "-o", tmp_path / "out"]
    assert "takes no" in pcma.error(2, "detect", planted, *flags)
    assert "cannot make the folder" in pcma.run("detect", planted, "--checkpoint", planted).stderr


def test_an_empty_graph(pcma, folder):
    for _ in range(2):
        assert pcma("detect", "-", "--checkpoint", folder, input="") == ""
