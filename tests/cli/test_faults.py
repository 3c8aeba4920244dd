import gzip
import os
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
        assert process.stderr.readline().startswith(b"graph")
        time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 130
    assert os.listdir(tmp_path) == []
