"""Where the vertices of a small graph go. The same graph always gets the same places."""

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]


def lay_out(links: NDArray[np.int64], radii: Reals, fill: float) -> Reals:
    """Centres for discs of `radii`, with linked ones near. They cover about `fill` of the area."""
    places = _by_forces(links, len(radii))
    places -= places.mean(axis=0)
    places = places @ np.linalg.eigh(places.T @ places)[1][:, ::-1]  # The long side lies level.
    spread = np.sqrt(2 * np.sum(places**2) / len(radii))
    if spread > 0:
        places *= np.sqrt(np.sum(radii**2) / fill) / spread
    return _separated(places, radii)


def _squared_distances(places: Reals) -> Reals:
    norms = np.sum(places**2, axis=1)
    squares: Reals = np.maximum(norms[:, None] + norms - 2 * places @ places.T, 1e-6)
    np.fill_diagonal(squares, np.inf)
    return squares


def _pushed(places: Reals, strengths: Reals) -> Reals:
    """For each place, the sum of its offsets from the others, each times its strength."""
    offsets: Reals = strengths.sum(axis=1, keepdims=True) * places - strengths @ places
    return offsets


def _by_forces(links: NDArray[np.int64], count: int, steps: int = 200) -> Reals:
    """Links pull, and vertices repel by their degrees, which draws groups apart (Noack 2007)."""
    linked = np.zeros((count, count))
    linked[links[:, 0], links[:, 1]] = linked[links[:, 1], links[:, 0]] = 1
    mass = linked.sum(axis=1, keepdims=True) + 1
    masses = mass * mass.T
    reach = np.sqrt(mass.sum())
    places = np.random.default_rng(1).normal(size=(count, 2))
    for _ in range(10):  # Averaging over neighbours gives a start in which groups are together.
        places = (places + linked @ places) / mass
    places -= places.mean(axis=0)
    places *= 0.5 * reach / (places.std(axis=0) + 1e-9)
    places += np.random.default_rng(2).normal(scale=0.05 * reach, size=(count, 2))
    for step in range(steps):
        force = _pushed(places, masses / _squared_distances(places) - linked)
        force -= 0.08 * mass * places  # Keeps loose parts in view.
        longest = 0.2 * reach * (1 - step / steps) ** 2
        size = np.linalg.norm(force, axis=1, keepdims=True) + 1e-9
        places += force * np.minimum(0.7 / mass, longest / size)
    return places


def _separated(places: Reals, radii: Reals) -> Reals:
    room = 1.12 * (radii[:, None] + radii)
    for _ in range(120):
        excess = np.maximum(room / np.sqrt(_squared_distances(places)) - 1, 0)
        if excess.max() < 0.04:
            break
        places = places + _pushed(places, 0.45 * excess)
    return places
