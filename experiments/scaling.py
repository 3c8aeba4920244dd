"""Time against threads and devices, on one LFR graph."""

import re
import subprocess
from collections.abc import Iterator
from functools import cache

import pandas

from .graphs import lfr
from .methods import COMMAND, PRESETS
from .profiles import Setup, cores
from .runs import Run
from .store import Job, Store
from .sweeps import results_of

# Seeds of its own, so that no time comes from another experiment and hour.
_SEEDS = (1001, 1002, 1003)


@cache
def _gpu_count() -> int:
    report = subprocess.run([COMMAND, "doctor"], capture_output=True, text=True, check=False)
    return len(re.findall(r"^cuda:\d", report.stdout, re.MULTILINE))


def _run(setup: Setup, seed: int, preset: str, threads: int, device: str) -> Run:
    return Run(lfr(setup.profile.many_vertices), seed, preset, threads=threads, device=device)


def jobs(setup: Setup) -> Iterator[Job]:
    threads = sorted({min(2**i, cores()) for i in range(cores().bit_length() + 1)})
    places = [(count, "cpu") for count in threads] + [
        (cores(), "cuda:" + ",".join(map(str, range(count + 1)))) for count in range(_gpu_count())
    ]
    for seed in _SEEDS:
        for preset in PRESETS:
            yield from (_run(setup, seed, preset, *place).job(setup) for place in places)


def results(setup: Setup) -> pandas.DataFrame:
    """What was run, which may have been on another machine. `x` is the threads."""
    settings = " ".join(row["settings"] for row in Store(setup.folder).rows("runs"))
    places = sorted({(int(n), device) for device, n in re.findall(r"(\S+)×(\d+)", settings)})
    runs = [
        _run(setup, seed, preset, *place)
        for place in places
        for seed in _SEEDS
        for preset in PRESETS
    ]
    frame = results_of([(run.threads or 0, run) for run in runs], setup)
    return frame.assign(device=[run.device for run in runs])
