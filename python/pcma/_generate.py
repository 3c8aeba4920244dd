"""Graphs with known communities."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from . import _core
from ._conventions import Seed, seed_of
from ._cover import Cover
from ._graph import Graph
from ._groups import without_evidence
from ._progress import Progress
from ._runner import Runner


class Benchmark(NamedTuple):
    """A generated graph, and the communities that were planted in it."""

    graph: Graph
    truth: Cover


def generate_planted(
    *,
    seed: Seed = 1,
    random_state: Seed = 1,
    threads: int | None = None,
    progress: Progress = None,
    **parameters: float,
) -> Benchmark:
    """The paper's simple benchmark: random communities over a random graph.

    The parameters and their defaults are `vertices=10_000`, `background_degree=20`,
    `community_size=40`, `memberships=3` and `density=0.3`.
    """
    parameters["seed"] = seed_of(seed, random_state)
    return _generate(partial(_core.generate_planted, parameters), Runner(threads, progress))


def generate_lfr(
    *,
    seed: Seed = 1,
    random_state: Seed = 1,
    threads: int | None = None,
    progress: Progress = None,
    **parameters: float,
) -> Benchmark:
    """Lancichinetti and Fortunato's overlapping benchmark.

    The parameters and their defaults are `vertices=10_000`, `mean_degree=40`, `max_degree=100`,
    `mixing=0.3`, `degree_exponent=2`, `size_exponent=1`, `min_size=20`, `max_size=100`,
    `overlapping=0.5` and `memberships=2`.
    """
    parameters["seed"] = seed_of(seed, random_state)
    return _generate(partial(_core.generate_lfr, parameters), Runner(threads, progress))


def _generate(
    work: Callable[[_core.Context], tuple[_core.Graph, _core.Cover]], run: Runner
) -> Benchmark:
    core, truth = run(work)
    graph = Graph._adopt(core)
    return Benchmark(graph, Cover._adopt(graph, without_evidence(truth), {}, run.threads))
