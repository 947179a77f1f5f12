"""The report's plots, as SVG that needs nothing else."""

import io

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

_MOST_LINES = 8


def share_plot(table: pd.DataFrame, key: str, what: str) -> str | None:
    """The share against one key, a line for each q; None if no case has the property."""
    table = table[table["yes"] > 0].dropna(subset=key)
    if table.empty:
        return None
    axes = _axes(key, f"share that is {what.replace('_', '-')}")
    for q, rows in _lines(table, key):
        errors = [rows["share"] - rows["low"], rows["high"] - rows["share"]]
        axes.errorbar(
            rows[key].astype(float), rows["share"], errors, marker="o", markersize=4, label=q
        )
    return _svg(axes)


def count_plot(table: pd.DataFrame, key: str) -> str | None:
    """The number of cases with each value of a numeric column."""
    table = table[table["status"] == "ok"].dropna(subset=key)
    if table.empty:
        return None
    axes, lines = _axes(key.replace("_", " "), "cases"), _lines(table, key)
    width = 0.8 / len(lines)
    for number, (q, rows) in enumerate(lines):
        axes.bar(
            rows[key].astype(float) + (number + 0.5) * width - 0.4, rows["cases"], width, label=q
        )
    axes.set_yscale("log")
    axes.set_ylim(bottom=0.5)
    return _svg(axes)


def _lines(table: pd.DataFrame, key: str) -> list[tuple[str, pd.DataFrame]]:
    if key == "q":
        return [("all cases", table)]
    return [(f"q = {q}", rows) for q, rows in table.groupby("q")][:_MOST_LINES]


def _axes(across: str, up: str) -> Axes:
    axes = Figure(figsize=(5.4, 3.4), layout="constrained").subplots()
    axes.set(xlabel=across, ylabel=up, yscale="log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _svg(axes: Axes) -> str:
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "tmodrel"}):
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        axes.figure.figure.savefig(text, format="svg", metadata=blank)
    return "<svg" + text.getvalue().partition("<svg")[2]
