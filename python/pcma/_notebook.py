"""A cover as a short table in a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._cover import Cover

_MOST_ROWS = 10
_MOST_MEMBERS = 6


def as_html(cover: Cover) -> str:
    rows = []
    for index in range(min(len(cover), _MOST_ROWS)):
        belonging = cover.belonging(index)
        first = sorted(belonging, key=belonging.__getitem__, reverse=True)[:_MOST_MEMBERS]
        members = ", ".join([*map(str, first), *"…" * (len(belonging) > len(first))])
        rows.append(
            f"<tr><th>{index}</th><td>{len(belonging):,}</td>"
            f"<td>{cover.stats['density'][index]:.2f}</td>"
            f'<td style="text-align: left">{escape(members)}</td></tr>'
        )
    if len(cover) > len(rows):
        rows.append(f'<tr><td colspan="4">and {len(cover) - len(rows):,} more</td></tr>')
    return (
        f"<table><caption>{escape(repr(cover).strip('<>'))}</caption>"
        '<thead><tr><th></th><th>Size</th><th>Density</th><th style="text-align: left">Members</th>'
        f"</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    )
