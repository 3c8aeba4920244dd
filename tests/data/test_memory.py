"""--memory: the amount that a refusal names is enough, is kept to, and changes no byte."""

import json
import os
import re

import pytest


@pytest.fixture(
    scope="module",
    params=["--vertices 20000", "--vertices 3000 --community-size 600 --memberships 1"],
)
def graph(pcma, request, tmp_path_factory):
    path = tmp_path_factory.mktemp("memory") / "graph.pcma"
    pcma("generate", "planted", *request.param.split(), "-o", path)
    return path


def least(pcma, graph):
    refusal = pcma.run("detect", graph, "--memory", "1M")
    assert refusal.stdout == ""
    return int(re.search(r"needs --memory (\d+)M", refusal.stderr)[1])


def test_the_named_amount_is_enough(pcma, graph, tmp_path):
    megabytes = least(pcma, graph)
    flags = ["--memory", f"{megabytes}M", "--report", tmp_path / "run.json", "--threads", 8]
    tight = pcma.run("detect", graph, *flags)
    assert "on disk" in tight.stderr
    assert tight.stdout == pcma("detect", graph)
    assert json.loads((tmp_path / "run.json").read_text())["peak_memory_bytes"] <= megabytes << 20

    failed = pcma.run("detect", graph, *flags, env={**os.environ, "TMPDIR": str(tmp_path / "no")})
    assert "set TMPDIR" in failed.stderr


def test_text_is_refused_while_it_is_read(pcma, planted):
    assert "reading this graph" in pcma.run("detect", planted, "--memory", "1M").stderr
