"""--level, --all-levels and --communities, and the commands that read their results."""

import csv
import json
import re

import pytest


@pytest.fixture(scope="module")
def stored(pcma, school, tmp_path_factory):
    folder = tmp_path_factory.mktemp("levels")
    for name in ["all.json", "all.csv"]:
        pcma("detect", school, "--all-levels", "-o", folder / name)
    years = [" ".join(map(str, range(first, first + 100))) for first in range(0, 500, 100)]
    (folder / "years.txt").write_text("\n".join(years))
    return folder


def cover(text):
    return [line.split() for line in text.splitlines()]


def test_json_has_each_level_as_level_n_writes_it(pcma, school, stored):
    result = json.loads((stored / "all.json").read_text())
    assert [len(level["communities"]) for level in result["levels"]] == [25, 5]
    assert result["communities"] == cover(pcma("detect", school, "-q"))
    assert result["communities"] == result["levels"][result["level"] - 1]["communities"]
    for number, level in enumerate(result["levels"], 1):
        assert level["communities"] == cover(pcma("detect", school, "--level", number))
    classes, years = result["levels"]
    for members, (parent,) in zip(classes["communities"], classes["parents"], strict=True):
        assert len(set(members) & set(years["communities"][parent])) > 15


def test_json_has_the_evidence_and_stability_of_each_level(pcma, school, stored):
    result = json.loads((stored / "all.json").read_text())
    plain = json.loads(pcma("detect", school, "--format=json"))
    for key in ["evidence", "stability"]:
        assert plain[key] == result[key] == result["levels"][result["level"] - 1][key]
        assert all(level[key] > 0.8 for level in result["levels"])


def test_the_table_has_a_level_column_and_is_the_default(pcma, school, stored):
    assert pcma("detect", school, "--all-levels") == (stored / "all.csv").read_text()
    rows = list(csv.DictReader((stored / "all.csv").read_text().splitlines()))
    assert {row["community"] for row in rows if row["level"] == "2"} == set("12345")
    assert "only one level" in pcma.error(2, "detect", school, "--all-levels", "--format=lines")


def test_the_summary_lists_the_levels(pcma, school):
    summary = pcma.run("detect", school).stderr
    assert re.search(
        r"level 1 +25 communities over 100.0% of vertices; "
        r"evidence \d.\d\d nats an edge, stability (0.9\d|1.00) \(this one\)",
        summary,
    )
    assert "level 2      5 communities" in summary


@pytest.mark.parametrize("name", ["all.json", "all.csv"])
def test_other_commands_take_levels(pcma, school, stored, name):
    scores = pcma.json("score", stored / name, stored / "years.txt")
    assert scores["f1"] == scores["levels"][0]["f1"] < 0.3
    years = pcma.json("score", stored / name, stored / "years.txt", "--level", 2)
    assert years == scores["levels"][1]
    assert years["f1"] > 0.95
    assert len(pcma.json("stats", school, stored / name, "--level", 2)["communities"]) == 5
    assert "no --level 3" in pcma.error(2, "score", stored / name, stored / name, "--level", 3)


def test_a_bad_level_in_a_file_is_named(pcma, stored, tmp_path):
    (tmp_path / "a.csv").write_text("vertex,community,belonging,level\n1,1,1,1\n2,1,1,top\n")
    assert "a.csv:3: expected a level" in pcma.error(3, "score", *[tmp_path / "a.csv"] * 2)
    result = {**json.loads((stored / "all.json").read_text()), "level": 3}
    (tmp_path / "a.json").write_text(json.dumps(result))
    assert "its level is 3" in pcma.error(3, "score", *[tmp_path / "a.json"] * 2)


def test_a_number_of_communities(pcma, school):
    assert len(cover(pcma("detect", school, "--communities", 7))) == 7
    assert "not 400: " in pcma.run("detect", school, "--communities", 400).stderr
    error = pcma.error(2, "detect", school, "--communities", 7, "--preset", "paper-benchmark")
    assert "--communities needs the refinement" in error
