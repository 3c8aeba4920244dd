"""Another CMake project uses the library in each of the three usual ways."""

import subprocess
from pathlib import Path

CONSUMER = Path(__file__).parent / "consumer"


def run(*command):
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def configure(folder, method, *settings):
    root = f"-DPCMA_ROOT={CONSUMER.parents[2]}"
    run("cmake", "-GNinja", "-S", CONSUMER, "-B", folder, f"-DMETHOD={method}", root, *settings)


def build_and_check(folder):
    run("cmake", "--build", folder, "-j2")
    nmi, error = run(folder / "consumer").splitlines()
    assert float(nmi) > 0.8
    assert error.startswith("absent.txt: cannot read")


def test_find_package_after_install(build, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    assert run(tmp_path / "prefix/bin/pcma", "--version").startswith("pcma ")
    configure(tmp_path / "build", "find_package", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    build_and_check(tmp_path / "build")


def test_fetch_content_and_add_subdirectory_without_cuda(tmp_path):
    quick = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0", "-DPCMA_CUDA=OFF"]
    # Both put pcma's build in one place, so that the second does not compile it again.
    for method in ["FetchContent", "add_subdirectory"]:
        configure(tmp_path, method, *quick)
        build_and_check(tmp_path)
