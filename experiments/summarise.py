"""Write the tables and the figure that results/README.md and the README show."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import tmodrel

RESULTS = Path(__file__).parents[1] / "results"


def dependence() -> pd.DataFrame:
    """By the larger of the two degrees. Equal points are dependent for no deep reason."""
    rows = tmodrel.load(RESULTS / "dependence", ["q", "x", "y", "status", "rank"])
    table = tmodrel.share(
        rows[rows["x"] != rows["y"]], "dependent", ["q", "degree(x)", "degree(y)"]
    )
    table["height"] = table[["degree(x)", "degree(y)"]].max(axis=1)
    totals = table.groupby(["q", "height"], as_index=False)[["yes", "no", "undecided"]].sum()
    return totals.assign(share=totals["yes"] / (totals["yes"] + totals["no"]))


def draw(table: pd.DataFrame, path: Path) -> None:
    figure = Figure(figsize=(6.4, 3.2), layout="constrained")
    axes = figure.subplots()
    for q, rows in table[table["yes"] > 0].groupby("q"):
        axes.plot(rows["height"], rows["share"], marker="o", label=f"$q = {q}$")
    axes.set(xlabel="larger degree of $x$ and $y$", ylabel="share that is dependent", yscale="log")
    axes.set_title(
        r"Distinct monic points $x, y$ of $\phi_t = \theta + g\tau + \tau^2$, $\deg g \leq 1$",
        fontsize=11,
    )
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=130, metadata={"Software": None})


def main() -> None:
    tables = RESULTS / "tables"
    tables.mkdir(exist_ok=True)
    table = dependence()
    tmodrel.export(table, tables / "dependence.csv")
    draw(table, tables / "dependence.png")
    tmodrel.export(
        tmodrel.distribution(RESULTS / "drinfeld_torsion", "invariants", "q"),
        tables / "drinfeld_torsion.csv",
    )
    lists = {
        "eulerian_polylogs": (["eulerian_polylogs"], ["q", "s", "u", "ratio"], {"eulerian": True}),
        "cyclotomic_polylogs": (
            ["cyclotomic_polylogs", "cyclotomic_polylogs_q2"],
            ["q", "extension", "s", "u", "annihilator"],
            {"eulerian": True},
        ),
        "eulerian_multizeta": (
            ["eulerian_multizeta_q2", "eulerian_multizeta_q3", "eulerian_multizeta"],
            ["q", "s"],
            {"eulerian": True},
        ),
        "zeta_like": (["zeta_like"], ["q", "s"], {"zeta_like": True, "eulerian": False}),
    }
    for name, (studies, columns, filters) in lists.items():
        tmodrel.export(
            tmodrel.load([RESULTS / study for study in studies], columns, filters),
            tables / f"{name}.csv",
        )


if __name__ == "__main__":
    main()
