"""The paper's checkable claims, each with the test that decides it.

A test looks at one of our presets and returns our value and whether the claim holds, or None if
the data is not there. The preset that is the paper's method gives the verdict.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas

from . import sizes
from .methods import METHODS
from .profiles import Setup
from .store import Store
from .study import GROUPS, SOCIAL
from .sweeps import DENSITY, MEMBERSHIPS, MEMBERSHIPS_LARGE, OVERLAP, TIME, Sweep, slope

Finding = tuple[str, bool] | None


@dataclass(frozen=True)
class Claim:
    statement: str
    criterion: str
    test: Callable[[Setup, str], Finding]
    preset: str = "paper-benchmark"
    has_default: bool = True


def _finished(sweep: Sweep, setup: Setup, method: str) -> pandas.DataFrame:
    runs = sweep.results(setup)
    return runs[(runs["method"] == method) & (runs["status"] == "ok")]


def _nmi(sweep: Sweep, setup: Setup, method: str) -> pandas.Series:
    return _finished(sweep, setup, method).groupby("x")["nmi"].mean()


def _paired(sweep: Sweep, setup: Setup, preset: str, rival: str) -> pandas.DataFrame:
    """Means at each point over the graphs that both ran on. The rival's columns end in "_rival"."""
    ours, theirs = (_finished(sweep, setup, method) for method in (preset, rival))
    both = ours.merge(theirs, on=["x", "seed"], suffixes=("", "_rival"))
    return both.groupby("x").mean(numeric_only=True)


def _sizes_agree(setup: Setup, preset: str) -> Finding:
    table = sizes.results(setup)
    if table is None:
        return None
    counts = table.pivot_table("communities", "size", "cover", fill_value=0)
    below = counts.reindex(columns=[sizes.PLANTED, preset], fill_value=0).cumsum()
    gap = (below[preset] - below[sizes.PLANTED]).abs().max() / below[sizes.PLANTED].iloc[-1]
    return f"{gap:.1%}", gap <= 0.1


def _threshold(setup: Setup, preset: str) -> Finding:
    nmi = _nmi(DENSITY, setup, preset)
    is_knit = (39 * nmi.index - 1) * nmi.index >= 2
    if is_knit.all() or not is_knit.any():
        return None
    above, below = nmi[is_knit], nmi[~is_knit]
    value = f"{above.min():.2f} at p = {above.idxmin():g}; {below.max():.2f} at {below.idxmax():g}"
    return value, above.min() >= 0.8


def _ahead_of_oslom(setup: Setup, preset: str) -> Finding:
    both = _paired(DENSITY, setup, preset, "oslom").query("x > 0.28")
    if both.empty:
        return None
    values = [
        f"{r.nmi:.3f} against {r.nmi_rival:.3f} at p = {r.Index:g}" for r in both.itertuples()
    ]
    return "; ".join(values), (both["nmi"] > both["nmi_rival"]).all()


def _demon_fails(setup: Setup, _: str) -> Finding:
    runs = _finished(DENSITY, setup, "demon")
    if runs.empty:
        return None
    nmi, omega = runs["nmi"].max(), runs["omega"].max()
    return f"NMI {nmi:.3f}, Omega {omega:.3f}", max(nmi, omega) < 0.1


def _holds_up(setup: Setup, preset: str) -> Finding:
    small, large = (_nmi(sweep, setup, preset) for sweep in (MEMBERSHIPS, MEMBERSHIPS_LARGE))
    if len(large) < 2 or (last := large.index[-1]) not in small:
        return None
    value = (
        f"{large.iloc[0]:.3f} at ⟨c⟩ = {large.index[0]:g} and {large[last]:.3f} at {last:g}; "
        f"{small[last]:.3f} on the smaller graph"
    )
    return value, large.iloc[0] - large[last] <= 0.05


def _oslom_falls(setup: Setup, _: str) -> Finding:
    nmi = _nmi(MEMBERSHIPS, setup, "oslom")
    if len(nmi) < 2:
        return None
    return f"{nmi.iloc[0]:.2f} to {nmi.iloc[-1]:.2f}", nmi.iloc[0] - nmi.iloc[-1] > 0.2


def _ahead_on_lfr(rival: str, setup: Setup, preset: str) -> Finding:
    both = _paired(OVERLAP, setup, preset, rival).query("0.3 <= x <= 0.9")
    if both.empty:
        return None
    values = [f"{r.nmi:.3f} against {r.nmi_rival:.3f} at {r.Index:g}" for r in both.itertuples()]
    return "; ".join(values), (both["nmi"] > both["nmi_rival"]).all()


def _slope(method: str | None, claimed: float, setup: Setup, preset: str) -> Finding:
    runs = _finished(TIME, setup, method or preset)
    fitted = slope(runs)
    if fitted is None:
        return None
    value = f"{fitted:.2f}, for n from {runs['x'].min():,.0f} to {runs['x'].max():,.0f}"
    return value, abs(fitted - claimed) <= 0.1


def _far_slower(setup: Setup, preset: str) -> Finding:
    ratios = {}
    for rival in ("oslom", "bigclam"):
        both = _paired(TIME, setup, preset, rival)
        machines = {
            *_finished(TIME, setup, preset)["hardware"],
            *_finished(TIME, setup, rival)["hardware"],
        }
        if both.empty or len(machines) > 1:
            return None
        ratios[METHODS[rival].label] = (both["cpu_seconds_rival"] / both["cpu_seconds"]).iloc[-1]
    return ", ".join(f"{name} {r:,.0f}×" for name, r in ratios.items()), min(ratios.values()) >= 100


def _on_networks(
    column: str, style: str, low: float, high: float, cover: str | None = None
) -> Callable[[Setup, str], Finding]:
    """A test that a column of networks.csv lies within bounds on every network."""

    def test(setup: Setup, preset: str) -> Finding:
        table = Store(setup.folder).frame("networks")
        if table is None or column not in table:
            return None
        rows = table[(table["cover"] == (cover or preset)) & (table["network"] != "generated")]
        values = rows.set_index("network")[column].dropna().sort_index()
        if values.empty:
            return None
        text = ", ".join(f"{network} {value:{style}}" for network, value in values.items())
        return text, values.between(low, high).all()

    return test


def _friendster(setup: Setup, preset: str) -> Finding:
    for row in Store(setup.folder).rows("networks"):
        if "friendster" in row["network"].lower() and row["cover"] == preset:
            return f"{int(row['communities']):,}", abs(int(row["communities"]) / 1.6e6 - 1) <= 0.25
    return None


def _real(
    statement: str, criterion: str, test: Callable[[Setup, str], Finding], both: bool = True
) -> Claim:
    return Claim(statement, criterion, test, SOCIAL, both)


CLAIMS = [
    Claim(
        "After Step 3, sizes agree with the planted ones",
        "Cumulative counts differ by at most 10% of the total",
        _sizes_agree,
    ),
    Claim(
        "It works well where ⟨k_nn⟩ ≥ 2",
        "NMI ≥ 0.8 at every such p (the best below is shown too)",
        _threshold,
    ),
    Claim("It is ahead of OSLOM for p > 0.28", "NMI, on the same graphs", _ahead_of_oslom),
    Claim(
        "DEMON is near zero on the simple benchmark",
        "NMI and Omega < 0.1",
        _demon_fails,
        has_default=False,
    ),
    Claim(
        "Accuracy holds as ⟨c⟩ grows", "NMI falls by at most 0.05 on the larger graph", _holds_up
    ),
    Claim(
        "OSLOM falls rapidly as ⟨c⟩ grows", "NMI falls by over 0.2", _oslom_falls, has_default=False
    ),
    *(
        Claim(
            f"It is ahead of {METHODS[rival].label} on LFR",
            "NMI, on the same graphs with overlap 0.3 to 0.9",
            partial(_ahead_on_lfr, rival),
        )
        for rival in ("demon", "slpa", "oslom", "bigclam")
    ),
    Claim("Time grows with slope 0.99", "Within 0.1", partial(_slope, None, 0.99)),
    *(
        Claim(
            f"{METHODS[rival].label}'s slope is {claimed:.2f}",
            "Within 0.1",
            partial(_slope, rival, claimed),
            has_default=False,
        )
        for rival, claimed in {"slpa": 1.09, "oslom": 1.09, "bigclam": 1.2}.items()
    ),
    Claim(
        "OSLOM and BIGCLAM are hundreds of times slower",
        "At least 100× at their largest n",
        _far_slower,
    ),
    _real(
        "g ≈ δ",
        "The median g/δ is from 0.75 to 1.33",
        _on_networks("median_g_over_density", ".2f", 0.75, 1.33),
        both=False,
    ),
    _real(
        "t_fs = 0.1 is a soft lower bound on δ",
        "95% have δ ≥ 0.1",
        _on_networks("dense_share", ".1%", 0.95, 1),
    ),
    _real(
        "Over 99% have more outer than inner edges",
        "Inner edges count twice",
        _on_networks("more_outer_share", ".1%", 0.99, 1),
    ),
    _real(
        "86% of overlaps are one vertex",
        "Within 10 points",
        _on_networks("overlap_1_share", ".0%", 0.76, 0.96),
    ),
    _real(
        "8% of overlaps are two vertices",
        "Within 5 points",
        _on_networks("overlap_2_share", ".0%", 0.03, 0.13),
    ),
    _real(
        "NMI against metadata groups is very low (0.004)",
        "At most 0.1",
        _on_networks("nmi", ".3f", 0, 0.1),
    ),
    _real(
        "Recall of the high-quality groups is 0.7",
        "At least 0.6",
        _on_networks("recall", ".2f", 0.6, 1),
    ),
    _real(
        "Most metadata groups are sparse",
        "Under half have δ ≥ 0.1",
        _on_networks("dense_share", ".0%", 0, 0.5, GROUPS),
        both=False,
    ),
    _real(
        "t_l = 2 keeps 4 to 6 times as many as t_l = 10",
        "At least twice",
        _on_networks("gain_at_tl2", ".1f", 2, np.inf),
        both=False,
    ),
    _real("Friendster has 1.6 million communities", "Within 25%", _friendster, both=False),
]
