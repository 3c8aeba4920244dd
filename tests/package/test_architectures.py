"""The build's choice of GPU code, with stand-ins for nvidia-smi and nvcc."""

import shutil
import subprocess
from pathlib import Path

import pytest

MODULE = Path(__file__).parents[2] / "cmake/cuda_architectures.cmake"


@pytest.mark.parametrize(
    ("present", "chosen"),
    [
        ("8.6 8.6 12.0", "86-real;120-real;75-virtual"),
        ("13.0", "75-virtual"),  # Newer than nvcc.
        ("6.1 8.6", "86-real;75-virtual"),  # One is older.
        ("NVIDIA-SMI has failed", "75-virtual"),
        (None, "75-virtual"),
    ],
)
def test_machine_code_for_known_gpus_and_always_ptx(tmp_path, present, chosen):
    for program, words in [("nvcc", "sm_75 sm_86 sm_120"), ("nvidia-smi", present)]:
        if words is not None:
            (tmp_path / program).write_text(f"#!/bin/sh\nprintf '%s\\n' {words}\n")
            (tmp_path / program).chmod(0o755)
    (tmp_path / "choose.cmake").write_text(
        f'cmake_minimum_required(VERSION 3.25)\ninclude("{MODULE}")\n'
        'pcma_choose_architectures(chosen nvcc)\nmessage("${chosen}")\n'
    )
    result = subprocess.run(
        [shutil.which("cmake"), "-P", tmp_path / "choose.cmake"],
        env={"PATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert result.stderr.strip() == chosen
