"""Charts of a run against its steps. A click on one goes to that step."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...debugging.recording.recorded_run import Run
from ..primitives.marks import Mark, Panel, Ticks, in_turn, moving, spans_from, uprights
from ..primitives.scales import PercentScale, amount_ticks, count_axis, with_room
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


def cost_curves(run: Run) -> list[Curve]:
    """The cost at each step, and the best so far if that differs."""
    curves: list[Curve] = [("this run", run.costs, RED)]
    if run.wanders:
        curves.append(("best so far", run.best, STRONG_BLUE))
    return curves


def cost_panels(show: Show) -> list[Panel]:
    """The cost against the steps, with the lower bound or the best so far where that differs."""
    run = show.run
    bounds = [step.lower_bound for step in run.steps]
    if any(bounds) and not show.instance.has_own_costs:  # Their bound is from another model.
        return [_bounds(run.costs, np.array(bounds, dtype=float))]
    return [
        step_curves(cost_curves(run), reference, f"Cost above the {name}", layer)
        for reference, name, layer in references(run.costs, show)
    ]


def _bounds(upper: Array, lower: Array) -> Panel:
    """The two bounds of a proof, on a plain axis of cost."""
    low, high = with_room(np.append(upper, lower), 0.1)
    marks = curve_marks("upper bound", upper, RED, COST_TIP, upper)
    marks += curve_marks("lower bound", lower, BLUE, COST_TIP, lower)
    ticks = amount_ticks(low, high, 6)
    return step_panel(marks, len(upper), low, high, "Bounds on the least cost", ticks)


def step_curves(curves: Sequence[Curve], reference: float, title: str, layer: str = "") -> Panel:
    """Costs as percentages above `reference`."""
    every = np.array([costs for _, costs, _ in curves])
    scale = PercentScale(every, reference)
    marks = []
    for name, costs, colour in curves:
        marks += curve_marks(name, scale(costs), colour, COST_TIP, costs)
    panel = step_panel(marks, every.shape[1], scale.low, scale.high, title, scale.ticks(), layer)
    panel.marks.insert(0, level(panel.window))
    return panel


def step_panel(
    marks: list[Mark],
    length: int,
    low: float,
    high: float,
    title: str,
    y_ticks: Ticks,
    layer: str = "",
    slot: str = "cost",
) -> Panel:
    """A chart over `length` steps, whose y goes from `low` to `high`."""
    steps = np.arange(max(length, 1))
    left, right, x_ticks = count_axis(len(steps) - 1, "step 0")
    window = [(left, low), (right, high)]
    return Panel(
        marks, window, title, x_ticks=x_ticks, y_ticks=y_ticks, slot=slot, layer=layer, seek=steps
    )


def curve_marks(layer: str, heights: Array, colour: Colour, tip: str, values: Array) -> list[Mark]:
    """A curve against the steps, with a dot at the step on show.

    A long curve has an upright line in place of the dot, which would need a point for each step.
    """
    heights = np.where(np.isfinite(heights), heights, np.nan)  # A forbidden step leaves a gap.
    kept = _outline(heights)
    points = np.column_stack([kept, heights[kept]])
    if len(kept) == len(heights):
        now = moving(layer, points, dots("circle", 7, colour, 6))
    else:
        lines = uprights(kept, *with_room(heights, 1))
        now = in_turn(layer, list(lines), spans_from(kept), line(INK, 1, 6))
    return [*growing(layer, points, kept, colour, (tip, kept, values[kept])), now]


def growing(layer: str, points: Array, born: Array, colour: Colour, tip: Any) -> list[Mark]:
    """A curve that is faint beyond the step on show, and its tips."""
    return [
        Mark(layer, points, line(colour, 1.8), born=born),
        Mark(layer, points, line(colour, 1.2, 3, opacity=0.35)),
        Mark(layer, points, dots("circle", 6, None, 3), tip=tip),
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
