"""The cost of a DC over a window, and the borders at which the best intervals change."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from contourpy import contour_generator

from ...core.arrays import Array, in_chunks
from ..primitives.marks import Mark, joined
from ..primitives.styles import PAPER, STYLES, Style, line, text
from .projection import Chart

BANDS = 8
FIELD = Style("field")
EDGE = line(0.4, 0.7, 1.2)
FIGURE = text(0.85, 12, stroke=PAPER, align="centre")
FIGURE_ROOM = 0.08
"""As a share of the window. A figure that would stand nearer to another is left out."""


class Landscape:
    """The cost of a DC at each point of a grid over a window, with the best intervals there."""

    forbidden: Sequence[Mark] = ()

    def __init__(
        self, chart: Chart, window: Array, policy: str = "power-of-two", side: int = 90
    ) -> None:
        self.instance = chart.instance
        self.policy = policy
        self.window = chart.on_globe(window)
        side = _affordable_side(side, self.instance.n)
        self.spacing = (self.window[1] - self.window[0]) / (side - 1)
        x, y = np.linspace(self.window[0], self.window[1], side).T
        self.points = np.stack(np.meshgrid(x, y), axis=-1)
        self._regions: dict[bytes, Array] = {}

    def _on_grid(self, of_setup_costs: Callable[[Array], Array]) -> Array:
        """A function of the setup costs, at each point of the grid."""
        instance = self.instance

        def at(points: Array) -> Array:
            return of_setup_costs(instance.setup_for(instance.space.distances(points)))

        values = in_chunks(at, self.points.reshape(-1, 2), instance.n + 1)
        return values.reshape(*self.points.shape[:2], *values.shape[1:])

    @cached_property
    def costs(self) -> Array:
        """The least cost of a DC at each point."""
        lots = self.instance.lots
        best_intervals = lots.rule(self.policy)
        return self._on_grid(lambda setup: lots.cost(setup, best_intervals(setup)))

    @cached_property
    def _powers(self) -> Array:
        """log2 of each site's relaxed interval. Rounding it gives the best power of two."""
        lots = self.instance.lots
        powers = self._on_grid(lambda setup: np.log2(lots.relaxed(setup) / lots.base).astype("f4"))
        return np.ascontiguousarray(np.moveaxis(powers, -1, 0))

    @cached_property
    def field(self) -> Mark:
        """The tip that shows when the pointer is over a point of the window."""
        costs = self.costs
        if costs[np.isfinite(costs)].max(initial=0) < 1e38:
            costs = costs.astype("f4")  # This halves what the browser is sent.
        return Mark("", self.window, FIELD, tip=("A DC here costs about {0}", costs))

    @cached_property
    def levels(self) -> Array:
        """The least cost, round costs between the bands, and the greatest. A flat cost has none."""
        allowed = self.costs[np.isfinite(self.costs)]
        if len(allowed) == 0:
            return allowed
        # Squaring the quantiles makes the bands narrow where the cost is low.
        levels = np.unique(np.quantile(allowed, np.linspace(0, 1, BANDS + 1) ** 2))
        if not levels[-1] > levels[0] * (1 + 1e-13):
            return np.empty(0)
        unit = 10 ** np.floor(np.log10(np.diff(levels)))
        levels[1:-1] = np.ceil(levels[1:-1] / unit[1:]) * unit[1:]
        return np.unique(levels)

    @cached_property
    def bands(self) -> list[Mark]:
        """Shaded bands of cost, the most expensive first. The cheapest band is left clear."""
        if len(self.levels) < 3:
            return []
        style = STYLES["cost"]
        marks = []
        for band, outlines in enumerate(areas(self._shaded_costs(), self.levels[1:]), start=1):
            shade = style.but(opacity=style.opacity * band / (BANDS - 1))
            marks.append(Mark("cost", self._on_map(outlines), shade))
        return marks[::-1]

    def _shaded_costs(self) -> Array:
        return self.costs

    def figures(self, avoided: Array) -> list[Mark]:
        """A line between each two bands, and its cost, written as far as it can be from others."""
        scale = self.window[1] - self.window[0]
        taken = list(avoided)
        marks = []
        for level in self.levels[1:-1]:
            edge = self.contour(self.costs, level)
            inside = edge[(abs(edge - self.window.mean(axis=0)) < 0.44 * scale).all(axis=1)]
            marks.append(Mark("cost", edge, EDGE))
            room = np.linalg.norm((inside[:, None] - taken) / scale, axis=2).min(axis=1)
            if room.max(initial=0) > FIGURE_ROOM:
                taken.append(inside[room.argmax()])
                marks.append(Mark("cost", taken[-1], FIGURE, labels=[f"{level:,.10g}"]))
        return marks

    def contour(self, values: Array, level: float) -> Array:
        """The line on which `values` equal `level`, with breaks."""
        return self._on_map(_lines(values, [level]))

    @cached_property
    def borders(self) -> Array:
        """Where some site's best interval changes."""
        lines = []
        for powers in self._powers:
            # The rounded power changes wherever the power is a whole number and a half.
            levels = np.arange(np.ceil(powers.min() - 0.5), powers.max() - 0.5) + 0.5
            lines.append(_lines(powers, levels))
        return self._on_borders(np.vstack(lines))

    def region(self, powers: Array) -> Array:
        """The edge of the region in which the intervals with these exponents are the best."""
        key = powers.tobytes()
        if key not in self._regions:
            differences = abs(self._powers - powers.astype("f4")[:, None, None])
            self._regions[key] = self._on_borders(_lines(differences.max(axis=0), [0.5]))
        return self._regions[key]

    def _on_map(self, steps: Array) -> Array:
        """Points that are given in steps of the grid, as points of the map."""
        return self.window[0] + steps * self.spacing

    _on_borders = _on_map
    """The same, for points that lie where the best plan changes."""


def _lines(values: Array, levels: Any) -> Array:
    """The lines on which a grid's `values` equal these levels, in steps of the grid."""
    found: Any = contour_generator(z=values, line_type="ChunkCombinedNan").multi_lines(levels)
    return joined(points for ((points,),) in found if points is not None)


def areas(values: Array, levels: Any) -> list[Array]:
    """The outlines of the area between each level and the next, in steps of the grid."""
    found: Any = contour_generator(z=values, fill_type="OuterOffset").multi_filled(levels)
    return [
        joined(
            ring for part, ends in zip(*band, strict=True) for ring in np.split(part, ends[1:-1])
        )
        for band in found
    ]


def _affordable_side(side: int, retailers: int) -> int:
    """Points along a side of the grid. Past 50 retailers there are fewer, to take no more time."""
    affordable = (side**2 * 50 / retailers) ** 0.5
    fewest = max(side // 4, 12)
    return int(np.clip(affordable, fewest, side))
