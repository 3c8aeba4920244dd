import json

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


def keys_of(value):
    if isinstance(value, dict):
        return {key: keys_of(inner) for key, inner in value.items()}
    return [keys_of(inner) for inner in value] if isinstance(value, list) else None


def test_doctors_report_has_the_keys_of_version_1(pcma, no_gpu, fixtures, tmp_path):
    assert "sweeps of the weighted graph" in pcma("doctor", "--report", tmp_path / "report.json")
    report = json.loads((tmp_path / "report.json").read_text())
    assert keys_of(report) == keys_of(json.loads((fixtures / "doctor-v1.json").read_text()))
    checks = [check for trial in report["cpu"]["trials"] for check in trial["checks"]]
    assert len(checks) == 9
    assert all(check["cpu_seconds"] > 0 for check in checks)
    assert "cannot write" in pcma.error(4, "doctor", "--report", tmp_path / "absent/report.json")
