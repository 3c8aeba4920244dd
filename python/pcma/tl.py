"""A tool for AnnData objects, in the manner of `scanpy.tl`."""

from typing import Any

import numpy as np

from ._conventions import Seed, seed_of
from ._steps import detect

__all__ = ["communities"]


def communities(
    adata: Any,
    *,
    key_added: str = "pcma",
    neighbors_key: str | None = None,
    use_weights: bool = True,
    random_state: Seed = 0,
    copy: bool = False,
    **parameters: Any,
) -> Any:
    """Clusters the cells of a neighbour graph, which `scanpy.pp.neighbors` makes.

    It writes each cell's strongest community to `obs[key_added]`, its belonging to every community
    to `obsm[key_added]` as a sparse matrix, and the parameters to `uns[key_added]["params"]`.

    Args:
        adata: An `anndata.AnnData`.
        key_added: The name under which the results are stored.
        neighbors_key: The `key_added` of `scanpy.pp.neighbors`, if it had one.
        use_weights: Whether the connectivities are weights, or only say which cells are linked.
        random_state: See `seed` in `pcma.detect`.
        copy: Whether to return a copy with the results, and leave `adata` as it is.
        parameters: Those of `pcma.detect`, such as `level=1` or `communities=12`. Unless
            `assign_all=False`, every cell with a neighbour gets a community; others have NaN.
    """
    import pandas

    graph = adata.obsp[_graph_key(adata, neighbors_key)]
    parameters = {"assign_all": True, "weight": use_weights, **parameters}
    parameters["seed"] = seed_of(parameters.get("seed", random_state))
    cover = detect(_sparse(graph), **parameters)

    adata = adata.copy() if copy else adata
    names = [str(index) for index in range(len(cover))]
    adata.obs[key_added] = pandas.Categorical.from_codes(cover.labels(), names)
    adata.obsm[key_added] = _sparse(cover.to_sparse(belonging=True))
    facts = {"random_state": parameters["seed"], "use_weights": cover.graph.is_weighted}
    adata.uns[key_added] = {"params": {**cover.parameters, **facts}}
    adata.uns.pop(f"{key_added}_colors", None)  # They were for the communities before.
    return adata if copy else None


def _graph_key(adata: Any, neighbors_key: str | None) -> str:
    if neighbors_key is not None and neighbors_key not in adata.uns:
        raise KeyError(f"adata.uns has no {neighbors_key!r}; pass it to scanpy.pp.neighbors first")
    facts = adata.uns[neighbors_key] if neighbors_key else {}
    key: str = facts.get("connectivities_key", "connectivities")
    if key not in adata.obsp:
        raise ValueError(f"adata.obsp has no {key!r}; run scanpy.pp.neighbors first")
    return key


def _sparse(matrix: Any) -> Any:
    """Every version of AnnData stores this kind."""
    import scipy.sparse

    return scipy.sparse.csr_matrix(matrix, dtype=np.float32)
