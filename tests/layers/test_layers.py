"""The layers point one way. Their order is the one that host/CMakeLists.txt declares."""

import json
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = {".cpp", ".hpp", ".cu", ".cuh"}


@pytest.fixture(scope="module")
def layers(build):
    """The name, folders and object files of each layer."""
    rows = (line.split("|") for line in (build / "tests/layers.txt").read_text().splitlines())
    return [(name, folders.split(";"), objects.split(";")) for name, folders, objects in rows]


def includes(folder):
    """Each file below `folder`, with each of the project's headers that it includes."""
    for file in (path for path in folder.rglob("*") if path.suffix in SOURCES):
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', file.read_text(), re.MULTILINE):
            places = (file.parent, ROOT / "include", ROOT / "host", ROOT / "cuda")
            header = next((place / name for place in places if (place / name).is_file()), None)
            if header:
                yield file, header.resolve()


def symbols(objects, *flags):
    objects = [name for name in objects if name.endswith(".o")]  # Not the precompiled header.
    listing = subprocess.check_output(["nm", "--portability", *flags, *objects], text=True)
    return [line.split()[:2] for line in listing.splitlines() if not line.endswith(":")]


def test_a_folder_includes_only_those_before_it(layers):
    names = [folder for _, folders, _ in layers for folder in folders]
    order = [ROOT / "include", *(ROOT / n if n == "cuda" else ROOT / "host" / n for n in names)]
    assert {path for path in (ROOT / "host").iterdir() if path.is_dir()} <= set(order)
    wrong = [
        f"{file} includes {header}"
        for place, folder in enumerate(order)
        for file, header in includes(folder)
        if not any(header.is_relative_to(earlier) for earlier in order[: place + 1])
    ]
    assert wrong == []


def test_a_layer_calls_none_that_comes_after_it(layers):
    """The public headers declare functions of all layers, so includes alone would not show it."""
    later = {}
    for name, _, objects in reversed(layers):
        called = [symbol for symbol, _ in symbols(objects, "--undefined-only")]
        assert {symbol: later[symbol] for symbol in called if symbol in later} == {}, name
        later |= {symbol: name for symbol, kind in symbols(objects) if kind == "T"}
    assert any("detect" in symbol for symbol in later)


@pytest.mark.parametrize("front_end", ["cli", "python"])
def test_a_front_end_sees_only_the_public_headers(build, front_end):
    allowed = (ROOT / "include", ROOT / front_end)
    for file, header in includes(ROOT / front_end):
        assert any(map(header.is_relative_to, allowed)), f"{file} includes {header}"
    entries = json.loads((build / "compile_commands.json").read_text())
    commands = [e["command"] for e in entries if f"CMakeFiles/pcma_{front_end}.dir" in e["command"]]
    if not commands:
        pytest.skip(f"{front_end} is not built")
    for command in commands:
        assert f"{ROOT}/include" in command
        assert f"{ROOT}/host" not in command
        assert f"{ROOT}/cuda" not in command
