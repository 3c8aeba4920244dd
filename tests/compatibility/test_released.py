"""What was written against a release keeps working.

Each folder here is named after a released commit, and uses all that became public in it. Its files
are never edited: when one fails, mend the product. A new release adds a folder, and its digests.
"""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
GUARDS = ("program.cpp", "script.py", "commands.txt")

SHA256 = {
    "65612d8/program.cpp": "934f43603091e5a26cd5d3051cdb8532c8b8e0ee5ff038c3093bb01602b265b8",
    "65612d8/script.py": "1069a704a669320520a9964ffa59f1d77069fa47948857aa5ce8994a41f2ae4a",
    "65612d8/commands.txt": "d1120c57ee9ff3c6bd3ccb5bf09eb33592594be35d0518edc74ecd611a8e9df1",
    "5839bea/program.cpp": "bd8bcced26db8cd443182ce94d06340485fb73938c0a77162820fb749937c72e",
    "5839bea/script.py": "3dd9782bbf9df760159a06eb5a6da9ee769384a299ded3cb8f89878dad46eee9",
    "5839bea/commands.txt": "2aa84eb0778c14a07721771a97c5a9745223d5e8454129a5475475360524426a",
}

# The digests count too, so that deleting a folder is noticed.
RELEASES = sorted(
    {path.parent.name for name in GUARDS for path in HERE.glob(f"*/{name}")}
    | {key.split("/")[0] for key in SHA256}
)

# MPI runs as one rank, which needs no daemon and no network.
LONE_RANK = {
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self",
}

pytestmark = pytest.mark.parametrize("release", RELEASES)


def run(arguments, folder, **environment):
    return subprocess.run(
        arguments,
        cwd=folder,
        env={**os.environ, **environment},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        check=False,
    )


def check_json(path, keys, place):
    document = json.loads(path.read_text(encoding="utf-8"))
    for key in keys:
        steps, has_value, text = key.partition("=")
        value = document
        try:
            for step in steps.split("."):
                value = value[int(step) if isinstance(value, list) else step]
        except (LookupError, TypeError, ValueError):
            pytest.fail(f"{place}\n{steps} is missing")
        if not has_value:
            continue
        try:
            expected = json.loads(text)
        except json.JSONDecodeError:
            expected = text
        if type(expected) in (int, float):
            expected = pytest.approx(expected, abs=1e-5)
        assert value == expected, f"{place}\n{steps} is {value!r}"


@pytest.mark.parametrize("name", GUARDS)
def test_unedited(release, name):
    digest = hashlib.sha256((HERE / release / name).read_bytes()).hexdigest()
    assert digest == SHA256.get(f"{release}/{name}"), "a release's files are never edited"


def test_program(release, build, tmp_path):
    # A program finds the MPI module beside itself.
    program = shutil.copy(build / "tests" / f"released_{release}", tmp_path)
    if (build / "pcma-mpi.so").exists():
        shutil.copy(build / "pcma-mpi.so", tmp_path)
    result = run([program, tmp_path], tmp_path, **LONE_RANK)
    assert result.returncode == 0, result.stderr


def test_script(release, build, tmp_path):
    if not any((build / "python" / "pcma").glob("_core*.so")):
        pytest.skip("built without the Python package")
    script = HERE / release / "script.py"
    result = run([sys.executable, script, tmp_path], tmp_path, PYTHONPATH=str(build / "python"))
    assert result.returncode == 0, result.stderr


def test_commands(release, build, tmp_path):
    assert (build / "pcma").is_file(), "an installed pcma must not stand in for the build's"
    path = f"{build}{os.pathsep}{os.environ['PATH']}"
    lines = (HERE / release / "commands.txt").read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, 1):
        if not line or line.startswith("#"):
            continue
        place = f"{release}/commands.txt:{number}: {line}"
        expected, rest = line.split(" ", 1)
        if expected == "json":
            name, *keys = shlex.split(rest)
            check_json(tmp_path / name, keys, place)
            continue
        result = run(["bash", "-o", "pipefail", "-c", rest], tmp_path, PATH=path, **LONE_RANK)
        matches = result.returncode == int(expected.removeprefix("!"))
        assert matches != expected.startswith("!"), (
            f"{place}\nexited with {result.returncode}\n{result.stderr}"
        )
