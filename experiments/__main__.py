"""Runs the experiments that have no result yet, then draws the figures and writes the report."""

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from . import scaling, sizes, study
from .graphs import Network
from .methods import METHODS, NEED_A_PATH, PRESETS
from .profiles import PROFILES, Effort, Setup, cores
from .report import write_report
from .store import Job, Store
from .sweeps import SWEEPS

EXPERIMENTS: dict[str, Callable[[Setup], Iterable[Job]]] = {
    "sizes": sizes.jobs,
    **{sweep.name: sweep.jobs for sweep in SWEEPS},
    "scaling": scaling.jobs,
    "networks": study.jobs,
}


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).absolute()


def rival(text: str) -> tuple[str, Path]:
    name, _, path = text.partition("=")
    if name not in NEED_A_PATH or not path:
        raise argparse.ArgumentTypeError(f"give NAME=PATH, with one of {', '.join(NEED_A_PATH)}")
    program = existing(f"{path}/detect" if name == "authors" else path)
    if not program.is_file() or not (name == "slpa" or os.access(program, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{program} is not a program")
    return name, existing(path)


def parse_arguments() -> tuple[argparse.Namespace, Setup]:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__)
    add = parser.add_argument
    add("profile", nargs="?", choices=PROFILES, default="quick")
    add("-o", "--output", type=Path, metavar="FOLDER", help="default: results/PROFILE")
    add("--only", nargs="*", choices=EXPERIMENTS, default=EXPERIMENTS, help="none only redraws")
    add("--methods", nargs="+", choices=METHODS, default=METHODS, help="run only these")
    add("--rival", type=rival, action="append", default=[], metavar="NAME=PATH")
    add(
        "--network",
        type=existing,
        nargs="+",
        action="append",
        default=[],
        metavar=("GRAPH", "GROUPS"),
        help="a graph for the real-network study, and its metadata groups if it has any",
    )
    add("--all-points", action="store_true", help="run every rival wherever the presets run")
    add("--timeout", type=float, metavar="SECONDS", help="for one run of a rival")
    add("--threads", type=int, default=cores(), help="for the presets, where time is not compared")
    add("--retry", action="store_true", help="also repeat the runs that timed out or failed")
    arguments = parser.parse_args()

    if any(len(files) > 2 for files in arguments.network):
        parser.error("--network takes a graph and at most one file of groups")
    networks = [Network(*files) for files in arguments.network]
    if len({network.name for network in networks}) < len(networks):
        parser.error("two networks have the same name, which is the file's up to its first dot")
    profile = PROFILES[arguments.profile]
    if arguments.timeout is not None:
        profile = replace(profile, timeout=arguments.timeout)
    if arguments.threads < 1 or not profile.timeout > 0:
        parser.error("--threads and --timeout must be above 0")
    if arguments.all_points:
        everything = Effort(dict.fromkeys(profile.points), profile.realisations)
        profile = replace(profile, rivals={m: everything for m in METHODS if m not in PRESETS})
    folder = arguments.output or Path("results") / arguments.profile
    return arguments, Setup(profile, folder, networks, dict(arguments.rival), arguments.threads)


def pending_jobs(arguments: argparse.Namespace, setup: Setup) -> list[Job]:
    store = Store(setup.folder)
    settled = ("ok",) if arguments.retry else ("ok", "timeout", "failed")
    jobs = {
        (job.table, *job.key.values()): job
        for name in arguments.only
        for job in EXPERIMENTS[name](setup)
        if "method" not in job.key or job.key["method"] in arguments.methods
    }
    done = {
        table: [row for row in store.rows(table) if row.get("status", "ok") in settled]
        for table in {job.table for job in jobs.values()}
    }
    return [
        job
        for job in jobs.values()
        if not any(job.key.items() <= row.items() for row in done[job.table])
    ]


def main() -> None:
    arguments, setup = parse_arguments()
    jobs = pending_jobs(arguments, setup)
    for number, job in enumerate(jobs, 1):
        print(f"[{number}/{len(jobs)}] {job}", end="", file=sys.stderr, flush=True)
        start = time.monotonic()
        tables = job.work()
        Store(setup.folder).save(job, tables)
        status = tables[job.table][0].get("status", "ok")
        print(f": {status}, {time.monotonic() - start:.1f} s", file=sys.stderr)
    print(write_report(setup))


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        print("\nInterrupted. The same command resumes.", file=sys.stderr)
        sys.exit(130)
    except (OSError, ValueError) as error:
        sys.exit(f"\nerror: {error}")
