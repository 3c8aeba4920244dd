"""Fixtures for the tests that drive a build from outside."""

import json
import os
import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


class Command:
    """The built `pcma` command."""

    def __init__(self, path):
        self.path = path

    def run(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        return subprocess.run(
            [self.path, *map(str, arguments)], encoding="utf-8", check=False, **options
        )

    def __call__(self, *arguments, **options):
        """Standard output of a run that must succeed."""
        result = self.run(*arguments, **options)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json"))

    def error(self, code, *arguments, **options):
        """Standard error of a run that must exit with `code`."""
        result = self.run(*arguments, **options)
        assert result.returncode == code, result.stderr
        return result.stderr


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("PCMA_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def pcma(build):
    return Command(build / "pcma")


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "tests" / "fixtures"


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("PCMA_DATA"):
        pytest.skip("PCMA_DATA is not set")
    return Path(os.environ["PCMA_DATA"]).resolve()


@pytest.fixture(scope="session")
def planted(pcma, tmp_path_factory):
    """A small edge list, with its communities beside it in truth.txt."""
    graph = tmp_path_factory.mktemp("planted") / "graph.txt"
    flags = "--vertices 600 --background-degree 3 --community-size 25 --memberships 1 --density 0.5"
    pcma("generate", "planted", *flags.split(), "-o", graph, "--truth", graph.parent / "truth.txt")
    return graph


@pytest.fixture(scope="session")
def school(tmp_path_factory):
    """A weighted edge list with two levels: classes of 20 in years of 100."""
    rng = random.Random(1)
    lines = [
        f"{v} {v // size * size + rng.randrange(size)} {round(weight * rng.expovariate(1), 2)}\n"
        for v in range(500)
        for size, links, weight in [(20, 6, 9), (100, 3, 3), (500, 1, 1)]
        for _ in range(links)
    ]
    graph = tmp_path_factory.mktemp("school") / "school.txt"
    graph.write_text("".join(lines))
    return graph
