"""The harness on its tiny profile, with shell scripts standing in for rivals."""

import csv
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from experiments.claims import CLAIMS
from experiments.graphs import planted
from experiments.profiles import PROFILES, Setup
from experiments.report import FIGURES, claims_table, network_tables, rivals_table
from experiments.runs import Run
from experiments.store import Store
from experiments.study import recall

ROOT = Path(__file__).parents[2]
HARNESS = [sys.executable, "-m", "experiments", "tiny"]


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_every_experiment_runs_and_resumes(planted, tmp_path):
    sleeper = script(tmp_path / "oslom", "sleep 100")
    command = [*HARNESS, "-o", tmp_path, "--rival", f"oslom={sleeper}", "--timeout", "0.2"]
    command += ["--network", planted, planted.parent / "truth.txt"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as first:
        lines = [first.stderr.readline() for _ in range(4)]
        first.send_signal(signal.SIGINT)
        assert "resumes" in first.stderr.read()
    before = rows(tmp_path / "runs.csv")
    second = subprocess.run(command, capture_output=True, text=True, check=False)
    assert second.returncode == 0, second.stderr
    totals = [int(re.search(r"\[1/(\d+)\]", text)[1]) for text in (lines[0], second.stderr)]
    assert totals[1] <= totals[0] - 4

    runs = rows(tmp_path / "runs.csv")
    assert [row["seconds"] for row in runs[:3]] == [row["seconds"] for row in before[:3]]
    assert len({tuple(row.values())[:4] for row in runs}) == len(runs)
    outcomes = {(row["method"], row["status"], bool(row["nmi"])) for row in runs}
    assert outcomes == {
        ("paper-benchmark", "ok", True),
        ("default", "ok", True),
        ("oslom", "timeout", False),
        ("authors", "missing", False),
    }
    report = (tmp_path / "report.md").read_text()
    for name in [*FIGURES, "drawings-graph"]:
        assert f"{name}.png" in report
        assert (tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    assert "0.4 (timeout)" in report
    assert "0.4 (missing)" in report
    assert len(re.findall(r"\| (holds|\*\*differs\*\*|not tested) \|", report)) == len(CLAIMS)


def run_rival(method, tmp_path, path=None):
    setup = Setup(PROFILES["tiny"], tmp_path, paths={method: path}, threads=1)
    return Run(planted(200, 0.6, 1), 1, method).job(setup).work()["runs"][0]


@pytest.mark.parametrize(
    ("method", "text"),
    [
        ("gce", 'cat "$TRUTH"'),
        ("ego-splitting", 'cp "$TRUTH" "$2"'),
        ("bigclam", 'test "$3" = -c:5 && ! grep -q " " g.txt && cp "$TRUTH" bc_cmtyvv.txt'),
        ("oslom", 'mkdir $2_oslo_files; (echo "# a b"; echo 7; cat "$TRUTH") > $2_oslo_files/tp'),
        ("authors", 'cp "$TRUTH" out.txt'),
        ("slpa", 'echo 1 2 3 > a.icpm; cp "$TRUTH" b.icpm; : > c.icpm'),
    ],
)
def test_adapters_read_what_the_programs_write(method, text, tmp_path, monkeypatch):
    planted(200, 0.6, 1).load().truth.write(tmp_path / "truth.txt")
    monkeypatch.setenv("TRUTH", str(tmp_path / "truth.txt"))
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    for name in ("java", "el_to_al", "detect", "merge", "post-processing"):
        program = script(tmp_path / name, text)
    row = run_rival(method, tmp_path, tmp_path if method == "authors" else program)
    assert (row["status"], row["nmi"], row["communities"]) == ("ok", pytest.approx(1), 5)


@pytest.mark.parametrize("text", ["echo broken >&2; exit 3", "true", "echo a b > out.txt"])
def test_a_broken_rival_has_no_score(text, tmp_path):
    row = run_rival("ego-splitting", tmp_path, script(tmp_path / "rival", text))
    assert row["status"] == "failed"
    assert "nmi" not in row


def test_demon_itself(tmp_path):
    row = run_rival("demon", tmp_path)
    assert row["status"] == "ok"
    assert row["communities"] > 0


@pytest.mark.parametrize(
    "text",
    ["graph;seed\na;1\n", "My runs\ngraph,seed\n", "graph,seed\na\n", "", "graph,seed\né,1\n"],
)
def test_a_table_that_a_spreadsheet_changed_is_refused(text, tmp_path):
    (tmp_path / "runs.csv").write_text(text, "cp1252")
    with pytest.raises(ValueError, match=r"runs\.csv"):
        Store(tmp_path).rows("runs")


def test_recall_takes_the_best_community():
    assert recall({1, 2, 3, 4}, {1: [0, 1], 2: [1], 3: [1, 2], 4: []}) == 0.75


def test_the_manual_shows_the_committed_run(tmp_path):
    shutil.copytree(ROOT / "docs/reproduction", tmp_path, dirs_exist_ok=True)
    setup = Setup(PROFILES["paper"], tmp_path)
    manual = (ROOT / "docs/reproduction.md").read_text()
    for table in (claims_table(setup), rivals_table(setup), *network_tables(setup)):
        assert table in manual
    assert "not run" not in rivals_table(setup)
    assert all(draw(setup) is not None for _, draw in FIGURES.values())
