import pytest


@pytest.fixture
def no_gpu(monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")


def test_auto_says_why_it_took_the_cpu(pcma, planted):
    assert "too small for a GPU" in pcma.run("detect", planted, "--gpu-memory", "1.5GiB").stderr


def test_cuda_without_a_gpu_fails_before_reading(pcma, no_gpu):
    assert "--device cuda cannot be used: " in pcma.error(6, "detect", "absent", "--device=cuda")


def test_bad_device_flags_are_named(pcma, planted):
    assert "cuda:N" in pcma.error(2, "detect", planted, "--device=tpu")
    assert "512M" in pcma.error(2, "detect", planted, "--gpu-memory=lots")


def test_doctor_checks_the_cpu_and_explains_the_gpu(pcma, no_gpu):
    report = pcma("doctor")
    assert "ok     planted communities" in report
    assert "cuda     not usable: " in report
