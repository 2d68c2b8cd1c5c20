"""Charts of a run against its steps. A click on one goes to that step."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array
from ..primitives.marks import Mark, Panel, moving
from ..primitives.scales import PercentScale, amount_ticks, round_numbers, with_room
from ..primitives.styles import BLUE, INK, RED, STRONG_BLUE, Colour, dots, line
from .shown_run import Show

CURVE_POINTS = 1_200
COST_TIP = "Step {0}\nCost {1}"
Curve = tuple[str, Array, Colour]
"""A layer, the cost at each step, and a colour."""


def references(costs: Array, show: Show) -> list[tuple[float, str, str]]:
    """What to measure costs by, with its name and its layer: the optimum, unless that is hidden."""
    return [
        (lowest_reached(costs), "lowest reached", ""),
        (show.best.cost, show.best_name, "optimum"),
    ]


def lowest_reached(costs: Array) -> float:
    """The least cost that can be divided by; 1 if there is none."""
    lowest = costs[costs > 0].min(initial=np.inf)
    return lowest if lowest < np.inf else 1.0


def cost_panels(show: Show) -> list[Panel]:
    """The cost against the steps, with the lower bound or the best so far where that differs."""
    run = show.run
    bounds = [step.lower_bound for step in run.steps]
    if any(bounds) and not show.instance.has_own_costs:  # Their bound is from another model.
        return [_bounds(run.costs, np.array(bounds, dtype=float))]
    curves: list[Curve] = [("", run.costs, RED)]
    if run.wanders:
        curves.append(("best so far", run.best, STRONG_BLUE))
    return [
        step_curves(curves, reference, f"Cost above the {name}", layer)
        for reference, name, layer in references(run.costs, show)
    ]


def _bounds(upper: Array, lower: Array) -> Panel:
    """The two bounds of a proof, on a plain axis of cost."""
    low, high = with_room(np.append(upper, lower), 0.1)
    left, right, axis = step_axis(len(upper))
    marks = curve_marks("upper bound", upper, RED, COST_TIP, upper)
    marks += curve_marks("lower bound", lower, BLUE, COST_TIP, lower)
    window = [(left, low), (right, high)]
    ticks = amount_ticks(low, high, 6)
    return Panel(marks, window, "Bounds on the least cost", y_ticks=ticks, slot="cost", **axis)


def step_curves(curves: Sequence[Curve], reference: float, title: str, layer: str = "") -> Panel:
    """Costs as percentages above `reference`."""
    percents = [100 * (costs / reference - 1) for _, costs, _ in curves]
    scale = PercentScale(np.concatenate(percents))
    left, right, axis = step_axis(max(map(len, percents)))
    window = [(left, scale.low), (right, scale.high)]
    marks = [level(window)]
    for (name, costs, colour), percent in zip(curves, percents, strict=True):
        marks += curve_marks(name, scale(percent), colour, COST_TIP, costs)
    return Panel(marks, window, title, y_ticks=scale.ticks(), slot="cost", layer=layer, **axis)


def step_axis(length: int) -> tuple[float, float, dict[str, Any]]:
    """The ends of an axis of steps, and its arguments for a Panel."""
    last = max(length - 1, 1)
    ticks = [(x, f"{x:,.0f}" if x else "step 0") for x in round_numbers(0, last, 5, whole=True)]
    return -0.03 * last, 1.03 * last, {"x_ticks": ticks, "seek": np.arange(max(length, 1))}


def curve_marks(layer: str, heights: Array, colour: Colour, tip: str, values: Array) -> list[Mark]:
    """A curve that is faint beyond the step on show, its tips, and a dot at that step.

    A long curve has an upright line in place of the dot, which would need a point for each step.
    """
    heights = np.where(np.isfinite(heights), heights, np.nan)  # A forbidden step leaves a gap.
    points = np.column_stack([np.arange(len(heights)), heights])
    kept = _outline(heights)
    if len(kept) == len(points):
        now = moving(layer, points, dots("circle", 7, colour, 6))
    else:
        x = np.repeat(kept, np.diff(kept, append=len(points)))[:, None]
        ends = np.nan_to_num([np.fmin.reduce(heights), np.fmax.reduce(heights)])
        # The line reaches well past the curve, even if that is flat.
        reach = np.ptp(ends) if np.ptp(ends) else max(abs(ends[0]), 1)
        ends += np.array([-reach, reach])
        now = moving(layer, np.stack(np.broadcast_arrays(x, ends), axis=-1), line(INK, 1, 6))
    return [
        Mark(layer, points[kept], line(colour, 1.8), born=kept),
        Mark(layer, points[kept], line(colour, 1.2, 3, opacity=0.35)),
        Mark(layer, points[kept], dots("circle", 6, None, 3), tip=(tip, kept, values[kept])),
        now,
    ]


def level(window: Any) -> Mark:
    """The line at height 0."""
    return Mark("", [(window[0][0], 0), (window[1][0], 0)], line(0.7, 1, 1))


def _outline(heights: Array) -> Array:
    """The steps that give a long curve its shape: the highest and lowest of each stretch."""
    if len(heights) <= CURVE_POINTS:
        return np.arange(len(heights))
    stretch = math.ceil(2 * len(heights) / CURVE_POINTS)
    rows = np.pad(heights, (0, -len(heights) % stretch), "edge").reshape(-1, stretch)
    lowest = np.nan_to_num(rows, nan=np.inf).argmin(1)
    highest = np.nan_to_num(rows, nan=-np.inf).argmax(1)
    extremes = stretch * np.arange(len(rows)) + np.array([lowest, highest])
    return np.union1d(extremes, [0, len(heights) - 1])
