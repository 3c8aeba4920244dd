"""Runs the core's long calls so that Python stays in charge of signals and of the screen."""

import operator
import re
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from . import _core
from ._progress import Progress, reporter
from ._sources import Path

T = TypeVar("T")

_FLAG = re.compile(r'"[^"]*"|(?<!\S)--([a-z]+(?:-[a-z]+)*)')


def in_python_terms(message: str) -> str:
    """The core names the command's flags. Here `--min-size` is the argument `min_size`."""

    def rename(match: re.Match[str]) -> str:
        if match[1] in ("input-format", "cover-format"):
            return "format"
        return match[1].replace("-", "_") if match[1] else match[0]

    return _FLAG.sub(rename, message)


@contextmanager
def python_errors() -> Iterator[None]:
    try:
        yield
    except (ValueError, RuntimeError, MemoryError) as error:
        error.args = (in_python_terms(str(error)),)
        raise


@dataclass(frozen=True)
class Runner:
    threads: int | None = None
    progress: Progress = None
    device: str = "auto"
    gpu_memory: int | None = None
    memory: int | None = None
    checkpoint: Path | None = None

    def __call__(self, work: Callable[[_core.Context], T]) -> T:
        """Does `work` on another thread, which keeps its inputs alive should this one leave."""
        run = _core.Run(
            whole("threads", self.threads, 32),
            self.device,
            whole("gpu_memory", self.gpu_memory),
            whole("memory", self.memory),
            self.checkpoint,
        )
        outcome: Future[T] = Future()

        def fulfil() -> None:
            try:
                with python_errors():
                    outcome.set_result(work(run))
            except BaseException as error:
                outcome.set_exception(error)

        worker = threading.Thread(target=fulfil, name="pcma")
        try:
            worker.start()
            with reporter(self.progress) as report:
                while not wait([outcome], timeout=0.1).done:
                    report(*run.status())
        except BaseException:
            run.cancel()
            wait([outcome], timeout=0.5)
            raise
        worker.join()
        return outcome.result()


def whole(name: str, value: int | None, bits: int = 64) -> int:
    """`value` as the core takes it, which has 0 for None."""
    if value is not None and not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} cannot be {value}")
    return operator.index(value or 0)
