"""The windows with which the map zooms to a search, and follows it when the user presses Follow."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array, directions
from ...core.model.steps import Cells, Disc, Neighbours, Step, Sweep
from ...debugging.one_dc.probes import Cloud
from ..maps.site_map import Map
from ..primitives.marks import changes
from .rounds import Round
from .shown_run import Show

MAX_MOVES = 2_000
"""In a longer run, only some moves get a window of their own."""
NEAREST = 3
"""How many retailers near the best location stay in view when the map zooms to a search."""
COMPASS = directions(np.array([0.0, 90.0, 180.0, 270.0]))


def focus(page: Map, show: Show) -> tuple[Array, Array]:
    """For one DC, the window is on the round under way, or else on the last move."""
    places = page.chart.xy(show.run.locations)
    moves = changes(places)
    moves = moves[:: len(moves) // MAX_MOVES + 1]
    ends = np.stack([places[moves], places[np.append(0, moves[:-1])]], axis=1)
    boxes = dict(zip(moves.tolist(), np.sort(ends, axis=1), strict=True))
    for first, stop, shape in show.rounds:
        for move in moves[(moves > first) & (moves < stop)].tolist():
            del boxes[move]
        points = page.chart.xy(_extent(page, shape))
        if len(points):
            boxes[first] = box_around(points)
    return windows_on(page, boxes)


def action(page: Map, steps: Sequence[Step], rounds: Iterable[Round], best: Array) -> Array:
    """A window on every step and round, on the best location, and on the retailers nearest it."""
    instance = page.instance
    nearest = 1 + instance.space.lengths(best)[1:].argsort()[:NEAREST]
    parts = [best, instance.locations[nearest], *(_extent(page, each.shape) for each in rounds)]
    places = page.chart.xy(np.vstack([[step.location for step in steps], *parts]))
    return page.chart.around(places[(abs(places) < 1e30).all(axis=1)])


def box_around(points: Array) -> Array:
    """The lower left and the upper right corner."""
    return np.array([points.min(axis=0), points.max(axis=0)])


def windows_on(page: Map, boxes: Mapping[int, Array]) -> tuple[Array, Array]:
    """The steps of these boxes in order, and a square window around each box."""
    stretch = page.chart.stretch
    starts = np.array(sorted(boxes))
    windows = np.array([boxes[start] for start in starts.tolist()])
    is_lost = ~(abs(windows) < 1e30).all(axis=(1, 2))
    windows[is_lost] = page.window

    whole = float(((page.window[1] - page.window[0]) * stretch).max())
    half = (np.diff(windows, axis=1)[:, 0] / 2 * stretch).max(axis=1, keepdims=True)
    half = np.where(half > 0, half, whole / 10)  # A single point has no size of its own.
    half = np.clip(1.25 * half, whole * 1e-7, whole / 2)
    # Sizes and centres snap to a grid, so that the window often stays where it is.
    half = 2 ** (np.ceil(2 * np.log2(half)) / 2) / stretch
    centres = np.round(windows.mean(axis=1) / (half / 4)) * (half / 4)
    return starts, np.stack([centres - half, centres + half], axis=1)


def _extent(page: Map, shape: Any) -> Array:
    """Points that span what a round looks at."""
    match shape:
        case Sweep() | Disc():
            return page.instance.space.move(shape.centre, shape.radius * COMPASS)
        case Neighbours():
            return np.vstack([shape.centre, shape.locations])
        case Cloud():
            return shape.points
        case Cells():
            return np.vstack([shape.kept, shape.dropped]).reshape(-1, 2)
    return np.empty((0, 2))
