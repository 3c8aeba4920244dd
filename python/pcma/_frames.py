"""Reads a pandas frame by the rules for the CSV file that it would save."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from numbers import Number
from typing import Any

import numpy as np

from . import _core
from ._labels import label_of
from ._runner import Runner
from ._sources import Arcs, edges_of, of_array, with_weights

# The core judges a table by its start. It takes one of under 300 rows to be all there is.
_LEAST_SAMPLED_ROWS = 400
_SAMPLED_CELLS = 100_000

_WEIGHTS = "weights of the edges"  # A name for their column that no other has.
_FORMATS = ("auto", "edges", "bipartite", "matrix")


def arcs_of_frame(
    frame: Any,
    columns: Sequence[Hashable] | None,
    weight: Hashable,
    options: _core.ReadOptions,
    run: Runner,
) -> Arcs:
    """`weight` is the name of a column, or None to leave the choice to `options`."""
    if options.format not in _FORMATS:
        raise ValueError(f"a frame's format is one of {_FORMATS}, not {options.format!r}")
    may_be_matrix = options.format == "auto" and columns is None and weight is None
    if options.format == "matrix" or (may_be_matrix and _is_matrix(frame, run)):
        options.format = "matrix"
        arcs = _read(_as_csv(frame, index=True), [*frame.columns, *frame.index], options, run)
        return replace(arcs, order=frame.index)
    if all(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    return _of_table(frame, columns, weight, options, run)


def _is_matrix(frame: Any, run: Runner) -> bool:
    # Two columns are edges, though two such rows may look symmetric.
    names_rows = frame.index.dtype.kind not in "iu" or (
        frame.shape[1] > 2 and set(frame.columns) == set(frame.index)
    )
    if frame.shape[1] + names_rows < 3:
        return False
    sample = _as_csv(frame.head(_LEAST_SAMPLED_ROWS), index=names_rows)
    return run(partial(_core.is_matrix_frame, sample))


def _of_table(
    frame: Any,
    columns: Sequence[Hashable] | None,
    weight: Hashable,
    options: _core.ReadOptions,
    run: Runner,
) -> Arcs:
    if weight is None and options.weighted and "weight" in frame.columns:
        weight = "weight"
    weights = None
    if weight is not None:
        place = _place(frame, weight, " of weights")
        weights = frame.iloc[:, place]
        frame = frame.iloc[:, [other for other in range(frame.shape[1]) if other != place]]
        options.weighted = False
    names = list(frame.columns)
    chosen = columns.split(",") if isinstance(columns, str) else columns
    if len(names) < 2 or (chosen is not None and len(chosen) != 2):
        raise ValueError(f"edges need two of the frame's columns, {names}, not {chosen or names}")
    options.columns = ",".join(str(_place(frame, name) + 1) for name in chosen or ())

    sample = frame.head(max(_LEAST_SAMPLED_ROWS, _SAMPLED_CELLS // len(names)))
    source, target, found, are_cells_labels = run(
        partial(_core.frame_layout, _as_csv(sample), options)
    )
    notes = []
    if chosen is None and len(names) > 2:
        notes.append(
            f"took the edges from {names[source]!r} and {names[target]!r}; columns= changes that"
        )
    if options.weighted and not options.count_repeats:
        if found is None or found >= len(names):
            raise ValueError(f"the frame has no column 'weight' of weights, only {names}")
        weights = frame.iloc[:, found]
        notes.append(f"took the weights from {names[found]!r}; weight= changes that")

    ends = frame.iloc[:, [source, target]]
    if (gaps := ends.isna().any(axis=1)).any():
        raise ValueError(f"row {gaps.idxmax()!r} of the frame lacks an end of its edge")
    if not are_cells_labels:
        if weights is not None:
            frame = frame.assign(**{_WEIGHTS: weights.to_numpy()})
            options.weighted, options.weight_name = True, _WEIGHTS
        return _read(_as_csv(frame), ends.to_numpy(object).ravel(), options, run)
    # Columns of two types would be cast to a common one, which can round large ids.
    arcs = of_array(ends.to_numpy(None if ends.dtypes.nunique() == 1 else object))
    return replace(arcs if weights is None else with_weights(arcs, weights), notes=notes)


def _place(frame: Any, name: Hashable, purpose: str = "") -> int:
    names = list(frame.columns)
    if name in names:
        return names.index(name)
    folded = [str(own).lower() for own in names]
    if str(name).lower() in folded:
        return folded.index(str(name).lower())
    raise ValueError(f"the frame has no column {name!r}{purpose}, only {names}")


def _read(csv: str, nodes: Sequence[Hashable], options: _core.ReadOptions, run: Runner) -> Arcs:
    """The graph that the core reads, with those of `nodes` for labels that stand for them."""
    core, notes = run(partial(_core.read_frame, csv, options))
    own = {label_of(_as_cell(node)): node for node in nodes}
    pairs, weights = edges_of(core)
    found = [own.get(label, label) for label in core.labels()]
    return Arcs(pairs, found, are_edges=True, weights=weights, notes=notes)


def _as_cell(value: Any) -> Any:
    """A node such as a tuple becomes one word, lest it be taken for several."""
    is_plain = value is None or isinstance(value, str | Number) or not isinstance(value, Iterable)
    return value if is_plain else "x" + label_of(value).encode().hex()


def _as_csv(frame: Any, index: bool = False) -> str:
    cells = frame.set_axis(range(frame.shape[1]), axis=1)
    for place, kind in enumerate(frame.dtypes):
        if kind == np.dtype(object):
            cells[place] = cells[place].map(_as_cell)
    cells.columns = [label_of(_as_cell(name)) for name in frame.columns]
    if index:
        cells.index = [label_of(_as_cell(name)) for name in frame.index]
    return label_of(cells.to_csv(index=index, lineterminator="\n"))
