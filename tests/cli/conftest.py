import random

import pytest


@pytest.fixture
def save(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture(scope="session")
def pairs():
    """The edges of a graph on 0 to 29, in no order."""
    rng = random.Random(1)
    ring = {(v, v + 1) for v in range(29)}
    edges = sorted(ring | {tuple(sorted(rng.sample(range(30), 2))) for _ in range(60)})
    rng.shuffle(edges)
    return [edge if rng.random() < 0.5 else edge[::-1] for edge in edges]


@pytest.fixture(scope="session")
def edges_in(pcma):
    """A file's edges, as a set of sets of labels. An isolated vertex is a set of one."""

    def read(path, *flags, **options):
        rows = pcma("convert", path, *flags, **options).replace('"', "").splitlines()
        return {frozenset(row.split("\t")) for row in rows if row != "source\ttarget"}

    return read
