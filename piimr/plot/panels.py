"""The explorer's panels. Each has a backdrop, redrawn only when its key changes, and marks."""

import textwrap
from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..arrays import Array
from ..model.steps import Cells, Disc, Event, Neighbours, Sweep
from . import marks, style
from .chart import FEW, Chart, Landscape
from .marks import mark
from .show import Show
from .style import BLUE, RED, SERIES


class Panel:
    """A part of the figure. `margins` are in pixels: left, bottom, right, top."""

    margins = (0, 0, 0, 0)

    def __init__(self, ax: Axes, ratio: float) -> None:
        self.ax, self.ratio = ax, ratio

    def key(self, show: Show, index: int) -> Hashable:
        return show

    def backdrop(self, show: Show, index: int) -> None:
        raise NotImplementedError

    def marks(self, show: Show, index: int) -> None:
        """Draw what changes from step to step."""

    def key_line(self, *entries: tuple[dict[str, Any], str]) -> None:
        """A legend in one line, under the x axis."""
        style.legend(
            self.ax, [(Line2D([], [], **look), text) for look, text in entries],
            loc="upper right", bbox_to_anchor=(1.03, -0.24), ncols=len(entries),
            columnspacing=0.7, handlelength=0.8, handletextpad=0.3, borderpad=0.1,
        )  # fmt: skip


class Ground(Panel):
    """What the map and the zoom have in common."""

    chart: Chart
    window: Array

    def paint(self, show: Show, side: int) -> None:
        self.land = Landscape(self.chart, self.window, show.policy, side)
        self.land.fill(self.ax)
        marks.ground(self.ax, self.chart, self.window)
        if show.policy == "power-of-two" and show.instance.n <= FEW:
            mark(self.ax, "an interval changes", self.land.borders())

    def marks(self, show: Show, index: int) -> None:
        ax, chart = self.ax, self.chart
        steps = [] if show.race else show.run.steps[index : index + 1]
        marks.retailers(ax, chart, steps[0].intervals if steps else None)
        if steps and show.policy == "power-of-two":
            powers = style.exponents(show.instance, steps[0].intervals)
            mark(ax, "T is best in here", self.land.region(powers))
        marks.geometry(ax, chart, show.geometry(index))
        mark(ax, "optimum", chart.xy(show.best.location))
        for lane, run in enumerate(show.runs.values()):
            if run.steps:  # In a race, earlier lanes are thicker, so that a shared way shows all.
                behind = len(show.runs) - 1 - lane
                look = {"color": SERIES[lane % 8], "linewidth": 1.6 + 1.4 * behind}
                marks.trail(ax, chart, run.steps[: index + 1], run.locations, **look)


class MapPanel(Ground):
    margins = (20, 18, 6, 4)
    inspected: int | None = None

    def key(self, show: Show, index: int) -> Hashable:
        return show.instance, show.policy

    def backdrop(self, show: Show, index: int) -> None:
        self.chart = Chart(show.instance)
        self.window = self.chart.window(self.ratio, margin=0.08)
        self.chart.frame(self.ax, self.window)
        self.paint(show, 80)
        if show.instance.n <= FEW:
            marks.site_names(self.ax, self.chart, range(1, show.instance.n + 1), self.window, True)

    def marks(self, show: Show, index: int) -> None:
        super().marks(show, index)
        if not show.race:
            mark(self.ax, "zoom window", marks.outlines(zoom_window(self.chart, show, index)[None]))
        if self.inspected is not None:
            mark(self.ax, "inspected", self.chart.sites[self.inspected])


class ZoomPanel(Ground):
    margins = (4, 4, 4, 19)

    def key(self, show: Show, index: int) -> Hashable:
        if not hasattr(self, "chart") or self.chart.instance is not show.instance:
            self.chart = Chart(show.instance)
        return show.instance, show.policy, zoom_window(self.chart, show, index).tobytes()

    def backdrop(self, show: Show, index: int) -> None:
        self.window = zoom_window(self.chart, show, index)
        self.chart.frame(self.ax, self.window, ticks=False)
        self.paint(show, 32)
        width = (self.window[1, 0] - self.window[0, 0]) * self.chart.stretch[0]
        across = f"{width:,.0f}" if width >= 100 else f"{width:.2g}"
        style.label(self.ax, f"Zoom: {across} {self.chart.space.unit} across", size=9)


ZOOM_RATIO = 222 / 135


def zoom_window(chart: Chart, show: Show, index: int) -> Array:
    """A window on what the step is about. It snaps to a grid, so that it often stays put."""
    space, points = chart.space, show.best.location[None]
    size = float(((np.diff(chart.window(), axis=0)) * chart.stretch).max())
    match show.geometry(index):
        case Sweep() | Disc() as ring:
            points = space.move(
                ring.centre, min(ring.radius, size) * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
            )
        case Neighbours() as around:
            points = np.vstack([around.centre, around.locations])
        case Cells() as cells:
            points = np.vstack([cells.kept, cells.dropped]).reshape(-1, 2)
        case None if show.run.steps:  # The last move.
            way, fresh = (
                show.run.locations[: index + 1],
                show.run.steps[index].event is Event.RESTART,
            )
            points = np.vstack([way[(way != way[-1]).any(axis=1) & (not fresh)][-1:], way[-1]])
    points = chart.xy(points)
    points = points[(abs(points) < 1e30).all(axis=1)]
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else chart.window()
    half = ((high - low) / 2 * chart.stretch / [ZOOM_RATIO, 1]).max() or size / 10
    half = 2 ** (np.ceil(2 * np.log2(np.clip(1.25 * half, size * 1e-7, size / 4.7))) / 2)
    grid = half / 4 / chart.stretch
    centre = np.round((low + high) / 2 / grid) * grid
    if space.geographic:
        centre[1] = np.clip(centre[1], -90, 90)
    return chart.around(centre, half, ZOOM_RATIO)


class LegendPanel(Panel):
    def _names(self, show: Show) -> tuple[str, ...]:
        instance, rounded = show.instance, show.policy == "power-of-two"
        kinds = {type(step.geometry) for step in show.run.steps if not show.race}
        wanted = {
            "optimum": True,
            "start": True,
            **dict.fromkeys(["DC", "DC's path", "zoom window"], not show.race),
            **{name: kind in kinds for kind, names in marks.GEOMETRY.items() for name in names},
            "cost": True,
            "an interval changes": rounded and instance.n <= FEW,
            "T is best in here": rounded and not show.race,
            "convex hull": True,
            "countries": instance.space.geographic,
            "supplier": instance.has_supplier,
            "retailer": True,
        }
        return tuple(name for name, shown in wanted.items() if shown)

    def key(self, show: Show, index: int) -> Hashable:
        if getattr(self, "_for", None) is not show:
            self._for = show
            self._key = show.instance, show.policy, self._names(show), show.powers, tuple(show.runs)
        return self._key

    def backdrop(self, show: Show, index: int) -> None:
        ax = self.ax
        lanes = [
            (Line2D([], [], color=SERIES[lane % 8], marker="D"), name[:22])
            for lane, name in enumerate(show.runs if show.race else ())
        ]
        colours = marks.interval_entries(
            ax, show.instance, show.powers, show.policy != "power-of-two"
        )
        entries = lanes + marks.entries(ax, self._names(show)) + colours
        ax.set_axis_off()
        style.legend(
            ax, entries, loc="upper left", bbox_to_anchor=(0.02, 0.96), ncols=-(-len(entries) // 4),
            columnspacing=0.9, labelspacing=0.25, borderpad=0.1,
        )  # fmt: skip


class CostPanel(Panel):
    margins = (62, 32, 12, 19)

    def _curves(self, show: Show) -> list[tuple[Array, str]]:
        curves = [(run.costs, SERIES[lane % 8]) for lane, run in enumerate(show.runs.values())]
        if not show.race and any(step.lower_bound for step in show.run.steps):
            curves.append((np.array([s.lower_bound for s in show.run.steps], dtype=float), BLUE))
        return [(100 * (costs / show.best.cost - 1), colour) for costs, colour in curves]

    def backdrop(self, show: Show, index: int) -> None:
        ax, self.curves = self.ax, self._curves(show)
        bounded = len(self.curves) > len(show.runs)
        self.scale = style.Squeezed(1e-7 if bounded else 0.01)
        self.scale.fit(ax, np.concatenate([values for values, _ in self.curves]))
        last = max(show.length - 1, 1)
        ax.set_xlim(-0.04 * last, 1.04 * last)
        ax.set_xticks(sorted({0, last // 2, last}))
        for values, colour in self.curves:
            self._line(values, {"color": colour, "alpha": 0.4, "linewidth": 1})
        style.label(ax, "Cost above the optimum", "improvements" if show.race else "step", size=9)
        ax.xaxis.label.set(
            x=0 if bounded else 0.5, horizontalalignment="left" if bounded else "center"
        )
        if bounded:
            self.key_line(({"color": RED}, "best"), ({"color": BLUE}, "bound"))

    def _line(self, values: Array, look: dict[str, Any]) -> None:
        points = np.column_stack([np.arange(len(values)), self.scale(values)])
        style.draw(self.ax, points, look)

    def marks(self, show: Show, index: int) -> None:
        for values, colour in self.curves:
            if count := len(values[: index + 1]):
                look = {"color": colour, "marker": "o", "markersize": 5, "markevery": [count - 1]}
                self._line(values[:count], look)


class CaptionPanel(Panel):
    """The step's sentence, for pictures that leave the explorer."""

    def key(self, show: Show, index: int) -> Hashable:
        return None

    def backdrop(self, show: Show, index: int) -> None:
        self.ax.set_axis_off()

    def marks(self, show: Show, index: int) -> None:
        run, last = show.run, show.length - 1
        text = run.steps[index].explanation if run.steps and not show.race else ""
        text = run.error if run.error and index == last and not show.race else text
        title = "Race" if show.race else run.heuristic.title
        words = f"{title}, step {index} of {last}. {text}"
        self.ax.text(
            0.03,
            0.5,
            textwrap.fill(words, 92, max_lines=2),
            va="center",
            fontsize=9,
            **style.as_typed(self.ax),
        )
