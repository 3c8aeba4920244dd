"""One Markdown report, with the figures and tables, from what is stored."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import pandas
from matplotlib.figure import Figure

from . import figures, study_figures
from .canvas import save
from .claims import CLAIMS
from .methods import METHODS, PRESETS
from .profiles import Setup
from .store import Store
from .sweeps import SWEEPS

FIGURES: dict[str, tuple[str, Callable[[Setup], Figure | None]]] = {
    "sizes": ("Community sizes on the simple benchmark", figures.community_sizes),
    "accuracy": ("Accuracy", figures.accuracy),
    "time": ("Time on LFR graphs, with one thread", figures.time),
    "scaling": ("Threads and devices", figures.threads_and_devices),
    "network-density": ("Density against size", study_figures.density),
    "network-sizes": ("Size distributions", study_figures.sizes),
    "network-cohesion": ("g against size", study_figures.cohesion),
}

_NETWORK_TABLES = (
    {"vertices": "n ,.0f", "edges": "m ,.0f", "mean_degree": "⟨k⟩ .1f", "mean_clustering": "C .3f"}
    | {"communities": "Communities ,.0f", "t1": "T₁ (s) .1f", "t23": "T₂₊₃ (s) .1f"}
    | {"refine_seconds": "Refining (s) .1f"},
    {"median_density": "Median δ .2f", "more_outer_share": "More outer edges .1%"}
    | {"overlapping_pairs": "Overlapping pairs ,.0f", "overlap_1_share": "By one .0%"}
    | {"overlap_2_share": "By two .0%", "nmi": "NMI .3f", "recall": "Recall .2f"},
)


def table(heads: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def claims_table(setup: Setup) -> str:
    rows = []
    for claim in CLAIMS:
        own = claim.test(setup, claim.preset)
        default = claim.test(setup, "default") if claim.has_default else None
        verdict = "not tested" if own is None else "holds" if own[1] else "**differs**"
        values = [finding[0] if finding else "" for finding in (own, default)]
        rows.append([claim.statement, claim.criterion, values[0], verdict, values[1]])
    return table(["Claim", "Test", "Our value", "Verdict", "With `default`"], rows)


def rivals_table(setup: Setup) -> str:
    """The points that each rival was given, and what became of those without a result."""

    def points(runs: pandas.DataFrame) -> Iterator[str]:
        for x, statuses in runs.groupby("x")["status"]:
            lacks = ", ".join(sorted(set(statuses) - {"ok"}))
            yield f"{x:g}" + (f" ({lacks})" if lacks else "")

    results = {sweep.name: sweep.results(setup) for sweep in SWEEPS}
    results = {name: runs for name, runs in results.items() if set(runs["method"]) - set(PRESETS)}
    rows = [
        [
            METHODS[name].label,
            str(effort.realisations),
            *(", ".join(points(runs[runs["method"] == name])) for runs in results.values()),
        ]
        for name, effort in setup.profile.rivals.items()
    ]
    return table(["Rival", "Realisations", *(name.capitalize() for name in results)], rows)


def network_tables(setup: Setup) -> Iterator[str]:
    found = Store(setup.folder).frame("networks")
    if found is None:
        return
    found = found.sort_values("network", kind="stable")
    found = found.assign(
        t1=found["partials_seconds"], t23=found["merge_seconds"] + found["sift_seconds"]
    )
    for columns in _NETWORK_TABLES:
        heads, styles = zip(*(text.rsplit(" ", 1) for text in columns.values()), strict=True)
        rows = [
            [
                network,
                cover,
                *(
                    "" if pandas.isna(v) else format(v, s)
                    for v, s in zip(values, styles, strict=True)
                ),
            ]
            for network, cover, *values in found.reindex(
                columns=["network", "cover", *columns]
            ).to_numpy()
        ]
        yield table(["Network", "Cover", *heads], rows)


def write_report(setup: Setup) -> Path:
    machines = sorted({row["hardware"] for row in Store(setup.folder).rows("runs")})
    parts = [
        "# The paper's experiments",
        f"Points of our presets are means of {setup.profile.realisations} realisations, with one "
        f"standard deviation. Hardware: {' and '.join(machines) or 'see the CSV files'}.",
        "## Claims",
        claims_table(setup),
        "## The points that the rivals ran",
        rivals_table(setup),
    ]
    if tables := list(network_tables(setup)):
        parts += ["## Networks", *tables]
    for name, (title, draw) in FIGURES.items():
        if (figure := draw(setup)) is not None:
            save(figure, setup.folder / name)
            parts += [f"## {title}", f"![{title}]({name}.png)"]
    for path in sorted(setup.folder.glob("drawings-*.png")):
        network = path.stem.removeprefix("drawings-")
        parts += [f"## Drawings of {network}", f"![Drawings of {network}](<{path.name}>)"]
    setup.folder.mkdir(parents=True, exist_ok=True)
    (setup.folder / "report.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    return setup.folder / "report.md"
