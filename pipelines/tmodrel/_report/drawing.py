"""From small tables to Matplotlib figures. Each figure carries the notes on what it compares."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .comparing import Comparison

MOST_LINES = 10
_MOST_BARS = 20
_MOST_LABELLED_BARS = 24
_MARKERS = "os^Dv<>pPX"


class Plot(Figure):
    """A figure that Jupyter shows without pyplot."""

    def _repr_svg_(self) -> str:
        return svg(self)


def svg(figure: Figure) -> str:
    """The figure as SVG that needs nothing else."""
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "tmodrel"}):
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=blank)
    return "<svg" + text.getvalue().partition("<svg")[2]


def label_of(name: str) -> str:
    """A column or a property, in words."""
    if name.startswith("degree(") and "," in name:
        return f"larger degree of {name.removeprefix('degree(').removesuffix(')')}"
    return name.replace("zeta_like", "zeta-like").replace("eulerian", "Eulerian").replace("_", " ")


def share_figure(shares: Comparison, phrase: str, key: str) -> Figure:
    """The share against a key, a line for each q."""
    table, notes = shares.table, list(shares.notes)
    axes = _axes(key, f"share that {phrase}")
    place = _places(axes, table[key])
    positive = table["share"][table["yes"] > 0]
    is_logarithmic = len(positive) > 0 and positive.max() > 20 * positive.min()
    for style, rows in _lines(table, ["q"] * (key != "q"), notes):
        # A share of zero has no place on a logarithmic scale, and breaks the line.
        found = rows["share"].where(rows["yes"] > 0) if is_logarithmic else rows["share"]
        spans = [found - rows["low"], rows["high"] - found]
        errors = np.nan_to_num(spans) if (rows["low"] < rows["high"]).any() else None
        axes.errorbar(rows[key].map(place), found, errors, markersize=4, **style)
    if is_logarithmic:
        axes.set_yscale("log")
        notes += ["Shares of zero are not drawn."] * bool((table["share"] == 0).any())
    else:
        axes.set_ylim(bottom=0)
    notes += ["Bars are 95% intervals."] * bool((table["low"] < table["high"]).any())
    return _finished(axes, notes)


def finds_figure(shares: Comparison, what: str, key: str) -> Figure:
    """How many cases have the property up to each value of a key."""
    table, notes = shares.table, list(shares.notes)
    axes = _axes(key, f"{label_of(what)} cases, in all")
    place = _places(axes, table[key])
    for style, rows in _lines(table, ["q"] * (key != "q"), notes):
        axes.step(rows[key].map(place), rows["yes"].cumsum(), where="post", label=style["label"])
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return _finished(axes, notes)


def distribution_figure(spread: Comparison, of: str) -> Figure:
    """The number of cases with each value of a column: a bar for each q, each with its count."""
    table, notes = spread.table, list(spread.notes)
    totals = table.groupby(of)["cases"].sum()
    values = list(totals.nlargest(_MOST_BARS).sort_index().index)
    notes += [f"Only the {_MOST_BARS} commonest values are drawn."] * (len(totals) > len(values))
    groups = [(f"q = {q}", rows) for q, rows in table.groupby("q")]
    groups = groups if len(groups) <= MOST_LINES else [("all q", table)]
    axes, width = _axes(of, "cases"), 0.8 / max(len(groups), 1)
    counts = [rows.groupby(of)["cases"].sum().to_dict() for _, rows in groups]
    for number, (label, _) in enumerate(groups):
        places, heights = [], []
        for place, value in enumerate(values):
            # The bars of a value stand side by side about its tick, so that none strays from it.
            present = [i for i, found in enumerate(counts) if value in found]
            if number in present:
                places.append(place + (present.index(number) + (1 - len(present)) / 2) * width)
                heights.append(counts[number][value])
        bars = axes.bar(places, heights, width, label=label)
        if len(values) * len(groups) <= _MOST_LABELLED_BARS:
            upright = 90 * (len(values) * len(groups) > 6)
            axes.bar_label(bars, fmt="{:,.0f}", fontsize=7, rotation=upright, padding=2)
    _name_ticks(axes, values)
    axes.set(yscale="log", ylim=(0.5, 4 * float(np.max([1, *totals])) ** 1.25))
    # The usual ticks of a logarithmic scale would take most of the time of drawing.
    axes.minorticks_off()
    axes.yaxis.set_major_formatter("{x:,.0f}")
    return _finished(axes, notes)


def values_figure(spread: Comparison, of: str, key: str, lines: Sequence[str]) -> Figure:
    """A column against a key, with a line for each value of the columns `lines`."""
    table, axes, notes = spread.table, _axes(key, label_of(of)), list[str]()
    place = _places(axes, table[key])
    for style, rows in _lines(table, lines, notes):
        rows = rows.sort_values(key)
        # Several values at one place are no curve.
        line = "-" if rows[key].is_unique else ""
        axes.plot(rows[key].map(place), rows[of].astype(float), ls=line, ms=4, **style)
    if len(table) and table[of].min() > 0 and table[of].max() > 10 * table[of].median():
        axes.set_yscale("log")
    else:
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return _finished(axes, notes)


def _lines(
    table: pd.DataFrame, by: Sequence[str], notes: list[str]
) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """The style and the rows of a line for each value of some columns."""
    groups = list(table.groupby(list(by), dropna=False)) if by else [((), table)]
    notes += [f"Only the first {MOST_LINES} lines are drawn."] * (len(groups) > MOST_LINES)
    for marker, (values, rows) in zip(_MARKERS, groups, strict=False):
        label = ", ".join(f"{name} = {_tick(x)}" for name, x in zip(by, values, strict=True))
        yield {"label": label or None, "marker": marker}, rows


def _axes(across: str, up: str) -> Axes:
    axes = Plot(figsize=(5.6, 3.5), layout="constrained").subplots()
    axes.set_xlabel(label_of(across), parse_math=False)
    axes.set_ylabel(up, parse_math=False)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _places(axes: Axes, values: pd.Series) -> dict[Any, float]:
    """Where each value stands: a number at itself, and anything else at a named tick."""
    distinct = sorted(values.dropna().unique().tolist())
    if values.dtype.kind not in "iuf":
        _name_ticks(axes, distinct)
        return {value: float(i) for i, value in enumerate(distinct)}
    if len(distinct) <= 12:
        axes.set_xticks(distinct)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    return {value: float(value) for value in distinct}


def _name_ticks(axes: Axes, values: Sequence[Any]) -> None:
    labels = list(map(_tick, values))
    slant, side = (30, "right") if sum(map(len, labels)) > 45 else (0, "center")
    axes.set_xticks(range(len(values)), labels, parse_math=False, rotation=slant, ha=side)


def _tick(value: Any) -> str:
    text = f"({', '.join(map(_tick, value))})" if isinstance(value, tuple) else str(value)
    return text if len(text) <= 30 else text[:27] + "..."


def _finished(axes: Axes, notes: Sequence[str]) -> Figure:
    if axes.get_legend_handles_labels()[0]:
        legend = axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize=9)
        for text in legend.get_texts():
            text.set_parse_math(False)
    note = textwrap.fill(" ".join(notes), 78)
    axes.set_title(note, loc="left", fontsize=8, color="#444", parse_math=False)
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure
