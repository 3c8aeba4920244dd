"""The comparisons on benchmark graphs: each varies one parameter of a model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas

from .graphs import Model, lfr, planted
from .methods import METHODS, PRESETS
from .profiles import Profile, Setup
from .runs import Run
from .store import Job, Store

MEASURES = ["nmi", "omega", "f1", "seconds", "cpu_seconds"]


@dataclass(frozen=True)
class Sweep:
    name: str
    axis: str
    model: Callable[[Profile, float], Model]
    ego_communities: int = 5
    threads: int | None = None

    def runs(self, profile: Profile) -> Iterator[tuple[float, Run]]:
        for x in profile.points[self.name]:
            for seed in range(1, profile.realisations + 1):
                for method in METHODS:
                    if self._includes(profile, method, x, seed):
                        model = self.model(profile, x)
                        yield x, Run(model, seed, method, self.ego_communities, self.threads)

    def jobs(self, setup: Setup) -> Iterator[Job]:
        return (run.job(setup) for _, run in self.runs(setup.profile))

    def results(self, setup: Setup) -> pandas.DataFrame:
        """A row for each planned run, with its point `x`."""
        return results_of(list(self.runs(setup.profile)), setup)

    def _includes(self, profile: Profile, method: str, x: float, seed: int) -> bool:
        if method in PRESETS:
            return True
        effort = profile.rivals.get(method)
        if effort is None or self.name not in effort.points or seed > effort.realisations:
            return False
        points = effort.points[self.name]
        return points is None or x in points


def results_of(runs: list[tuple[float, Run]], setup: Setup) -> pandas.DataFrame:
    columns = ["graph", "seed", "method", "settings"]
    stored = {tuple(row[c] for c in columns): row for row in Store(setup.folder).rows("runs")}
    rows = [
        {"x": x, **run.key, **stored.get(tuple(run.key.values()), {"status": "not run"})}
        for x, run in runs
    ]
    frame = pandas.DataFrame(
        rows, columns=["x", *columns, "status", "detail", "hardware", *MEASURES]
    )
    frame[MEASURES] = frame[MEASURES].apply(pandas.to_numeric)
    return frame


def slope(runs: pandas.DataFrame) -> float | None:
    """Of the least-squares line through the mean times, on logarithmic axes."""
    times = runs[runs["status"] == "ok"].groupby("x")["cpu_seconds"].mean()
    return float(np.polyfit(np.log(times.index), np.log(times), 1)[0]) if len(times) > 1 else None


DENSITY = Sweep("density", "Density $p$", lambda profile, x: planted(profile.vertices, density=x))
MEMBERSHIPS = Sweep(
    "memberships",
    r"Memberships $\langle c\rangle$",
    lambda profile, x: planted(profile.vertices, memberships=x),
    ego_communities=10,
)
MEMBERSHIPS_LARGE = Sweep(
    "memberships-large",
    MEMBERSHIPS.axis,
    lambda profile, x: planted(profile.many_vertices, memberships=x),
    ego_communities=10,
)
OVERLAP = Sweep("overlap", "Overlapping fraction", lambda profile, x: lfr(profile.vertices, x))
TIME = Sweep("time", "Vertices $n$", lambda _, x: lfr(int(x)), threads=1)

SWEEPS = (DENSITY, MEMBERSHIPS, MEMBERSHIPS_LARGE, OVERLAP, TIME)
