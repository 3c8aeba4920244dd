"""An adapter for each program, with the paper's settings.

An adapter finds the graph in g.txt, with tabs between the ends of an edge. It returns files with a
community on each line. Of several, the best is taken.
"""

import hashlib
import shutil
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import pcma

from .sandbox import NoResultError, Sandbox

COMMAND = Path(pcma.__file__).parent / "pcma"
PRESETS = ("paper-benchmark", "default")


@dataclass(frozen=True)
class Task:
    """What a method may be told."""

    true_count: int
    ego_communities: int
    threads: int
    device: str


Adapter = Callable[[Sandbox, Path, Task], list[Path]]


def _ours(preset: str) -> Adapter:
    def run(box: Sandbox, program: Path, task: Task) -> list[Path]:
        flags = f"detect g.txt -q --preset {preset} --threads {task.threads} --device {task.device}"
        if preset != "default":
            flags += f" --ego-communities {task.ego_communities}"
        return [box.run(program, flags=flags)]

    return run


def _authors(box: Sandbox, folder: Path, task: Task) -> list[Path]:
    box.run(folder / "el_to_al", flags="-e g.txt -a g.dat -p", timed=False)
    box.run(folder / "detect", flags=f"-n {task.ego_communities} -i g.dat -o p.dat")
    box.run(folder / "merge", flags="-t 0.1 -z 4 -i p.dat -o m.dat")
    box.run(folder / "post-processing", flags="-i m.dat -o out.txt")
    return [box.folder / "out.txt"]


def _demon(box: Sandbox, python: Path, _: Task) -> list[Path]:
    return [box.run(python, Path(__file__).with_name("run_demon.py"), "g.txt")]


def _slpa(box: Sandbox, jar: Path, _: Task) -> list[Path]:
    if shutil.which("java") is None:
        raise NoResultError("missing", "java is not installed")
    box.run("java", "-jar", jar, flags="-i g.txt -d . -Sym 1 -t 100 -seed 1")
    return sorted(box.folder.glob("*.icpm"))  # One for each threshold.


def _oslom(box: Sandbox, program: Path, _: Task) -> list[Path]:
    box.run(program, flags="-f g.txt -uw -r 10 -hr 0 -seed 1")
    return [box.folder / "g.txt_oslo_files/tp"]


def _bigclam(box: Sandbox, program: Path, task: Task) -> list[Path]:
    box.run(program, flags=f"-i:g.txt -o:bc_ -c:{task.true_count} -nt:1")
    return [box.folder / "bc_cmtyvv.txt"]


def _gce(box: Sandbox, program: Path, _: Task) -> list[Path]:
    return [box.run(program, flags="g.txt 4 0.6 1.0 0.75")]


def _ego_splitting(box: Sandbox, program: Path, _: Task) -> list[Path]:
    box.run(program, flags="g.txt out.txt")
    return [box.folder / "out.txt"]


def _partition(name: str) -> Adapter:
    def run(box: Sandbox, python: Path, _: Task) -> list[Path]:
        script = Path(__file__).parents[1] / "bench/run_partition.py"
        box.run(python, script, flags=f"{name} g.txt out.txt report.json")
        return [box.folder / "out.txt"]

    return run


@dataclass(frozen=True)
class Method:
    label: str
    adapter: Adapter
    colour: str
    marker: str


METHODS = {
    "paper-benchmark": Method("paper-benchmark", _ours("paper-benchmark"), "#0072b2", "o"),
    "default": Method("default", _ours("default"), "#d55e00", "s"),
    "authors": Method("Authors' PCMA", _authors, "#56b4e9", "x"),
    "demon": Method("DEMON", _demon, "#8c613c", "v"),
    "slpa": Method("SLPA", _slpa, "#cc79a7", "^"),
    "oslom": Method("OSLOM", _oslom, "#000000", "D"),
    "bigclam": Method("BIGCLAM", _bigclam, "#7b5cb8", "*"),
    "gce": Method("GCE", _gce, "#e69f00", "+"),
    "ego-splitting": Method("Ego-splitting", _ego_splitting, "#009e73", "p"),
    "leiden": Method("Leiden", _partition("leiden"), "#7f8c99", "<"),
    "infomap": Method("Infomap", _partition("infomap"), "#b5a800", ">"),
}
FROM_PYPI = {"demon": "demon", "leiden": "igraph", "infomap": "infomap"}
NEED_A_PATH = [name for name in METHODS if name not in (*PRESETS, *FROM_PYPI)]


def locate(method: str, paths: Mapping[str, Path]) -> tuple[Path, str]:
    """The program of `method`, and its version: a checksum, where it states none."""
    if method in PRESETS:
        return COMMAND, pcma.__version__
    if method in FROM_PYPI:
        try:
            return Path(sys.executable), metadata.version(FROM_PYPI[method])
        except metadata.PackageNotFoundError:
            raise NoResultError("missing", f"pip install {FROM_PYPI[method]}") from None
    if method not in paths:
        raise NoResultError("missing", f"give --rival {method}=PATH")
    program = paths[method] / "detect" if method == "authors" else paths[method]
    return paths[method], "sha256:" + hashlib.sha256(program.read_bytes()).hexdigest()[:12]
