import gzip
import os
import resource
import signal
import subprocess
import time

import pytest


def test_a_bad_line_is_named_with_its_cause(pcma, tmp_path):
    graph = tmp_path / "graph.txt"
    graph.write_text("1 2\n" * 200_000 + "alice\n" + "3 4\n" * 200_000 + "bob\n")
    message = pcma.error(3, "detect", graph, "--threads", 4)
    assert f'{graph}:200001: expected two vertices, found one ("alice")' in message


def test_a_missing_file_is_named(pcma, tmp_path):
    assert "absent.txt: cannot read: No such file" in pcma.error(
        3, "detect", tmp_path / "absent.txt"
    )
    assert "Is a directory" in pcma.error(3, "detect", tmp_path)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--preset best", "paper-social"),
        ("--ego-communities 33", "--ego-communities must be from 0 to 32"),
        ("--min-similarity nan", "--min-similarity"),
        ("--threads -1", "--threads"),
        ("--seed 1.5", "whole number"),
        ("--format xml", "json"),
        ("--colour", "pcma detect --help"),
    ],
)
def test_a_bad_flag_is_named(pcma, planted, flags, words):
    assert words in pcma.error(2, "detect", planted, *flags.split())


def test_no_subcommand_shows_the_choices(pcma):
    assert "detect" in pcma.error(2)
    assert "planted" in pcma.error(2, "generate")


@pytest.mark.parametrize("flag", ["-o", "--report"])
def test_an_unwritable_output_fails_before_the_input_is_read(pcma, tmp_path, flag):
    message = pcma.error(4, "detect", tmp_path / "absent", flag, tmp_path / "no" / "out.txt")
    assert "out.txt: cannot write" in message


def test_the_input_is_never_overwritten(pcma, planted):
    assert "named twice" in pcma.error(2, "detect", planted, "-o", planted)


def test_a_failed_run_leaves_the_earlier_output_whole(pcma, planted, tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(planted.read_bytes())[:-20])
    (tmp_path / "out.txt").write_text("earlier\n")
    assert "cut short" in pcma.error(3, "detect", tmp_path / "cut.gz", "-o", tmp_path / "out.txt")
    assert (tmp_path / "out.txt").read_text() == "earlier\n"
    assert sorted(os.listdir(tmp_path)) == ["cut.gz", "out.txt"]


def test_ctrl_c_exits_with_130_and_leaves_no_file(pcma, planted, tmp_path):
    endless = ["--restarts=10000", "--max-iterations=100000", "--tolerance=0"]
    with subprocess.Popen(
        [pcma.path, "detect", planted, "-o", tmp_path / "out.txt", *endless], stderr=subprocess.PIPE
    ) as process:
        try:
            assert any(line.startswith(b"graph") for line in process.stderr)
            time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=30) == 130
        finally:
            process.kill()
    assert os.listdir(tmp_path) == []


BOMB = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a SYSTEM "absent">]><graphml>&a;</graphml>'
BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g", BANNER + "3 3 2\n1 2\n", "ends after 1 of the 2 entries"),
        ("g", BANNER + "3 3 1\n1 2\n2 3\n", "g:4: more than the 1 entry"),
        ("g", BANNER + "3 3 1\n1 4\n", "g:3: expected a vertex from 1 to 3"),
        ("g", BANNER.replace("general", "symmetric") + "3 4 1\n1 2\n", "square"),
        ("g", BANNER + "9999999999 9999999999 0\n", "past the limit"),
        ("g.graph", "3 5\n2\n1 3\n2\n", "promises 3 vertices and 5 edges"),
        ("g.graph", "2 1\n2\n1\n1\n", "more than the 2 vertices"),
        ("g", "*Vertices 2\n*Edges\n1 3\n", "g:3: expected a vertex from 1 to 2"),
        ("g", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "no node's id"),
        ("g", "graph [ node [ id 1 ]", "cut short"),
        ("g", "graph [ " + "a [ " * 300, "deeper than 256"),
        ("g", "<graphml>" + "<a>" * 300, "deeper than 256"),
        ("g", '<graphml><graph><node id="a"/>', "cut short"),
        ("g", BOMB, "entities are not expanded"),
        ("g", '<?xml version="1.0"?><data/>', "XML other than GraphML"),
        ("g", "<gexf><graph><edge source='a' target='b'/></graph></gexf>", "no node's id"),
        ("g", '{"name": "x"}', "this is JSON, but not"),
        ("g", '{"nodes": [{"id": "a"}], "links": [{"source": 5, "target": 6}]}', "no node's id"),
        ("g", '{"nodes": [', "not well-formed JSON"),
        ("g", "[" * 300, "deeper than 256"),
        ("g", "graph { a -- b", "cut short"),
        ("g", "graph {" + "{" * 300, "deeper than 256"),
        ("g", "p edge 3 3\ne 1 2\n", "ends after 1 of the 3 edges"),
        ("g", "dl n=2\ndata:\n0 1 1", "cut short"),
        ("g", "nodedef>name\na\n", "no edgedef"),
        ("g.tgf", "1 a\n#\n1 2\n", "no node's id"),
        ("g.lgl", "# a\nb c\n", "g.lgl:2: expected #"),
        ("g", "*Vertices 2\n1 a\n2 b\n*States\n", "Infomap's"),
        ("g", "1,2\n2,3\n3,1\nTotal,6\n", "g:4: this is a row of totals"),
        ("g", "LEDA.GRAPH\nstring\nvoid\n-2\n", "LEDA"),
        ("g", "| a | b |\n|---|---|\n| c | d |\n", "Markdown"),
        ("g", "version https://git-lfs.github.com/spec/v1\noid x\nsize 9\n", "git lfs pull"),
        ("g", "<!DOCTYPE html>\n<html>Not found</html>", "HTML"),
        ("g", "PK\3\4", "zip archive"),
        ("g", 'a,b\nb,c\n"c,a\n', "g:3: a quoted cell"),
        ("g", "Rome Paris\nParis Bonn\nNew York Rome\n", "g:3: found 3 cells"),
        ("g", "1 2\n" * 10 + "\0\n", "g:11: a zero byte"),
    ],
)
def test_a_malformed_file_is_refused_with_its_cause(pcma, tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    assert words in pcma.error(3, "stats", tmp_path / name)


@pytest.mark.parametrize("name", ["g.gz", "g.zst", "g.pcma", "g.dat"])
def test_a_damaged_archive_or_binary_is_refused(pcma, planted, tmp_path, name):
    path = tmp_path / name
    pcma("convert", planted, path)
    whole = path.read_bytes()
    middle = len(whole) // 2
    for damaged in [whole[:-3], whole[:middle], whole[:middle] + b"\xff" * 8 + whole[middle + 8 :]]:
        path.write_bytes(damaged)
        assert name in pcma.error(3, "stats", path)


def test_a_zstd_header_cannot_demand_gigabytes(pcma, tmp_path):
    (tmp_path / "g").write_bytes(b"\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00")
    assert "zstd window" in pcma.error(3, "stats", tmp_path / "g")


def limited(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def test_a_full_disk_leaves_the_earlier_output_whole(pcma, planted, tmp_path):
    out = tmp_path / "out.txt"
    out.write_text("earlier\n")
    assert "too large" in pcma.error(
        4, "convert", planted, out, **limited(resource.RLIMIT_FSIZE, 99)
    )
    assert (os.listdir(tmp_path), out.read_text()) == (["out.txt"], "earlier\n")
    assert "No space left" in pcma.error(4, "detect", planted, "-o", "/dev/full")


def test_a_closed_pipe_is_reported(pcma, planted):
    reader, writer = os.pipe()
    os.close(reader)
    assert "Broken pipe" in pcma.error(4, "detect", planted, stdout=writer)


def test_exhausted_memory_is_reported(pcma, build):
    if "sanitize" in build.name:
        pytest.skip("AddressSanitizer cannot start under a memory limit")
    little = limited(resource.RLIMIT_AS, 400 << 20)
    assert "out of memory" in pcma.error(5, "generate", "planted", "--vertices=20000000", **little)
    header = BANNER + "2000000000 2000000000 0\n"
    assert "need about" in pcma.error(5, "stats", "-", input=header, **little)


def test_an_endless_line_is_refused(pcma):
    assert "longer than 256.0 MiB" in pcma.error(3, "stats", "-", input="x" * (257 << 20))
