"""The core knows a node by a label: the text that would stand for it in a file."""

from collections.abc import Hashable, Sequence

import numpy as np


def label_of(node: Hashable) -> str:
    if isinstance(node, np.generic):
        node = node.item()
    if isinstance(node, frozenset):  # Its own order changes from one process to the next.
        return "{" + ", ".join(sorted(map(label_of, node))) + "}"
    text = str(node)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def distinct_labels(nodes: Sequence[Hashable]) -> list[str]:
    """A label for each of `nodes`, which no other has and no address enters."""
    labels = [label_of(node) for node in nodes]
    for place, label in enumerate(labels):
        if " at 0x" in label and not isinstance(nodes[place], str):
            labels[place] = f"#{place}"
    taken = set(labels)
    if len(taken) == len(labels):
        return labels
    # Nodes that print alike, such as 1 and "1".
    uses: dict[str, int] = {}
    for place in sorted(range(len(nodes)), key=lambda place: type(nodes[place]).__name__):
        label = labels[place]
        uses[label] = uses.get(label, 0) + 1
        if uses[label] > 1:
            labels[place] = f"{label}#{uses[label]}"
            while labels[place] in taken:
                labels[place] += "#"
            taken.add(labels[place])
    return labels
