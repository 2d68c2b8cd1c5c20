"""A heuristic's own numbers and points: listed at each step, plotted, and drawn on the map."""

import math
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array, directions
from ...core.model.steps import Event
from ...core.text import listed
from ...debugging.recording.recorded_run import Run, Variable
from ..maps.projection import Chart
from ..primitives.marks import BREAK, Mark, Panel, in_turn, spans_from
from ..primitives.scales import round_numbers, with_room
from ..primitives.styles import GREEN, ORANGE, PAPER, PINK, SKY, STRONG_BLUE, Colour, dots, line
from ..primitives.words import Value, Values
from .detail_charts import SLOT
from .progress_charts import curve_marks, step_panel

MAX_BYTES = 4_000_000
"""For all values together. Past it, the largest are sampled."""
BYTES_EACH = {"number": 12, "point": 32, "text": 30}
"""About what it takes to send one value of these kinds."""
MAX_NAMES = 60
COLOURS: tuple[Colour, ...] = (PINK, GREEN, ORANGE, STRONG_BLUE, SKY)
COMPASS = directions(np.arange(0, 360, 3))
WIDE_RANGE = 200
"""A number whose largest value is this many times its least gets a logarithmic scale."""


class Watches(NamedTuple):
    """The list, the marks for the map and the plots, with the layers that are off at first."""

    values: Values
    marks: list[Mark]
    panels: list[Panel]
    optional: list[str]
    note: str


def watches(run: Run, chart: Chart) -> Watches:
    """Named values come first, and constants last. Only named points are drawn at first."""
    every = _variables(run)
    ordered = sorted(every, key=lambda name: (name not in run.named, len(every[name].changes) < 2))
    names = ordered[:MAX_NAMES]
    strides = _strides({name: _size(every[name]) for name in names})
    rows, marks, panels = [], [], []
    colours = cycle(COLOURS)
    for name in names:
        kind, changes, values = every[name]
        kept = sorted({*range(0, len(changes), strides[name]), len(changes) - 1})
        starts = np.array(changes)[kept]
        some = [values[k] for k in kept]
        layers = {}
        if kind == "number":
            panels.append(_plot(name, _at_each_step(every[name], len(run.steps))))
            layers["plot"] = str(panels[-1].layer)
        elif kind in ("point", "points"):
            for way, mark in _drawn(name, kind, starts, some, chart, next(colours)).items():
                marks.append(mark)
                layers[way] = mark.layer
        is_set = np.array([value is not None for value in some])
        rows.append(Value(name, starts, is_set, _wording(kind, some), layers, strides[name] > 1))
    optional = [
        layer
        for row in rows
        for way, layer in row.layers.items()
        if way != "dots" or row.name not in run.named
    ]
    return Watches(Values(rows), marks, panels, optional, _note(strides, ordered[MAX_NAMES:]))


def _note(strides: dict[str, int], left_out: list[str]) -> str:
    """What the list does not show."""
    sentences = []
    sampled = [f"{name} (1 in {stride:,})" for name, stride in strides.items() if stride > 1]
    if sampled:
        sentences.append(f"Only some values of {listed(sampled, 4)} are listed and drawn.")
    if left_out:
        sentences.append(f"There is no room to list {listed(left_out, 4)}.")
    return " ".join(sentences)


def _variables(run: Run) -> dict[str, Variable]:
    """A function that has returned has no locals, so its answer shows the last that it had."""
    if not run.heuristic.has_watched_values:
        return {}
    last = len(run.steps) - 1
    if last < 0 or run.steps[last].watch or run.steps[last].event is not Event.DONE:
        return run.variables
    variables = {}
    for name, (kind, changes, values) in run.variables.items():
        stop = -1 if changes[-1] == last else None
        variables[name] = Variable(kind, changes[:stop], values[:stop])
    return variables


def _size(variable: Variable) -> int:
    """About how many bytes it takes to send."""
    if variable.kind in BYTES_EACH:
        return len(variable.values) * BYTES_EACH[variable.kind]
    per_item = 30 if variable.kind == "points" else 8
    return sum(per_item * len(array) + 20 for array in variable.values if array is not None)


def _strides(sizes: dict[str, int]) -> dict[str, int]:
    """One in how many changes of each to send. The small ones leave their room to the large."""
    room = float(MAX_BYTES)
    strides: dict[str, int] = {}
    for name in sorted(sizes, key=sizes.__getitem__):
        fair_share = room / (len(sizes) - len(strides))
        strides[name] = max(math.ceil(sizes[name] / fair_share), 1)
        room -= sizes[name] / strides[name]
    return strides


def _floats(values: list[Any]) -> Array:
    try:
        return np.array(values, dtype=float)
    except OverflowError:  # Python's whole numbers have no limit.
        return np.array([v if v is None or abs(v) < 1e308 else np.nan for v in values], dtype=float)


def _wording(kind: str, values: list[Any]) -> tuple[Any, ...]:
    """A template and its columns, as in a mark's tip."""
    if kind == "point":
        return "({0}, {1})", *np.array([BREAK[0] if v is None else v for v in values]).T
    if kind == "points":
        return "{0} pts", np.array([0 if v is None else len(v) for v in values])
    if kind == "numbers":
        return "[{0}]", list(map(_row_of_numbers, values))
    is_yes_or_no = all(isinstance(value, bool | np.bool_ | None) for value in values)
    if kind == "text" or is_yes_or_no:
        return "{0}", list(map(str, values))
    return "{0}", _floats(values)


def _row_of_numbers(numbers: Array | None) -> str:
    return "" if numbers is None else ", ".join([f"{each:.6g}" for each in numbers.tolist()])


def _at_each_step(variable: Variable, length: int) -> Array:
    return _floats([None, *variable.values]).repeat(np.diff([0, *variable.changes, length]))


def _plot(name: str, values: Array) -> Panel:
    values = np.where(abs(values) < 1e300, values, np.nan)
    is_log = 0 < np.fmin.reduce(values) < np.fmax.reduce(values) / WIDE_RANGE
    heights = np.log10(values) if is_log else values
    low, high = with_room(heights, 0.1)
    levels = round_numbers(low, high, 4, whole=is_log)
    y_ticks = [(y, f"{10**y:,g}" if is_log else f"{y:z,.7g}") for y in levels]
    layer = f"plot of {name}"
    marks = curve_marks(layer, heights, STRONG_BLUE, "Step {0}\nValue {1}", values)
    marks[0].style = marks[0].style.but(label="by step, log scale" if is_log else "by step")
    return step_panel(marks, len(values), low, high, name, y_ticks, layer, SLOT)


def _drawn(
    name: str, kind: str, starts: Array, values: list[Any], chart: Chart, colour: Colour
) -> dict[str, Mark]:
    """The marks for each way of drawing the points."""
    spans = spans_from(starts)[[value is not None for value in values]]
    given = [value.reshape(-1, 2) for value in values if value is not None]
    style = dots("down", 16 if kind == "point" else 10, colour, 7.5, stroke=PAPER, label=name)
    spots = in_turn(f"dots of {name}", given, spans, style, tip=(name.replace("{", "{ "),))
    spots.points = chart.xy(spots.points)
    if kind == "point":
        return {"dots": spots}
    hulls = [_outline(chart.xy(points)) for points in given]
    edge = line(colour, 2.4, 7.4, label=name)
    return {"dots": spots, "outline": in_turn(f"outline of {name}", hulls, spans, edge)}


def _outline(points: Array) -> Array:
    """A closed line around the points: through the farthest in each direction, if they are many."""
    if len(points) > 3:
        points = points[~np.isnan(points).any(axis=1)]
    if len(points) > 3:
        evened = points / (np.ptp(points, axis=0) + 1e-300)
        farthest = (evened @ COMPASS.T).argmax(axis=0)
        points = points[list(dict.fromkeys(farthest.tolist()))]
    return np.vstack([points, points[:1]])
