"""Runs a method on a benchmark graph, and scores it. The table is runs.csv."""

import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pcma

from .graphs import Model
from .methods import METHODS, PRESETS, Task, locate
from .profiles import Setup, hardware
from .sandbox import NoResultError, Sandbox
from .store import Job, Row, Tables


@dataclass(frozen=True)
class Run:
    model: Model
    seed: int
    method: str
    ego_communities: int = 5
    threads: int | None = None
    """Set where the time matters. Rivals always get one thread."""
    device: str = "cpu"

    @property
    def key(self) -> dict[str, str]:
        settings = []
        if self.method in ("paper-benchmark", "authors"):
            settings.append(f"K={self.ego_communities}")
        if self.method in PRESETS and self.threads is not None:
            settings.append(f"{self.device}×{self.threads}")
        return {
            "graph": self.model.name,
            "seed": str(self.seed),
            "method": self.method,
            "settings": " ".join(settings),
        }

    def job(self, setup: Setup) -> Job:
        return Job("runs", self.key, partial(self._attempt, setup))

    def _attempt(self, setup: Setup) -> Tables:
        try:
            program, version = locate(self.method, setup.paths)
            row = {"status": "ok", **self._measure(program, setup), "version": version}
        except NoResultError as error:
            row = {"status": error.status, "detail": str(error)}
        return {"runs": [{**row, "hardware": hardware()}]}

    def _measure(self, program: Path, setup: Setup) -> Row:
        graph, truth = self.model.load(self.seed)
        task = Task(len(truth), self.ego_communities, self.threads or setup.threads, self.device)
        with tempfile.TemporaryDirectory(prefix="pcma-") as folder:
            box = Sandbox(Path(folder), None if self.method in PRESETS else setup.profile.timeout)
            _write_edges(graph, box.folder / "g.txt")
            try:
                files = METHODS[self.method].adapter(box, program, task)
                covers = [pcma.Cover(graph, _read_communities(file)) for file in files]
            except (OSError, ValueError) as error:
                raise NoResultError("failed", str(error).replace(f"{folder}/", "")) from None
        if not covers:
            raise NoResultError("failed", "it wrote no cover")
        score = partial(pcma.score, truth=truth, vertices=graph.vertex_count, progress=False)
        scores, cover = max(((score(c), c) for c in covers), key=lambda pair: pair[0].nmi_lfk)
        return {
            "communities": len(cover),
            "nmi": scores.nmi_lfk,
            "omega": scores.omega,
            "f1": scores.f1,
            "seconds": box.seconds,
            "cpu_seconds": box.cpu_seconds,
        }


def _write_edges(graph: pcma.Graph, path: Path) -> None:
    pcma.Graph(graph.edges()).write(path)  # Without isolated vertices, which would be self-loops.
    path.write_bytes(path.read_bytes().replace(b" ", b"\t"))


def _read_communities(path: Path) -> list[list[int]]:
    """Comments and single vertices, which OSLOM writes, are left out."""
    lines = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    return [list(map(int, members)) for members in lines if len(members) > 1]
