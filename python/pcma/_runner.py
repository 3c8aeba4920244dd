"""Runs the core's long calls so that Python stays in charge of signals and of the screen."""

import operator
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TypeVar

from . import _core
from ._progress import Progress, reporter
from ._sources import Path

T = TypeVar("T")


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
