"""Progress bars for terminals and notebooks."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

Report = Callable[[str, int, int], object]
Progress = bool | Report | None

_QUIET_SECONDS = 0.5


class _TextBar:
    def __init__(self) -> None:
        self._width = 0

    def draw(self, stage: str, share: float | None, seconds: float) -> None:
        bar = "" if share is None else f"[{'#' * int(30 * share):<30}] {share:4.0%} "
        self._write(f"{stage:<28}{bar}{seconds:.0f} s")

    def erase(self) -> None:
        if self._width:
            self._write("")

    def _write(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)


class _NotebookBar:
    def __init__(self) -> None:
        self._handle: Any = None

    def draw(self, stage: str, share: float | None, seconds: float) -> None:
        value = "" if share is None else f' value="{share:.3f}"'
        self._show(f"<progress{value}></progress> {stage}, {seconds:.0f} s")

    def erase(self) -> None:
        if self._handle is not None:
            self._show("")

    def _show(self, html: str) -> None:
        content = {"text/html": html, "text/plain": ""}
        if self._handle is None:
            display = sys.modules["IPython.display"].display
            self._handle = display(content, raw=True, display_id=True)
        else:
            self._handle.update(content, raw=True)


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython.display" in sys.modules else None
    return hasattr(shell, "kernel")


@contextmanager
def reporter(progress: Progress) -> Iterator[Report]:
    """What to call with (stage, done, total). A bar appears only once the work proves long."""
    if callable(progress):
        yield progress
        return
    if progress is None:
        progress = _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
    bar = _NotebookBar() if _in_notebook() else _TextBar()
    start = time.monotonic()

    def report(stage: str, done: int, total: int) -> None:
        seconds = time.monotonic() - start
        if progress and seconds > _QUIET_SECONDS:
            bar.draw(stage, min(1.0, done / total) if total else None, seconds)

    try:
        yield report
    finally:
        bar.erase()
