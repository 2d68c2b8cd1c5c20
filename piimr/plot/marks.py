"""The marks on a map. Each has one style and one line in the legend, wherever it is drawn."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import CircleCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..arrays import Array
from ..model.instance import Instance
from ..model.steps import Cells, Disc, Event, Geometry, Neighbours, Step, Sweep
from . import style
from .chart import SHADES, Chart
from .style import BLUE, GREEN, RED, SKY, dots, shade

GEOMETRY = {
    Sweep: ("probes at λ",),
    Disc: ("disc of radius R", "elite set"),
    Neighbours: ("neighbours",),
    Cells: ("open cells", "dropped cells"),
}
"""The marks that each kind of geometry adds."""


def look(ax: Axes, name: str) -> dict[str, Any]:
    """The line properties of the mark that the legend calls `name`."""
    ink, paper = shade(ax, 1), shade(ax, 0)
    blue, faint = (BLUE, SKY) if paper[0] > 0.5 else (SKY, BLUE)

    def line(colour: Any, width: float, zorder: float, dashes: str = "-") -> dict[str, Any]:
        return {"color": colour, "linewidth": width, "linestyle": dashes, "zorder": zorder}

    return {
        "supplier": dots("s", 8, ink, markeredgecolor=paper, zorder=4),
        "convex hull": line(shade(ax, 0.6), 0.9, 2, "--"),
        "countries": line(shade(ax, 0.5), 0.6, 1),
        "an interval changes": line(faint, 0.8, 1.5),
        "T is best in here": line(blue, 1.8, 1.6),
        "zoom window": line(ink, 0.7, 4, ":"),
        "deliveries": line(shade(ax, 0.35), 0.5, 1.5),
        "within 1%": line(RED, 1.8, 3.2),
        "within 5%": line(RED, 1.2, 3.2, "--"),
        "start": dots("o", 7, RED, markerfacecolor=paper, markeredgewidth=1.5, zorder=6),
        "DC as planned": dots("D", 9, RED, markerfacecolor=paper, zorder=6),
        "DC's path": line(RED, 1.6, 5) | {"marker": "."},
        "DC": dots("D", 7.5, RED, markeredgecolor=paper, zorder=8),
        "optimum": dots("*", 19, ink, markerfacecolor="none", zorder=7),
        "your site": dots("X", 10, blue, markeredgecolor=paper, zorder=8),
        "demand changed": dots("o", 24, ink, markerfacecolor="none", zorder=7),
        "inspected": dots("o", 20, ink, markerfacecolor="none", zorder=7),
        "probes at λ": dots("o", 3, ink, markeredgewidth=0, zorder=5),
        "disc of radius R": line(ink, 1.5, 5),
        "elite set": dots("^", 16, GREEN, markeredgecolor=paper, zorder=6),
        "neighbours": dots("x", 5, ink, zorder=5),
        "open cells": line(ink, 1, 5),
        "dropped cells": line(shade(ax, 0.45), 0.7, 4, "--"),
    }[name]


def mark(ax: Axes, name: str, points: Array, **changes: Any) -> None:
    if points.size:
        style.draw(ax, points, look(ax, name) | changes)


def entries(ax: Axes, names: Iterable[str]) -> list[tuple[Any, str]]:
    """Legend entries for marks, and for "cost" and "retailer"."""

    def entry(name: str) -> tuple[Any, str]:
        if name == "cost":
            shades = (Patch(color=shade(ax, amount), linewidth=0) for amount in SHADES[[1, 4, 7]])
            return tuple(shades), "cost, low to high"
        if name == "retailer":
            return _swatch(ax, style.GREY), "retailer, by demand"
        line = Line2D([], [], **look(ax, name))
        line.set_markersize(min(line.get_markersize(), 11))
        return line, name

    return [entry(name) for name in names]


def interval_entries(
    ax: Axes, instance: Instance, powers: Iterable[int], rough: bool = False
) -> list[tuple[Any, str]]:
    """One entry for each colour. The shortest intervals may share one, and so may the longest."""
    powers, entries = sorted(powers), []
    colours = style.interval_colours(instance, np.array(powers, dtype=int)).tolist()
    for colour in dict.fromkeys(colours):
        own = [power for power, its in zip(powers, colours, strict=True) if its == colour]
        sign, power = ("≤", own[-1]) if colour == style.GREY else ("≥", own[0])
        sign = sign if len(own) > 1 else "≈" if rough else "="
        text = style.interval_text(instance, instance.base_period * 2.0**power)
        entries.append((_swatch(ax, colour), f"T {sign} {text}"))
    return entries


def _swatch(ax: Axes, colour: Any) -> Line2D:
    return Line2D([], [], **dots("o", 7, colour, markeredgecolor=shade(ax, 0)))


def ground(ax: Axes, chart: Chart, window: Array, hull: bool = True) -> list[str]:
    """Countries, the hull and the supplier. Returns the names of what the instance has."""
    mark(ax, "countries", chart.countries(window))
    mark(ax, "convex hull", chart.line(chart.space.hull.outline() if hull else []))
    mark(ax, "supplier", chart.sites[: int(chart.instance.has_supplier)])
    present = {
        "supplier": chart.instance.has_supplier,
        "convex hull": hull,
        "countries": chart.space.geographic,
    }
    return [name for name, shown in present.items() if shown]


def areas(instance: Instance) -> Array:
    """Each retailer's marker area, in square points."""
    largest = (
        np.clip(2600 / instance.n, 14, 130)
        * min(instance.demand.max() / instance.demand.mean(), 6) ** 0.8
    )
    return np.maximum(
        largest * instance.demand / instance.demand.max(), np.clip(1100 / instance.n, 1.5, 18)
    )


def retailers(ax: Axes, chart: Chart, intervals: Array | None) -> None:
    """Sized by demand, and coloured by interval if there are intervals."""
    instance, colours = chart.instance, np.array([style.GREY])
    if intervals is not None:
        colours = style.interval_colours(instance, style.exponents(instance, intervals[1:]))
    kinds, which = np.unique(colours, return_inverse=True)
    circles = CircleCollection(
        areas(instance) * np.pi / 4, offsets=chart.sites[1:], offset_transform=ax.transData,
        facecolors=to_rgba_array(kinds.tolist())[which], edgecolors=[shade(ax, 0)],
        linewidths=0.6 if instance.n < 600 else 0, zorder=3, rasterized=instance.n > 5000,
    )  # fmt: skip
    ax.add_collection(circles, autolim=False)


def site_names(
    ax: Axes, chart: Chart, sites: Iterable[int], window: Array, numbers: bool = False
) -> None:
    """Label sites in the order given, skipping a label that would run into an earlier one."""
    instance, taken = chart.instance, [(-9.0, -9.0, 0.0)]
    width, height = np.array(ax.bbox.size) / ax.figure.dpi * 72
    lifts = np.sqrt(np.append(64, areas(instance))) / 2 + 2
    halo = {"facecolor": shade(ax, 0), "alpha": 0 if numbers else 0.55, "linewidth": 0, "pad": 0.5}
    for site in sites:
        text = str(site) if numbers else instance.name(site)[:24]
        x, y = (chart.sites[site] - window[0]) / (window[1] - window[0])
        half = len(text) * 2.8 / width
        inward = np.clip(x, half, 1 - half) - x
        if all(
            abs(x + inward - a) > half + h or abs(y - b) > (8 if numbers else 15) / height
            for a, b, h in taken
        ):
            taken.append((x + inward, y, half))
            ax.annotate(
                text, tuple(chart.sites[site]), (inward * width, lifts[site]),
                textcoords="offset points", ha="center", va="bottom", fontsize=style.SMALL,
                zorder=3.5, bbox=halo, **style.as_typed(ax),
            )  # fmt: skip


def trail(ax: Axes, chart: Chart, steps: Sequence[Step], locations: Array, **changes: Any) -> None:
    """The DC's way since the last restart; or, once the run is done, from every start."""
    starts = [0, *(i for i, step in enumerate(steps) if step.event is Event.RESTART)]
    done = len(starts) > 1 and steps[-1].event is Event.DONE  # The answer may be from any start.
    ways = np.split(locations[: len(steps) - done], starts[1:])[0 if done else -1 :]
    bends = [way[np.append(True, (way[1:] != way[:-1]).any(axis=1))] for way in ways]
    joined = np.vstack([np.vstack([way, [np.nan, np.nan]]) for way in bends])
    mark(ax, "DC's path", chart.line(joined), **changes)
    mark(ax, "start", chart.xy([way[0] for way in ways]), **changes)
    mark(ax, "DC", chart.xy(locations[len(steps) - 1]), **changes)


def geometry(ax: Axes, chart: Chart, shape: Geometry | None) -> None:
    match shape:
        case Sweep():
            probes = chart.xy(shape.probes[: shape.tried])
            mark(ax, "probes at λ", probes)
            arm = np.vstack([chart.xy(shape.centre), probes[-1:]])
            mark(ax, "probes at λ", arm, linestyle="-", linewidth=0.8)
        case Disc():
            mark(ax, "disc of radius R", chart.line(chart.space.ball(shape.centre, shape.radius)))
            mark(ax, "elite set", chart.xy(shape.elite))
        case Neighbours():
            mark(ax, "neighbours", chart.xy(shape.locations))
        case Cells():
            mark(ax, "dropped cells", outlines(on_chart(chart, shape.dropped[:2000])))
            mark(ax, "open cells", outlines(on_chart(chart, shape.kept[:2000])))


def on_chart(chart: Chart, cells: Array) -> Array:
    middles = cells.mean(axis=1, keepdims=True)
    return cells + chart.xy(middles) - middles


def outlines(cells: Array) -> Array:
    """Rectangles as one line with breaks."""
    corners = cells[:, [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [0, 0]], [0, 1]]
    corners[:, -1] = np.nan
    return corners.reshape(-1, 2)
