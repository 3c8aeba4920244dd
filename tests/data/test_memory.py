"""--memory: the amount that a refusal names is enough, is kept to, and changes no byte."""

import gzip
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


def run_in_the_least(pcma, graph, report, *options):
    """Checks a run in the amount that a refusal names, and returns its flags and its notes."""
    refusal = pcma.run("detect", graph, *options, "--memory", "1M")
    assert refusal.stdout == ""
    megabytes = int(re.search(r"needs --memory (\d+)M", refusal.stderr)[1])
    flags = [*options, "--memory", f"{megabytes}M", "--report", report, "--threads", 8]
    tight = pcma.run("detect", graph, *flags)
    assert tight.stdout == pcma("detect", graph, *options)
    assert json.loads(report.read_text())["peak_memory_bytes"] <= megabytes << 20
    return flags, tight.stderr


def test_the_named_amount_is_enough(pcma, graph, tmp_path):
    _, notes = run_in_the_least(pcma, graph, tmp_path / "run.json")
    assert "coverage" in notes


def test_it_is_enough_for_a_graph_that_takes_every_partition(pcma, tmp_path):
    random = ["--vertices=40000", "--memberships=0", "--background-degree=16"]
    pcma("generate", "planted", *random, "-o", tmp_path / "graph.pcma")
    _, notes = run_in_the_least(pcma, tmp_path / "graph.pcma", tmp_path / "run.json")
    assert "no communities" in notes


def test_an_amount_that_is_enough_without_partitions_is_accepted_with_a_note(pcma, tmp_path):
    graph, report = tmp_path / "graph.pcma", tmp_path / "run.json"
    pcma("generate", "planted", "--vertices=50000", "-o", graph)
    run = pcma.run("detect", graph, "--memory=100M", "--report", report)
    assert run.returncode == 0
    assert "past --memory" in run.stderr
    assert json.loads(report.read_text())["peak_memory_bytes"] <= 100 << 20


def test_step_2_goes_to_disk_where_it_needs_most(pcma, graph, tmp_path):
    flags, notes = run_in_the_least(pcma, graph, tmp_path / "run.json", "--refine-passes=0")
    assert "on disk" in notes
    failed = pcma.run("detect", graph, *flags, env={**os.environ, "TMPDIR": str(tmp_path / "no")})
    assert "set TMPDIR" in failed.stderr


@pytest.mark.parametrize("row", ["{} {}\n", "a-long-label-{},a-long-label-{},2.5\n"])
@pytest.mark.parametrize(
    "shape", ["--vertices=30000", "--vertices=200000 --memberships=0 --background-degree=2"]
)
def test_the_first_amount_is_enough_for_text_too(pcma, tmp_path, shape, row):
    lines = pcma("generate", "planted", *shape.split()).splitlines()
    text = "".join(row.format(*line.split()) for line in lines)
    (tmp_path / "graph.gz").write_bytes(gzip.compress(text.encode(), 1))
    options = ["--weighted"] * ("," in row)
    run_in_the_least(pcma, tmp_path / "graph.gz", tmp_path / "run.json", *options)
