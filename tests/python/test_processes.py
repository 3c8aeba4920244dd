"""Signals, threads, progress and other processes."""

import multiprocessing
import os
import signal
import threading
import time
from types import SimpleNamespace

import pcma
import pytest

ENDLESS = {"restarts": 1000, "max_iterations": 10_000, "tolerance": 0, "threads": 1}


class Enough(Exception):
    pass


def core_has_stopped():
    for thread in threading.enumerate():
        if thread.name == "pcma":
            thread.join(10)
    return all(thread.name != "pcma" for thread in threading.enumerate())


def test_an_interrupt_ends_the_work(cover):
    """The timer's thread gets its turn only if the core has released the GIL."""
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        pcma.detect(cover.graph, **ENDLESS)
    assert core_has_stopped()
    assert pcma.detect(cover.graph) == cover


def run_until(graph, is_enough, monkeypatch, **options):
    """Runs endless work until `is_enough()`, or for half a minute."""
    deadline, real_wait = time.monotonic() + 30, pcma._runner.wait

    def wait(futures, timeout):
        if timeout < 0.5 and (is_enough() or time.monotonic() > deadline):
            raise Enough
        return real_wait(futures, timeout)

    monkeypatch.setattr(pcma._runner, "wait", wait)
    with pytest.raises(Enough):
        pcma.detect(graph, **ENDLESS, **options)
    assert core_has_stopped()


def test_progress_reaches_a_function(cover, monkeypatch):
    calls = []
    run_until(cover.graph, lambda: calls, monkeypatch, progress=lambda *call: calls.append(call))
    stage, done, total = calls[-1]
    assert isinstance(stage, str)
    assert done <= total


def test_a_terminal_gets_a_bar(cover, monkeypatch):
    written = []
    terminal = SimpleNamespace(isatty=lambda: True, write=written.append, flush=lambda: None)
    monkeypatch.setattr("sys.stderr", terminal)
    run_until(cover.graph, lambda: written, monkeypatch)
    assert written[0].startswith("\r")
    assert written[0].endswith(" s")
    assert written[-1] == "\r"


def test_a_notebook_gets_a_bar(cover, monkeypatch):
    shown = []

    def display(content, **_):
        shown.append(content["text/html"])
        return SimpleNamespace(update=display)

    ipython = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1), display=display)
    for name in ("IPython", "IPython.display"):
        monkeypatch.setitem(pcma._progress.sys.modules, name, ipython)
    run_until(cover.graph, lambda: shown, monkeypatch)
    assert shown[0].startswith("<progress")
    assert shown[-1] == ""


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing_after_use(cover, start):
    assert pcma.detect(cover.graph, threads=2) == cover
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map_async(pcma.detect, [cover.graph] * 2).get(120) == [cover] * 2
