"""The lessons' charts of costs: their parts, the stock behind them, and the gaps of a study."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.model.lots import are_powers_of_two, doublings
from ..core.text import money
from ..report.solution_facts import cost_parts
from .discs.ranges import SETS
from .maps.intervals import exponents, interval_colours, interval_text
from .primitives.marks import POINTS_IN_A_RECTANGLE, Mark, Panel, bars, joined
from .primitives.scales import amount_ticks, with_room
from .primitives.styles import (
    INK,
    PINK,
    RED,
    SERIES,
    STRONG_BLUE,
    area,
    dots,
    line,
    text,
)

MAX_SHOWN = 6
"""A chart with a line or a bar for each retailer shows at most this many."""
GREYS = 0.25, 0.5, 0.8
"""For the parts of a cost. A colour stands for an interval, as it does on the map."""


def period_name(instance: Instance) -> str:
    """The instance's unit of time, such as "year"."""
    return instance.period or "period"


def allowed_cost(instance: Instance, location: ArrayLike, intervals: Any = None) -> float:
    """The cost of a DC, for a picture that cannot be drawn on forbidden ground."""
    cost = instance.cost(location, intervals)
    if cost == np.inf:
        raise InputError("Your own costs forbid a DC there", "choose a place on allowed ground")
    return cost


def _names_shown(instance: Instance) -> list[str]:
    """The DC, and the first few retailers."""
    count = min(instance.n, MAX_SHOWN)
    return ["DC", *map(instance.name, range(1, count + 1))]


def breakdown(instance: Instance, location: ArrayLike) -> Panel:
    """What each site pays for ordering, transport and holding, with its best interval."""
    intervals = instance.best_intervals(location)
    names = [
        f"{name[:24]}, T = {interval_text(instance, interval)}"
        for name, interval in zip(_names_shown(instance), intervals, strict=False)
    ]
    if instance.n > MAX_SHOWN:
        names.append("the others")
    rows = np.arange(len(names))
    parts = cost_parts(instance, np.asarray(location, dtype=float), intervals)

    marks = []
    left = np.zeros(len(names))
    for (part, costs), colour in zip(parts.items(), GREYS, strict=True):
        widths = np.add.reduceat(costs, rows)  # The last row adds up all the remaining sites.
        tip = (
            "{0}\n" + part.capitalize() + " {1}",
            np.repeat(names, POINTS_IN_A_RECTANGLE).tolist(),
            widths.repeat(POINTS_IN_A_RECTANGLE),
        )
        style = area(colour, label=f"{part} {costs.sum():,.0f}")
        marks.append(Mark(part, bars(left, left + widths, rows - 0.4, rows + 0.4), style, tip=tip))
        left = left + widths
    if instance.has_own_costs:
        own = allowed_cost(instance, location) - left.sum()
        row = len(names)
        marks.append(Mark("", bars(0, own, row - 0.4, row + 0.4), area(PINK)))
        names.append(f"your own, {own:z,.0f}")
        left = np.append(left, own)
    window = [(0, len(names) - 0.4), (1.05 * left.max(), -0.6)]
    title = f"Cost {money(left.sum())} per {period_name(instance)}"
    return Panel(marks, window, title, y_ticks=list(enumerate(names)))


def stock(instance: Instance, intervals: ArrayLike) -> Panel:
    """The stock at the DC and at the first few retailers, for twice the longest interval."""
    intervals = np.asarray(intervals, dtype=float)
    instance.cost(instance.locations[0], intervals)  # This refuses intervals that do not fit.
    if not are_powers_of_two(intervals, intervals[0]).all():
        raise InputError(
            "The stock cannot be drawn for these intervals",
            "give intervals that are power-of-two multiples of each other",
            argument="intervals",
        )
    # Stock jumps when an order arrives, so take a time just after each order and just before it.
    tick = max(intervals.min(), intervals.max() / 2048)
    end = 2 * intervals.max()
    times = (np.arange(0, end, tick)[:, None] + tick * np.array([1e-9, 1 - 1e-9])).ravel()

    def sawtooth(between_orders: Array) -> Array:
        """For each time and retailer, the demand from that time until the next order."""
        return instance.demand * (between_orders - times[:, None] % between_orders)

    at_retailers = sawtooth(intervals[1:])
    in_system = sawtooth(np.maximum(intervals[1:], intervals[0]))
    at_dc = (in_system - at_retailers).sum(axis=1)
    levels = [at_dc, *at_retailers.T]

    marks = []
    colours = [INK, *interval_colours(instance, exponents(instance, intervals[1:])).tolist()]
    for site, name in enumerate(_names_shown(instance)):
        # A retailer has the colour of its interval. Dashes tell those of one colour apart.
        alike = colours[:site].count(colours[site])
        dash = (1.5 * alike, 2) if alike else ()
        style = line(colours[site], 1.8 if site else 4, dash=dash, label=name)
        marks.append(Mark(f"stock {site}", np.column_stack([times, levels[site]]), style))
    top = max(mark.points[:, 1].max() for mark in marks)
    window = [(0, -0.04 * top), (end, 1.05 * top)]
    return Panel(marks, window, "Stock over time", f"time, in {period_name(instance)}s", "units")


def dc_interval(instance: Instance, location: ArrayLike) -> Panel:
    """The cost for each interval T0 of the DC, above bars for each retailer's sets G, E and L."""
    instance.refuse_own_costs("The chart of T₀", "it rests on Roundy's breakpoints")
    lots = instance.lots
    setup = instance.setup_costs(location)
    first, second = lots.breakpoints(setup)
    relaxed = lots.relaxed(setup)
    rounded = lots.power_of_two(setup)
    least = float(lots.cost(setup, relaxed))
    best = float(lots.cost(setup, rounded))

    # The axis reaches past the lower breakpoints, and past half and twice the best power of two.
    low = min(first.min(), rounded[0] / 2) / 1.5
    high = max(first.max(), rounded[0] * 2) * 2.2
    t0 = np.geomspace(low, high, 300)[:, None]
    vectors = np.hstack([t0, np.clip(t0, first, second)])
    curve = np.column_stack([t0, lots.cost(setup, vectors)])
    grid = [t for t in doublings(rounded[0] / 2**12, rounded[0] * 2**12) if low <= t <= high]
    powers = np.array([(t, lots.cost(setup, lots.given(setup, t))) for t in grid])

    names = _names_shown(instance)[1:]
    row_height = 0.06 * least
    bottoms = least - (np.arange(len(names)) + 1.6) * row_height
    window = [(low, bottoms[-1] - 0.2 * row_height), (high, 1.5 * least)]
    lowest = dots("down", 13, STRONG_BLUE, 6, label=f"least: {least:,.0f}")
    chosen = dots("diamond", 13, RED, 6, label=f"best power of two: {best:,.0f}")
    tip = "T₀ = {0}\nCost {1}", powers[:, 0], powers[:, 1]
    marks = [
        Mark("any intervals", curve, line(STRONG_BLUE, 2)),
        Mark("powers of two", powers, dots("circle", 8, INK), tip=tip),
        Mark("least", (relaxed[0], least), lowest),
        Mark("best power of two", (rounded[0], best), chosen),
        Mark("least", [(relaxed[0], y) for _, y in window], line(STRONG_BLUE, 1, dash=(1, 3))),
    ]
    edges = low, first[: len(names)], np.minimum(second[: len(names)], high), high
    for k, (words, colour) in enumerate(SETS.values()):
        rows = bars(edges[k], edges[k + 1], bottoms, bottoms + 0.85 * row_height)
        marks.append(Mark(words, rows, area(colour)))
    places = [(low * 1.03, bottom + 0.4 * row_height) for bottom in bottoms]
    layer_of_g, _ = SETS["G"]  # The names stand on the bars of G, so they are hidden with those.
    marks.append(Mark(layer_of_g, places, text("#000000", align="left"), labels=names))
    return Panel(
        marks,
        window,
        "Cost against the DC's interval",
        "T₀, on a log scale",
        f"cost per {period_name(instance)}",
        x_ticks=[(t, interval_text(instance, t)) for t in grid],
        y_ticks=amount_ticks(0.97 * least, 1.5 * least, 6),
        log_x=True,
    )


def gaps(results: Any, column: str, title: str) -> Panel:
    """One dot for each run in a study's DataFrame and a bar at the mean, by size and algorithm."""
    sizes = sorted(results.n.unique())
    names = results.algorithm.unique()
    width = 0.8 / len(names)
    rng = np.random.default_rng(0)  # It spreads the dots sideways, so that fewer hide each other.
    marks, means = [], []
    for k, name in enumerate(names):
        runs = results[results.algorithm == name].dropna(subset=column)
        values = runs[column]
        x = np.searchsorted(sizes, runs.n) + (k + 0.5) * width - 0.4
        points = np.column_stack([x + width * rng.uniform(-0.35, 0.35, len(x)), values])
        size = 3.5 if len(x) > 60 * len(sizes) else 5.5
        style = dots("circle", size, SERIES[k % len(SERIES)], opacity=0.6)
        marks.append(Mark(str(name), points, style, tip=("{0}", points[:, 1])))
        for middle, mean in values.groupby(x).mean().items():
            means.append([(middle - width / 2.4, mean), (middle + width / 2.4, mean)])

    heights = np.concatenate([[0], *(mark.points[:, 1] for mark in marks)])
    low, high = with_room(heights)
    window = [(-0.5, low), (len(sizes) - 0.5, high)]
    marks.append(Mark("mean", joined(means), line(INK, 2, 6)))
    x_ticks = [(position, f"n = {n}") for position, n in enumerate(sizes)]
    return Panel(marks, window, title, x_ticks=x_ticks)
