"""A study's results as distributions."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from . import style
from .style import SERIES

if TYPE_CHECKING:
    import pandas as pd


def gaps(results: "pd.DataFrame", ax: Axes | None = None, column: str = "gap") -> Axes:
    """One dot for each run of a study and a bar at the mean, by size and algorithm."""
    ax, jitter = style.axes(ax, 8, 3.3), np.random.default_rng(0)
    sizes, names = sorted(results.n.unique()), results.algorithm.unique()
    width = 0.8 / len(names)
    entries: list[tuple[Any, str]] = []
    for k, name in enumerate(names):
        for position, n in enumerate(sizes):
            values = results[column][(results.algorithm == name) & (results.n == n)].dropna()
            x = position + (k + 0.5) * width - 0.4
            look = style.dots("o", 2.5 if len(values) > 60 else 4, SERIES[k % 8], markeredgewidth=0)
            ax.plot(x + width * jitter.uniform(-0.35, 0.35, len(values)), values, alpha=0.5, **look)
            (bar,) = ax.plot(
                [x - width / 2.4, x + width / 2.4], [values.mean()] * 2, color=style.shade(ax, 1)
            )
        entries.append((Line2D([], [], **style.dots("o", 7, look["color"])), name))
    ax.set_xticks(range(len(sizes)), [f"n = {n}" for n in sizes])
    titles = {"gap": "Gap to the relaxed bound, %", "excess": "Excess over the optimum, %"}
    style.label(ax, titles.get(column, column))
    style.legend(ax, [*entries, (bar, "mean")])
    return ax


def together(results: "pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Each baseline's mean excess against `distance_factor`, with a line for each `skew`."""
    ax = style.axes(ax, 8, 3.5)
    entries: list[tuple[Any, str]] = []
    dashes = dict(zip(sorted(results["skew"].unique()), ("-", "--", ":", "-."), strict=False))
    for colour, (name, rows) in zip(SERIES, results.groupby("algorithm", sort=False), strict=False):
        means = rows.pivot_table("excess", "distance_factor", "skew")
        for skew, dash in dashes.items():
            ax.plot(means.index, means[skew], dash, color=colour, marker=".")
        entries.append((ax.plot([], [], color=colour)[0], str(name)))
    for skew, dash in dashes.items():
        text = f"uneven demand, skew {skew:g}" if skew else "even demand"
        entries.append((ax.plot([], [], dash, color=style.GREY)[0], text))
    ax.set(xscale="log", yscale="log")
    ax.minorticks_off()
    for axis, unit in ((ax.xaxis, "×"), (ax.yaxis, "%")):
        axis.set_major_formatter("{x:g}" + unit)
    sizes = ", ".join(map(str, sorted(results.n.unique())))
    style.label(
        ax,
        f"The cost of deciding in turn, n = {sizes}",
        "distance cost against Table 10's",
        "mean excess",
    )
    style.legend(ax, entries)
    return ax
