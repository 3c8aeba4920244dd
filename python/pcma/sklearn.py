"""An estimator for scikit-learn 1.6 or later."""

import statistics
from collections import defaultdict
from itertools import pairwise
from typing import Any

import joblib
import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.neighbors import kneighbors_graph
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_non_negative, validate_data

from ._steps import detect

__all__ = ["PCMA"]


class PCMA(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clustering in which a sample can be in several clusters.

    Args:
        n_clusters: How many to find. By default the evidence decides.
        affinity: "nearest_neighbors" links each point to its nearest. "precomputed" takes a square
            matrix of weights, dense or sparse, in which 0 is no link.
        n_neighbors: How many those are. By default 30, or a tenth of the samples if that is less.
        metric: Their distance, as for `sklearn.neighbors.kneighbors_graph`.
        level: Which scale to give, with 1 the finest. By default the best supported.
        assign_all: Whether every sample with a link gets a cluster. The others have the label -1.
        random_state: A number or a `RandomState`. None takes NumPy's global one.
        n_jobs: The threads. None or -1 is every core, and -2 all but one. It never changes the
            result.

    Attributes:
        labels_: Each sample's strongest cluster. Identical points have the one that most of them
            have in `cover_`.
        memberships_: A sparse array of samples by clusters, with each member's belonging.
        cover_: The whole `pcma.Cover`.
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        affinity: str = "nearest_neighbors",
        n_neighbors: int | None = None,
        metric: str = "euclidean",
        level: int | None = None,
        assign_all: bool = True,
        random_state: Any = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.level = level
        self.assign_all = assign_all
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> "PCMA":
        """Finds the clusters of the points, or of the affinity matrix, `X`."""
        if self.affinity not in ("nearest_neighbors", "precomputed"):
            raise ValueError(
                f'affinity is "nearest_neighbors" or "precomputed", not {self.affinity!r}'
            )
        X = validate_data(self, X, accept_sparse="csr", ensure_min_samples=2)
        is_given = self.affinity == "precomputed"
        points = X
        if is_given:
            check_non_negative(X, "PCMA with a precomputed affinity")
        else:
            wanted = self.n_neighbors or min(30, max(5, X.shape[0] // 10))
            neighbours = min(wanted, X.shape[0] - 1)
            X = kneighbors_graph(X, neighbours, metric=self.metric, n_jobs=self.n_jobs)
        self.cover_ = detect(
            scipy.sparse.csr_array(X),
            weight=is_given,
            communities=self.n_clusters,
            level=self.level,
            assign_all=self.assign_all,
            seed=check_random_state(self.random_state),
            threads=None if self.n_jobs in (None, 0, -1) else joblib.effective_n_jobs(self.n_jobs),
            progress=False,
        )
        typical = None if is_given else _typical_copies(points, self.cover_.labels())
        self.labels_ = self.cover_.labels(typical)
        self.memberships_ = self.cover_.to_sparse(typical, belonging=True)
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags


def _typical_copies(points: Any, labels: NDArray[np.int64]) -> list[int]:
    """For each point, the first of its copies that has their commonest label.

    Copies are equally near to all others, so chance decides which of them become neighbours.
    """
    rows = scipy.sparse.csr_array(points, copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    copies = defaultdict(list)
    for place, (begin, end) in enumerate(pairwise(rows.indptr)):
        copies[rows.indices[begin:end].tobytes(), rows.data[begin:end].tobytes()].append(place)
    typical = np.arange(len(labels))
    for places in copies.values():
        if len(places) > 1:
            own = labels[places].tolist()
            typical[places] = places[own.index(statistics.mode(own))]
    return list(typical.tolist())
