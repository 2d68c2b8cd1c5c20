"""The lessons' charts: what the cost is made of, and how it bends."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..algorithms.bounds import corner_costs
from ..algorithms.optimum import solve
from ..errors import InputError, whole
from ..model.instance import Instance
from ..model.lots import are_powers_of_two, doublings
from ..report.plan import cost_parts
from ..text import money
from . import style
from .style import BLUE, GREEN, ORANGE, RED, SERIES, SKY

MOST_SHOWN = 6
"""Retailers in a chart that has a line or a bar for each."""


def _shown(instance: Instance) -> list[str]:
    return ["DC", *map(instance.name, range(1, min(instance.n, MOST_SHOWN) + 1))]


def breakdown(instance: Instance, location: ArrayLike, ax: Axes | None = None) -> Axes:
    """What each site pays for ordering, transport and holding, with its best interval."""
    ax, intervals = style.axes(ax, height=2.4), instance.best_intervals(location)
    names = [
        f"{name}, T = {style.interval_text(instance, t)}"
        for name, t in zip(_shown(instance), intervals, strict=False)
    ]
    names += ["the others"] * (instance.n > MOST_SHOWN)
    left = np.zeros(len(names))
    parts = cost_parts(instance, np.asarray(location, dtype=float), intervals)
    for (part, costs), colour in zip(parts.items(), (SKY, ORANGE, GREEN), strict=True):
        widths = np.add.reduceat(costs, np.arange(len(names)))
        ax.barh(
            range(len(names)), widths, left=left, color=colour, label=f"{part} {costs.sum():,.0f}"
        )
        left += widths
    ax.set_yticks(range(len(names)), names, **style.as_typed(ax))
    ax.invert_yaxis()
    style.label(ax, f"Cost {money(left.sum())} a {instance.period or 'period'}")
    style.legend(ax)
    return ax


def stock(instance: Instance, intervals: ArrayLike, ax: Axes | None = None) -> Axes:
    """The stock at the DC and at the first few retailers over two of the longest intervals."""
    ax, intervals = style.axes(ax, height=2.6), np.asarray(intervals, dtype=float)
    instance.cost(instance.locations[0], intervals)
    if not are_powers_of_two(intervals, intervals[0]).all():
        raise InputError("intervals must be power-of-two multiples of each other to be drawn.")
    # Sample just before and just after each moment at which anyone may order.
    tick = max(intervals.min(), intervals.max() / 2048)
    times = (
        np.arange(0, 2 * intervals.max(), tick)[:, None] + tick * np.array([1e-9, 1 - 1e-9])
    ).ravel()
    own, covered = intervals[1:], np.maximum(intervals[1:], intervals[0])
    shops = instance.demand * (own - times[:, None] % own)
    dc = (instance.demand * (covered - times[:, None] % covered) - shops).sum(axis=1)
    names = _shown(instance)
    for name, level, colour in zip(names, [dc, *shops.T], SERIES, strict=False):
        ax.plot(times, level, color=colour, linewidth=2.2 if name == "DC" else 1.3)
    style.label(ax, "Stock over time", f"time, in {instance.period or 'period'}s", "units")
    style.legend(ax, zip(ax.lines[-len(names) :], names, strict=True))
    return ax


def dc_interval(instance: Instance, location: ArrayLike, ax: Axes | None = None) -> Axes:
    """The cost for each interval T0 at the DC, with each retailer's sets G, E and L beneath."""
    ax, lots, setup = style.axes(ax, height=3.8), instance.lots, instance.setup_costs(location)
    first, second = lots.breakpoints(setup)
    relaxed, rounded = lots.relaxed(setup), lots.power_of_two(setup)
    low, high = min(first.min(), rounded[0] / 2) / 1.5, max(first.max(), rounded[0] * 2) * 2.2
    t0 = np.geomspace(low, high, 300)[:, None]
    ax.plot(
        t0,
        lots.cost(setup, np.hstack([t0, np.clip(t0, first, second)])),
        color=BLUE,
        label="any intervals",
    )
    grid = [t for t in doublings(rounded[0] / 2**12, rounded[0] * 2**12) if low <= t <= high]
    costs = [lots.cost(setup, lots.given(setup, t)) for t in grid]
    ax.plot(grid, costs, **style.dots("o", 6, style.shade(ax, 1)), label="powers of two")
    least, best = float(lots.cost(setup, relaxed)), float(lots.cost(setup, rounded))
    ax.plot(relaxed[0], least, **style.dots("v", 9, BLUE), label=f"least: {least:,.0f}")
    ax.plot(rounded[0], best, **style.dots("D", 9, RED), label=f"best power of two: {best:,.0f}")

    names, row = _shown(instance)[1:], 0.06 * least
    for i, name in enumerate(names):
        y, edges = least - (i + 1.6) * row, [low, first[i], min(second[i], high), high]
        sets = "G: interval greater than T₀", "E: equal to T₀", "L: less than T₀"
        for k, (text, colour) in enumerate(zip(sets, (SKY, GREEN, ORANGE), strict=True)):
            ax.fill_between(
                edges[k : k + 2], y, y + 0.85 * row, color=colour, linewidth=0, label="_" * i + text
            )
        words: dict[str, Any] = style.as_typed(ax) | {"color": "black"}
        ax.text(low * 1.03, y + 0.4 * row, name, va="center", fontsize=style.SMALL, **words)
    ax.axvline(relaxed[0], color=BLUE, linewidth=0.8, linestyle=":")
    ax.set(xscale="log", xlim=(low, high), ylim=(least - (len(names) + 0.8) * row, 1.5 * least))
    ax.set_xticks(grid, [style.interval_text(instance, t) for t in grid])
    ax.set_yticks([tick for tick in ax.get_yticks() if 0.97 * least <= tick <= 1.5 * least])
    ax.minorticks_off()
    style.label(ax, "Cost against the DC's interval", "T₀, on a log scale", "cost a period")
    style.legend(ax)
    return ax


def bound_slice(instance: Instance, cells: int = 4, ax: Axes | None = None) -> Axes:
    """The branch and bound in one dimension: along the east-west line through the optimum."""
    ax, best = style.axes(ax, height=3.4), solve(instance)
    space, lots = instance.space, instance.lots
    edges = np.linspace(space.box[0, 0], space.box[1, 0], whole("cells", cells, 1) + 1)
    xs = np.linspace(edges[:-1], edges[1:], 41).T
    points = np.stack(np.broadcast_arrays(xs, best.location[1]), axis=-1)
    segments = points[:, [0, -1]]
    middle, across, _ = space.tangents(segments)
    setup = instance.setup_for(middle[:, None] + np.linspace(-1, 1, 41)[:, None] * across[:, None])
    setup = np.where(setup.min(axis=1, keepdims=True) > 0, setup, instance.fixed_cost)
    under = lots.cost(setup, lots.power_of_two(setup))
    bounds = corner_costs(instance, lots.power_of_two, segments).min(axis=0)

    ink = style.shade(ax, 1)
    ax.plot(xs.ravel(), instance.cost(points).ravel(), color=ink, linewidth=2, label="true cost")
    for k, (x, curve, bound) in enumerate(zip(xs, under, bounds, strict=True)):
        ax.plot(x, curve, color=BLUE, label="_" * k + "cost with tangents")
        ax.plot(
            x[[0, -1]], [bound] * 2, color=GREEN, linewidth=3, label="_" * k + "the cell's floor"
        )
    ax.axhline(best.cost, color=RED, linestyle="--", linewidth=1, label="best cost known")
    dropped = np.flatnonzero(bounds >= best.cost).tolist()
    for count, k in enumerate(dropped):
        ax.axvspan(
            *edges[k : k + 2],
            color=style.shade(ax, 0.1),
            linewidth=0,
            label="_" * count + "dropped",
        )
    ax.set_xticks(edges, minor=True)
    ax.grid(axis="x", which="minor", color=style.shade(ax, 0.25))
    ax.set_xlim(edges[0], edges[-1] + 1e-9)
    style.label(
        ax,
        f"{len(dropped)} of {cells} cells cannot hold the optimum",
        "the DC's x",
        "cost a period",
    )
    style.legend(ax)
    return ax
