"""What callers bring along from NetworkX, igraph, scanpy and scikit-learn."""

import random
import secrets
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

Seed: TypeAlias = int | random.Random | np.random.RandomState | np.random.Generator | None

DEFAULT_SEED = 1

_SCALE = "the evidence sets the scale; pass level= for another of `levels`, or communities="
_OURS = {
    **dict.fromkeys(("resolution", "resolution_parameter", "gamma", "markov_time"), _SCALE),
    **dict.fromkeys(("k", "n_clusters", "n_communities", "n_components"), "pass communities="),
    **dict.fromkeys(("weights", "edge_weights", "use_weights"), "pass weight="),
    **dict.fromkeys(("n_iterations", "max_iter"), "pass refine_passes="),
    **dict.fromkeys(("n_jobs", "num_threads"), "pass threads="),
    **dict.fromkeys(("objective_function", "partition_type", "flavor"), "pass preset="),
    **dict.fromkeys(("initial_membership", "partition"), "pass a Cover to pcma.refine"),
    "min_cluster_size": "pass min_size=",
}


def refuse_foreign(keywords: Iterable[str]) -> None:
    for keyword in keywords:
        if keyword in _OURS:
            raise TypeError(f"pcma has no {keyword}: {_OURS[keyword]}")


def seed_of(seed: Seed, random_state: Seed = DEFAULT_SEED) -> int:
    """A number for either name. None draws a new one, and a generator moves on."""
    if random_state != DEFAULT_SEED:
        if seed != DEFAULT_SEED:
            raise TypeError("seed and random_state are one thing; pass only one")
        seed = random_state
    if seed is None:
        return secrets.randbits(32)
    if isinstance(seed, random.Random):
        return seed.getrandbits(32)
    if isinstance(seed, np.random.RandomState | np.random.Generator):
        return int.from_bytes(seed.bytes(4), "little")
    return seed
