"""Any number of ranks gives the bytes of a plain run."""

import os
import shutil
import subprocess

import pytest

OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}

MPI_WITHOUT_THREADS = """
#include <mpi.h>
int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  return PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
}
"""


@pytest.fixture(scope="module")
def mpirun(build):
    if not (build / "pcma-mpi.so").exists() or not shutil.which("mpirun"):
        pytest.skip("built without MPI")
    return lambda *arguments: subprocess.run(
        ["mpirun", *map(str, arguments)],
        env={**os.environ, **OPEN_MPI},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=200,
        check=False,
    )


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize("preset", ["default", "paper-benchmark"])
def test_same_bytes(mpirun, pcma, tmp_path, ranks, preset):
    graph = tmp_path / "graph.pcma"
    pcma("generate", "planted", "--vertices", 2000, "-o", graph)
    flags = ["detect", graph, "--preset", preset, "--format", "json"]
    result = mpirun("-n", ranks, pcma.path, *flags, "--mpi", "-o", tmp_path / "out")
    assert f"first of {ranks} rank" in result.stderr
    assert (tmp_path / "out").read_text() == pcma(*flags)


def test_same_bytes_with_weights_and_levels(mpirun, pcma, school, tmp_path):
    flags = ["detect", school, "--weighted", "--all-levels", "--format", "json"]
    mpirun("-n", 3, pcma.path, *flags, "--mpi", "--checkpoint", tmp_path, "-o", tmp_path / "out")
    assert (tmp_path / "out").read_text() == pcma(*flags, "--checkpoint", tmp_path) == pcma(*flags)


def test_ranks_share_a_checkpoint(mpirun, pcma, planted, tmp_path):
    flags = ["detect", planted, "--checkpoint", tmp_path]
    pcma(*flags, "--shard", "2/2")
    result = mpirun("-n", 2, pcma.path, *flags, "--mpi")
    assert "rank 1: took 12 of 24" in result.stderr
    again = pcma.run(*flags)
    assert "took 24 of 24" in again.stderr
    assert result.stdout == again.stdout == pcma("detect", planted)


def test_more_ranks_than_work(mpirun, pcma, tmp_path):
    (tmp_path / "graph.txt").write_text("1 2\n")
    result = mpirun("-n", 3, pcma.path, "detect", tmp_path / "graph.txt", "--mpi")
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["--seed", 2], "other parameters"), (["--memory", "1K"], "needs --memory")],
)
def test_one_failing_rank_ends_all(mpirun, pcma, planted, tmp_path, flags, words):
    command = ["-n", 1, pcma.path, "detect", planted, "--mpi", "-o", tmp_path / "out"]
    result = mpirun(*command, ":", *command, *flags)
    assert result.returncode != 0
    assert "pcma, rank 1" in result.stderr
    assert words in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_rank_on_one_core_says_how_to_get_more(mpirun, pcma, planted):
    cores = os.sched_getaffinity(0)
    if len(cores) < 2 or len(cores) != os.cpu_count():
        pytest.skip("needs all of several cores")
    command = [pcma.path, "detect", planted, "--mpi"]
    bound = mpirun("-n", 1, "--bind-to", "hwthread", *command)
    assert "pass --bind-to none" in bound.stderr
    assert "--bind-to" not in mpirun("-n", 1, "--bind-to", "none", *command).stderr


def test_an_mpi_without_threads_gets_none(mpirun, pcma, planted, tmp_path):
    (tmp_path / "single.c").write_text(MPI_WITHOUT_THREADS)
    subprocess.run(
        ["mpicc", "-shared", "-fPIC", "single.c", "-o", "single.so"], cwd=tmp_path, check=True
    )
    preload = ["env", f"LD_PRELOAD={tmp_path}/single.so"]
    result = mpirun("-n", 1, *preload, pcma.path, "detect", planted, "--mpi", "--threads", 2)
    assert "allows no threads" in result.stderr
    assert " 1 thread" in result.stderr
    assert result.stdout == pcma("detect", planted)


def test_without_the_module(pcma, planted, tmp_path):
    alone = type(pcma)(shutil.copy(pcma.path, tmp_path))
    assert "built without MPI" in alone.run("detect", planted, "--mpi").stderr
